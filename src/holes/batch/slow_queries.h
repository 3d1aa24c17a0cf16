// The filtered queries that a short search has not answered, and two ways to divide them up.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "base/stop.h"
#include "holes/policy.h"
#include "search/engine.h"

namespace nearway {

struct SlowQuery {
  Place place;
  std::size_t query;
  double least;  ///< A lower bound on its distance.
};

using SlowQueries = std::span<SlowQuery>;

/// Halves the queries' box, again and again, until each part is a *cluster* of neighbours.
template <class Metric>
std::vector<SlowQueries> clusters_by_place(const Policy& policy, SlowQueries all) {
  std::vector<SlowQueries> clusters;
  for (std::vector<SlowQueries> stack(all.empty() ? 0 : 1, all); !stack.empty();) {
    const SlowQueries part = stack.back();
    stack.pop_back();
    stop_point(part.size());
    Box box;
    double way = 0;
    for (const SlowQuery& slow : part) {
      box.add(slow.place.point);
      way += slow.least / static_cast<double>(part.size());
    }
    if (policy.is_cluster(part.size(), Metric::distance(box.min, box.max), way)) {
      clusters.push_back(part);
      continue;
    }
    const auto axis = box.width() >= box.height() ? &Point::x : &Point::y;
    const auto is_low = [&](const SlowQuery& slow) {
      return slow.place.point.*axis < box.centre().*axis;
    };
    const std::size_t low = std::partition(part.begin(), part.end(), is_low) - part.begin();
    const std::size_t middle = low == 0 ? part.size() / 2 : low;
    stack.insert(stack.end(), {part.first(middle), part.subspan(middle)});
  }
  return clusters;
}

/// Halves the queries by the kind of value in which their filters differ most, again and again.
/// Returns the *groups*: the parts with much the same filter, and at least `fewest` members, the
/// most alike first. `widths` are those of `ValuedSites`.
inline std::vector<SlowQueries> groups_by_filter(const Policy& policy, SlowQueries all,
                                                 const FilteredQueries& queries,
                                                 std::span<const double> widths,
                                                 std::size_t fewest) {
  const auto end_of = [](Range range) { return std::isfinite(range.low) ? range.low : range.high; };
  std::multimap<double, SlowQueries> groups;
  std::vector<std::pair<double, SlowQuery>> keyed;
  for (std::vector<SlowQueries> stack(all.size() < fewest ? 0 : 1, all); !stack.empty();) {
    const SlowQueries part = stack.back();
    stack.pop_back();
    std::vector<Range> ends(widths.size(), Range::none());
    for (const SlowQuery& slow : part) {
      stop_point(4);
      const Filter filter = queries.filter(slow.query);
      for (std::size_t kind = 0; kind < ends.size(); ++kind) ends[kind].add(end_of(filter[kind]));
    }
    const auto [widest, most] = widest_of(ends, widths);
    const bool can_halve = part.size() >= 2 * fewest;
    if (policy.is_group(most, can_halve)) {
      groups.emplace(most, part);
    } else if (can_halve) {
      keyed.clear();
      for (const SlowQuery& slow : part)
        keyed.emplace_back(end_of(queries.filter(slow.query)[widest]), slow);
      const std::size_t half = part.size() / 2;
      std::ranges::nth_element(keyed, keyed.begin() + half, {},
                               [](auto& own) { return own.first; });
      std::ranges::transform(keyed, part.begin(), [](auto& own) { return own.second; });
      stack.insert(stack.end(), {part.first(half), part.subspan(half)});
    }
  }
  std::vector<SlowQueries> sorted;
  for (const auto& [spread, group] : groups) sorted.push_back(group);
  return sorted;
}

}  // namespace nearway
