// The nearest sites by travel inside a domain, while sites come and go.
//
//   nearway::Index index(land, cities);  // ids 0, 1, 2, ...
//   const nearway::SiteId added = index.insert({3, 0.5});
//   if (const auto found = index.nearest({8.5, 8})) use(found->site, found->distance);
//   index.remove(added);
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "nearway/batch.h"
#include "nearway/domain.h"

namespace nearway {

/// Sites are numbered from 0 in the order that they are given. An id is never used again.
using SiteId = std::int64_t;

struct Neighbor {
  SiteId site = -1;
  double distance = std::numeric_limits<double>::infinity();

  friend bool operator==(const Neighbor&, const Neighbor&) = default;
};

/// Which sites a query wants: the `k` nearest of those at most `max_distance` away, inclusive.
/// A site that is only a rounding farther counts as lying at that distance, so a search within a
/// distance that was reported finds its site again.
struct Wanted {
  /// A value for `k` that asks for every site within `max_distance`.
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  std::size_t k = 1;
  double max_distance = std::numeric_limits<double>::infinity();
};

/// The results of a batch, in the order of its queries.
class Answers {
 public:
  [[nodiscard]] std::size_t size() const { return nearest_.size(); }

  /// The sites found for one query, nearest first.
  [[nodiscard]] std::span<const Neighbor> operator[](std::size_t query) const {
    if (lists_.empty() || lists_[query].count <= 1)
      return {&nearest_[query], nearest_[query].site >= 0 ? 1U : 0U};
    return {&neighbors_[lists_[query].first], lists_[query].count};
  }

  /// Whether the query lay in the domain. False for a query that is not finite.
  [[nodiscard]] bool inside(std::size_t query) const { return nearest_[query].site != kOutside; }

 private:
  friend class AnswersBuilder;
  static constexpr SiteId kOutside = -2;
  struct List {
    std::size_t first = 0;  ///< In `neighbors_`, if there are several.
    std::size_t count = 0;
  };
  std::vector<Neighbor> nearest_;
  std::vector<List> lists_;  ///< Only if several sites were wanted.
  std::vector<Neighbor> neighbors_;
};

/// How an index groups its sites. The mode changes the cost of calls, and no distance.
enum class Mode : std::uint8_t {
  kDynamic,     ///< Sites come and go.
  kInsertOnly,  ///< Sites only come. With no holes, calls take polylogarithmic time, amortised.
};

struct IndexOptions {
  Mode mode = Mode::kDynamic;

  /// Whether to try the straight-line nearest sites first, within a fixed budget. Turning this off
  /// leaves every query to the full search, and changes no distance.
  bool shortcut = true;

  /// The most threads that build the index, and that insert many sites at once; 0 means one per
  /// core. The number changes no result. Whatever queries build on demand uses the threads of their
  /// batch.
  unsigned threads = 0;
};

/// The live sites of an index: enough to build it again, with the same ids.
struct Snapshot {
  std::vector<SiteId> ids;  ///< Increasing.
  std::vector<Point> sites;
  SiteId next_id = 0;
};

/// Const members may be called from many threads at once, but not during an update. Among sites
/// that tie, the same sequence of calls always names the same one. An update that throws,
/// even for want of memory, leaves the sites as they were.
class Index {
 public:
  /// Throws Error if a site is not finite or lies outside the domain.
  explicit Index(Domain domain, std::span<const Point> sites = {}, IndexOptions options = {});
  /// Builds an index again from its snapshot. Throws Error as the constructor does, and unless
  /// there is an id for each site, in increasing order and below `next_id`.
  static Index restore(Domain domain, const Snapshot& snapshot, IndexOptions options = {});
  Index(Index&&) noexcept;
  Index& operator=(Index&&) noexcept;
  ~Index();

  [[nodiscard]] const Domain& domain() const;

  /// The number of live sites.
  [[nodiscard]] std::size_t size() const;

  [[nodiscard]] Snapshot snapshot() const;

  /// Where a live site is. Throws Error for any other id.
  [[nodiscard]] Point site(SiteId id) const;

  /// Adds all the sites, or throws Error as the constructor does and adds none.
  SiteId insert(Point site);
  std::vector<SiteId> insert(std::span<const Point> sites);

  /// Removes all the sites, or throws Error and removes none if an id is not live or repeats, or
  /// if the mode is `kInsertOnly`.
  void remove(SiteId id);
  void remove(std::span<const SiteId> ids);

  /// The nearest site, or none if the query is outside the domain or no path leads to a site.
  /// Throws Error if the query is not finite.
  [[nodiscard]] std::optional<Neighbor> nearest(Point query) const;

  /// The wanted sites, nearest first: `{.k = 5}`, or `{.k = Wanted::kAll, .max_distance = 100}`.
  /// Throws Error if the query is not finite, `k` is 0, or `max_distance` is negative or NaN.
  [[nodiscard]] std::vector<Neighbor> query(Point query, Wanted wanted) const;

  /// Answers many queries at once, which is faster than one by one even on one thread. Throws Error
  /// for an unsound `wanted`, and if the queries find more than 1,000 million sites in all.
  [[nodiscard]] Answers query(std::span<const Point> queries, Wanted wanted = {},
                              const Batch& batch = {}) const;

  /// The shortest path from a point to a live site, as `Domain::path` gives it.
  [[nodiscard]] std::vector<Point> route(Point from, SiteId to) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace nearway
