// A path to an end of a portal, made of runs of the clusters' trees. The trees serve every level,
// so a level needs only a few runs for each cluster, however many corners its paths have.
//
// A corner's *depth* in such a path is the number of corners after it.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/check.h"
#include "simple/paths/corner.h"

namespace nearway {

struct KeptRun;

/// A corner of a path, and the run that holds the corner. A null `run` means the first run of the
/// chain that gave this bend.
struct Bend {
  const Corner* corner = nullptr;
  const KeptRun* run = nullptr;

  explicit operator bool() const { return corner != nullptr; }
  const Corner* operator->() const { return corner; }
  bool operator==(const Bend&) const = default;
};

/// A stretch of a path that climbs one tree as far as the corner `last`, and then steps to `next`.
struct Run {
  const Corner* last = nullptr;
  Bend next = {};          ///< None if `last` is the portal's end.
  double distance = 0;     ///< From `last` to the portal's end.
  std::int32_t shift = 0;  ///< A corner's depth in the path, less that in its tree.

  [[nodiscard]] std::int32_t depth_of(const Corner* corner) const { return corner->depth + shift; }
  [[nodiscard]] double distance_of(const Corner* corner) const {
    return distance + corner->distance_to(*last);
  }

  /// Whether a walk that may go as far as depth `top` takes the edge from `last` to `next`.
  template <class Predicate>
  [[nodiscard]] bool is_left(std::int32_t top, Predicate holds) const {
    return depth_of(last) > top && holds(last->point, next->point);
  }

  /// As `Chain::advance`, for a walk that does not leave this run.
  template <class Predicate>
  const Corner* advance(const Corner* from, std::int32_t top, Predicate holds) const {
    return climb(from, std::max<std::int32_t>(last->depth, top - shift), holds);
  }
};

/// A run that is stored, so that other runs can lead to it. The kept runs toward one end of a
/// portal form a tree, with jump pointers as corners have.
struct KeptRun : Run {
  std::int32_t depth = 0;
  const KeptRun* ancestor = nullptr;

  [[nodiscard]] const KeptRun* parent() const { return next.run; }
  [[nodiscard]] const KeptRun* jump() const { return ancestor; }
};

/// As `Chain::advance`, from a corner of a kept run.
template <class Predicate>
Bend advance(Bend from, std::int32_t top, Predicate holds) {
  const KeptRun* run = climb(from.run, [&](const KeptRun* at) {
    if (!at->is_left(top, holds)) return false;
    from = at->next;
    return true;
  });
  return {run->advance(from.corner, top, holds), run};
}

/// A chain holds a copy of its first run, so it can begin at any corner and yet has constant size.
class Chain {
 public:
  Chain() = default;

  /// The chain from `first` up its tree to the portal's `end`. Empty if `first` is null.
  Chain(const Corner* first, const Corner* end) : first_(first), run_{end, {}, 0, -end->depth} {}

  /// The chain from a corner of a kept run. Empty if there is no corner.
  explicit Chain(Bend first) : first_(first.corner), run_(first ? Run(*first.run) : Run()) {}

  /// The chain from `first` up to `last`, and then by an edge of length `step` to a corner of a
  /// kept run.
  Chain(const Corner* first, const Corner* last, double step, Bend next)
      : first_(first),
        run_{last, next, step + next.run->distance_of(next.corner),
             next.run->depth_of(next.corner) + 1 - last->depth} {}

  [[nodiscard]] bool empty() const { return first_ == nullptr; }
  [[nodiscard]] std::int32_t size() const { return empty() ? 0 : depth(first()) + 1; }
  [[nodiscard]] Bend first() const { return {first_}; }
  [[nodiscard]] const Run& first_run() const { return run_; }

  [[nodiscard]] std::int32_t depth(Bend bend) const { return run_of(bend).depth_of(bend.corner); }

  /// The next corner, or none after the portal's end.
  [[nodiscard]] Bend after(Bend bend) const {
    const Run& run = run_of(bend);
    return bend.corner == run.last ? run.next : Bend{bend->parent(), bend.run};
  }

  /// The length of the chain from one corner to the same or a later one.
  [[nodiscard]] double distance(Bend from, Bend to) const {
    const Run& near = run_of(from);
    const Run& far = run_of(to);
    return near.last == far.last ? from->distance_to(*to.corner)
                                 : near.distance_of(from.corner) - far.distance_of(to.corner);
  }

  /// The rest of the chain from a corner on. Empty if there is no corner.
  [[nodiscard]] Chain from(Bend bend) const {
    Chain rest;
    rest.first_ = bend.corner;
    rest.run_ = run_of(bend);
    return rest;
  }

  /// Follows the chain from its first corner, no farther than depth `top`, along the edges of which
  /// `holds(from, to)` is true. Once false, `holds` must stay false. O(log m) calls.
  template <class Predicate>
  [[nodiscard]] Bend advance(std::int32_t top, Predicate holds) const {
    NEARWAY_ASSERT(!empty());
    if (run_.is_left(top, holds)) return nearway::advance(run_.next, top, holds);
    return {run_.advance(first_, top, holds)};
  }

  [[nodiscard]] Bend at(std::int32_t depth) const { return advance(depth, kEveryEdge); }

 private:
  [[nodiscard]] const Run& run_of(Bend bend) const {
    return bend.run == nullptr ? run_ : *bend.run;
  }

  const Corner* first_ = nullptr;
  Run run_;
};

}  // namespace nearway
