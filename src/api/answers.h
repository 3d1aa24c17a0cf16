// Runs one query or a batch, and gathers the results.
#pragma once

#include <fmt/format.h>

#include <atomic>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "api/domain_impl.h"
#include "api/ellipsoid.h"
#include "api/known_answers.h"
#include "api/limit.h"
#include "base/batches.h"
#include "base/limits.h"
#include "geometry/point.h"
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

/// Whether a batch could have too many results, and that can be known before it is searched.
inline bool needs_foresight(std::size_t queries, Wanted wanted, std::size_t sites) {
  return wanted.max_distance == kInfinity && queries > 0 &&
         std::min(wanted.k, sites) > limits::kResults / queries;
}

/// Refuses such a batch if it has. `reached(i, component)` is how many sites the ith query has
/// there.
void foresee_results(const Domain::Impl& domain, std::span<const Point> queries, std::size_t k,
                     auto reached) {
  std::size_t results = 0;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (const std::optional<Located> at = domain.locate(queries[i]))
      check_results(results += std::min<std::size_t>(k, reached(i, at->component)),
                    limits::kResults);
  }
}

/// `search(found)` offers the query's sites to a collector, and `place_of(neighbor)` says where one
/// of them is.
std::vector<Neighbor> answer_one(const Domain& domain, Point query, Wanted wanted, auto place_of,
                                 auto search) {
  check(wanted);
  if (!is_finite(query)) {
    throw Error(fmt::format("the query at ({}, {}) is not a finite point", query.x, query.y));
  }
  Collector<Neighbor> found;
  found.start(with_margin(wanted, domain));
  search(found);
  const std::span<const Neighbor> sorted = found.finish();
  std::vector<Neighbor> nearest(sorted.begin(), sorted.end());
  if (domain.is_on_ellipsoid())
    nearest.resize(measure_again(domain, query, std::span(nearest), wanted.max_distance, place_of));
  hold_to_limit(nearest, wanted.max_distance);
  return nearest;
}

inline std::optional<Neighbor> first_of(std::span<const Neighbor> found) {
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

class AnswersBuilder {
 public:
  /// The answers of one chunk, query by query.
  class Rows {
   public:
    Rows(Wanted wanted, std::atomic<std::size_t>& results, std::size_t most_results)
        : wanted_(wanted), results_(results), most_results_(most_results) {}

    void add_outside() { add({Answers::kOutside}, 0); }

    /// `search(found)` offers the query's sites to a collector.
    void add(auto search) {
      found_.start(wanted_);
      search(found_);
      add_sorted(found_.finish());
    }

    void add_sorted(std::span<const Neighbor> nearest) {
      add(first_of(nearest).value_or(Neighbor()), nearest.size());
      if (nearest.size() <= 1) return;
      check_results(results_ + lists_.size() + nearest.size(), most_results_);
      lists_.insert(lists_.end(), nearest.begin(), nearest.end());
    }

    /// Adds a row for each of these queries. `search(position, at, found)` answers one that is
    /// neither outside nor known.
    void add_each(std::span<const std::size_t> positions,
                  std::span<const std::optional<Located>> located, KnownAnswers& known,
                  auto search) {
      for (auto next = located.begin(); const std::size_t i : positions) {
        const std::optional<Located>& at = *next++;
        if (!at) {
          add_outside();
        } else if (known.has(i)) {
          add_sorted(known.take(i));
        } else {
          add([&](Collector<Neighbor>& found) { search(i, *at, found); });
        }
      }
    }

    /// Room for the answers of that many queries that want one site each.
    std::span<Neighbor> add_nearest(std::size_t queries) {
      nearest_.resize(nearest_.size() + queries);
      return std::span(nearest_).last(queries);
    }

   private:
    friend class AnswersBuilder;

    void add(Neighbor nearest, std::size_t count) {
      nearest_.push_back(nearest);
      if (wanted_.k > 1) counts_.push_back(count);
    }

    Wanted wanted_;
    std::atomic<std::size_t>& results_;
    std::size_t most_results_;
    Collector<Neighbor> found_;
    std::vector<Neighbor> nearest_;
    std::vector<std::size_t> counts_;
    /// The answers of the queries that find several sites, one list after another.
    std::vector<Neighbor> lists_;
  };

  /// Takes the queries in the given order. `answer(positions, rows)` adds a row for each position.
  template <class Answer>
  static Answers run(std::span<const std::size_t> order, Wanted wanted, const Batch& batch,
                     std::size_t chunk, Answer answer,
                     std::size_t most_results = limits::kResults) {
    Answers answers;
    answers.nearest_.resize(order.size());
    answers.lists_.resize(wanted.k > 1 ? order.size() : 0);
    std::vector<std::vector<Neighbor>> lists(chunk_count(order.size(), chunk));
    std::atomic<std::size_t> results = 0;
    for_each_chunk(
        order.size(), batch,
        [&](std::size_t begin, std::size_t end) {
          const auto positions = order.subspan(begin, end - begin);
          Rows rows(wanted, results, most_results);
          answer(positions, rows);
          for (std::size_t i = 0; i < positions.size(); ++i)
            answers.nearest_[positions[i]] = rows.nearest_[i];
          for (std::size_t i = 0; i < rows.counts_.size(); ++i)
            answers.lists_[positions[i]].count = rows.counts_[i];
          check_results(results += rows.lists_.size(), most_results);
          lists[begin / chunk] = std::move(rows.lists_);
        },
        chunk);
    if (wanted.k == 1) return answers;

    std::size_t total = 0;
    for (const std::size_t i : order) {
      answers.lists_[i].first = total;
      if (answers.lists_[i].count > 1) total += answers.lists_[i].count;
    }
    answers.neighbors_.reserve(total);
    for (std::vector<Neighbor>& list : lists) {
      answers.neighbors_.insert(answers.neighbors_.end(), list.begin(), list.end());
      list = std::vector<Neighbor>();
    }
    return answers;
  }

  /// The answers of a search `with_margin`, in the domain's own measure, and as the caller's limit
  /// allows them. `place_of(neighbor)` says where a site is.
  static Answers finished(Answers answers, const Domain& domain, std::span<const Point> queries,
                          double limit, const Batch& batch, auto place_of) {
    if (domain.is_on_ellipsoid()) {
      measure_each_again(domain, queries.size(), batch, [&](std::size_t i) {
        const std::size_t count = answers[i].size();
        if (count == 0) return;
        Neighbor& nearest = answers.nearest_[i];
        const std::span found(count == 1 ? &nearest : &answers.neighbors_[answers.lists_[i].first],
                              count);
        const std::size_t kept = measure_again(domain, queries[i], found, limit, place_of);
        nearest = kept > 0 ? found[0] : Neighbor();
        if (count > 1) answers.lists_[i].count = kept;
      });
    }
    hold_to_limit(answers.nearest_, limit);
    hold_to_limit(answers.neighbors_, limit);
    return answers;
  }
};

}  // namespace nearway
