// Runs one query or a batch, and gathers the results.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <span>
#include <vector>

#include "geometry/point.h"
#include "index/batches.h"
#include "index/collector.h"

namespace nearway {

inline void check(Wanted wanted) {
  if (wanted.k == 0) throw Error("k must be at least 1");
  if (!(wanted.max_distance >= 0)) throw Error("max_distance must be a number, and not negative");
}

/// `search(found)` offers the query's sites to a collector.
template <class Search>
std::vector<Neighbor> answer_one(Point query, Wanted wanted, Search search) {
  check(wanted);
  if (!is_finite(query)) {
    throw Error(fmt::format("the query at ({}, {}) is not a finite point", query.x, query.y));
  }
  thread_local Collector<Neighbor> found;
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
                     Wanted wanted, const Batch& batch, std::size_t chunk, Search search) {
    Answers answers;
    answers.rows_.resize(order.size());
    // With one site wanted, each query has its place in advance. Otherwise each chunk keeps a list.
    const bool wants_one = wanted.k == 1;
    answers.neighbors_.resize(wants_one ? order.size() : 0);
    std::vector<std::vector<Neighbor>> lists(wants_one ? 0 : chunk_count(order.size(), chunk));

    for_each_chunk(
        order.size(), batch,
        [&](std::size_t begin, std::size_t end) {
          Collector<Neighbor> found;
          for (std::size_t at = begin; at < end; ++at) {
            // The order scatters these through memory.
            const std::size_t soon = order[std::min(at + 8, order.size() - 1)];
            __builtin_prefetch(&queries[soon]);
            __builtin_prefetch(&answers.rows_[soon], 1);
            found.start(wanted);
            const bool inside = search(order[at], found);
            const std::span<const Neighbor> nearest = found.finish();
            answers.rows_[order[at]] = {at, static_cast<std::uint32_t>(nearest.size()), inside};
            if (wants_one) {
              std::ranges::copy(nearest, &answers.neighbors_[at]);
            } else {
              std::vector<Neighbor>& list = lists[begin / chunk];
              list.insert(list.end(), nearest.begin(), nearest.end());
            }
          }
        },
        chunk);
    if (wants_one) return answers;

    std::size_t total = 0;
    for (const std::size_t i : order) {
      answers.rows_[i].first = total;
      total += answers.rows_[i].count;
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
