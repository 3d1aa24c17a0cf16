// A path to an end of a gate, made of runs of the clusters' trees. The trees serve every level, so
// a level needs only a few runs for each cluster, however many corners its paths have.
//
// A corner's *depth* in such a path is the number of corners after it.
#pragma once

#include <algorithm>
#include <cstdint>

#include "simple/paths/corner.h"

namespace nearway {

struct KeptRun;

/// A corner of a path. With no run, it is in the first run of the chain that gave it.
struct Bend {
  const Corner* corner = nullptr;
  const KeptRun* run = nullptr;

  explicit operator bool() const { return corner != nullptr; }
  const Corner* operator->() const { return corner; }
  bool operator==(const Bend&) const = default;
};

/// A way up a tree as far as `last`, and on from there.
struct Run {
  const Corner* last = nullptr;
  Bend next = {};          ///< None if `last` is the gate's end.
  double distance = 0;     ///< From `last` to the gate's end.
  std::int32_t shift = 0;  ///< A corner's depth in the path, less that in its tree.

  [[nodiscard]] std::int32_t depth_of(const Corner* corner) const { return corner->depth + shift; }
  [[nodiscard]] double distance_of(const Corner* corner) const {
    return distance + corner->distance_to(*last);
  }

  /// Whether a walk that may go as far as depth `top` takes the edge out of the run.
  template <class Predicate>
  [[nodiscard]] bool is_left(std::int32_t top, Predicate holds) const {
    return depth_of(last) > top && holds(last->point, next->point);
  }

  /// For a walk that does not.
  template <class Predicate>
  const Corner* advance(const Corner* from, std::int32_t top, Predicate holds) const {
    return climb(from, std::max<std::int32_t>(last->depth, top - shift), holds);
  }
};

/// A run that others lead to. Those of one gate's end form a tree.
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

/// It holds its first run, so it can begin anywhere and yet has constant size.
class Chain {
 public:
  Chain() = default;

  /// From a corner, if there is one, up to the gate's end.
  Chain(const Corner* first, const Corner* end) : first_(first), run_{end, {}, 0, -end->depth} {}

  /// From a corner of a kept run, if there is one.
  explicit Chain(Bend first) : first_(first.corner), run_(first ? Run(*first.run) : Run()) {}

  /// From `first` up to `last`, and then by a step of that length to a corner of a kept run.
  Chain(const Corner* first, const Corner* last, double step, Bend next)
      : first_(first),
        run_{last, next, step + next.run->distance_of(next.corner),
             next.run->depth_of(next.corner) + 1 - last->depth} {}

  [[nodiscard]] bool empty() const { return first_ == nullptr; }
  [[nodiscard]] std::int32_t size() const { return empty() ? 0 : depth(first()) + 1; }
  [[nodiscard]] Bend first() const { return {first_}; }
  [[nodiscard]] const Run& first_run() const { return run_; }

  [[nodiscard]] std::int32_t depth(Bend bend) const { return run_of(bend).depth_of(bend.corner); }

  /// None after the gate's end.
  [[nodiscard]] Bend after(Bend bend) const {
    const Run& run = run_of(bend);
    return bend.corner == run.last ? run.next : Bend{bend->parent(), bend.run};
  }

  /// Along the chain, from one corner to the same or a later one.
  [[nodiscard]] double distance(Bend from, Bend to) const {
    const Run& near = run_of(from);
    const Run& far = run_of(to);
    return near.last == far.last ? from->distance_to(*to.corner)
                                 : near.distance_of(from.corner) - far.distance_of(to.corner);
  }

  /// What is left of the chain, from that corner on, if there is one.
  [[nodiscard]] Chain from(Bend bend) const {
    Chain rest;
    rest.first_ = bend.corner;
    rest.run_ = run_of(bend);
    return rest;
  }

  /// Goes on from the first corner, no farther than depth `top`, along the edges of which
  /// `holds(from, to)` is true. Once false, it must stay false. O(log m) calls.
  template <class Predicate>
  [[nodiscard]] Bend advance(std::int32_t top, Predicate holds) const {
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
