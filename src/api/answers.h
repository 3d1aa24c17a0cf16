// Runs one query or a batch, and gathers the results.
#pragma once

#include <fmt/core.h>

#include <atomic>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/batches.h"
#include "base/limits.h"
#include "base/thread_own.h"
#include "geometry/point.h"
#include "geometry/spatial_order.h"
#include "search/collector.h"

namespace nearway {

inline void check(Wanted wanted) {
  if (wanted.k == 0) throw Error("k must be at least 1");
  if (!(wanted.max_distance >= 0)) throw Error("max_distance must be a number, and not negative");
}

inline void check_results(std::size_t results, std::size_t most) {
  if (results <= most) return;
  throw Error(
      fmt::format("the queries find more than {} sites in all, which is the limit. Ask for fewer "
                  "or nearer sites, or ask fewer queries at a time",
                  most));
}

/// `search(found)` offers the query's sites to a collector.
template <class Search>
std::vector<Neighbor> answer_one(Point query, Wanted wanted, Search search) {
  check(wanted);
  if (!is_finite(query)) {
    throw Error(fmt::format("the query at ({}, {}) is not a finite point", query.x, query.y));
  }
  thread_local auto& found = thread_own<Collector<Neighbor>>();
  found.start(wanted);
  search(found);
  const std::span<const Neighbor> nearest = found.finish();
  return {nearest.begin(), nearest.end()};
}

inline std::optional<Neighbor> first_of(std::span<const Neighbor> found) {
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

class AnswersBuilder {
 public:
  /// Takes the queries in the given order. `search(i, found)` offers query i's sites to a
  /// collector, and returns whether the query lies in the domain.
  template <class Search>
  static Answers run(std::span<const Point> queries, std::span<const std::size_t> order,
                     Wanted wanted, const Batch& batch, std::size_t chunk, Search search,
                     std::size_t most_results = limits::kResults) {
    Answers answers;
    answers.rows_.resize(order.size());
    // Of the queries that find several sites, chunk by chunk.
    std::vector<std::vector<Neighbor>> lists(chunk_count(order.size(), chunk));
    std::atomic<std::size_t> results = 0;
    for_each_chunk(
        order.size(), batch,
        [&](std::size_t begin, std::size_t end) {
          Collector<Neighbor> found;
          std::vector<Neighbor> list;
          for (std::size_t at = begin; at < end; ++at) {
            __builtin_prefetch(&queries[soon_after(at, order)]);
            __builtin_prefetch(&answers.rows_[soon_after(at, order)], 1);
            found.start(wanted);
            const bool inside = search(order[at], found);
            const std::span<const Neighbor> nearest = found.finish();
            answers.rows_[order[at]] = {first_of(nearest).value_or(Neighbor()), 0,
                                        static_cast<std::uint32_t>(nearest.size()), inside};
            if (nearest.size() <= 1) continue;
            check_results(results + list.size() + nearest.size(), most_results);
            list.insert(list.end(), nearest.begin(), nearest.end());
          }
          check_results(results += list.size(), most_results);
          lists[begin / chunk] = std::move(list);
        },
        chunk);
    if (wanted.k == 1) return answers;

    std::size_t total = 0;
    for (const std::size_t i : order) {
      answers.rows_[i].first = total;
      if (answers.rows_[i].count > 1) total += answers.rows_[i].count;
    }
    answers.neighbors_.reserve(total);
    for (std::vector<Neighbor>& list : lists) {
      answers.neighbors_.insert(answers.neighbors_.end(), list.begin(), list.end());
      list = std::vector<Neighbor>();
    }
    return answers;
  }
};

}  // namespace nearway
