// The nearest sites at any time, when it is known in advance when each site comes and goes.
//
//   const nearway::OfflineIndex ponds(land, places, filled, dried);
//   if (const auto found = ponds.nearest({8.5, 8}, 1976.5)) use(found->site, found->distance);
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "nearway/index.h"

namespace nearway {

struct OfflineOptions {
  /// Both options mean what they do in `IndexOptions`.
  bool shortcut = true;
  unsigned threads = 0;
};

/// Queries may come at any times, in any order, and from many threads at once.
///
/// While each call starts no earlier than the one before it ended, the index holds only what the
/// live sites need; a batch sorts its own queries. Once a call goes back in time, the index keeps
/// all that it builds, which may reach O(n log n).
class OfflineIndex {
 public:
  /// Site `i` has the id `i`, and is live while `born[i] <= time < died[i]`. Either may be
  /// infinite. Throws Error if the lists differ in length, a site is not in the domain, a time is
  /// NaN, or a site dies before it is born.
  OfflineIndex(Domain domain, std::span<const Point> sites, std::span<const double> born,
               std::span<const double> died, OfflineOptions options = {});
  OfflineIndex(OfflineIndex&&) noexcept;
  OfflineIndex& operator=(OfflineIndex&&) noexcept;
  ~OfflineIndex();

  [[nodiscard]] const Domain& domain() const;

  /// These three calls work as those of `Index` do, among the sites that are live at the given
  /// time. They also throw Error if a time is NaN, or if there is not one time for each query.
  [[nodiscard]] std::optional<Neighbor> nearest(Point query, double time) const;
  [[nodiscard]] std::vector<Neighbor> query(Point query, double time, Wanted wanted) const;
  [[nodiscard]] Answers query(std::span<const Point> queries, std::span<const double> times,
                              Wanted wanted = {}, const Batch& batch = {}) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace nearway
