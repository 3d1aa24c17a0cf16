// All the shortest paths from a cluster's door to a gate beyond it, after Guibas and Hershberger.
// It has constant size, and carries any funnel to the door on to the gate.
#pragma once

#include <cstdint>

#include "simple/paths/funnel.h"

namespace nearway {

class Hourglass {
 public:
  /// `paths[tree][end]` leads from that end of the door to that end of the gate, along kept runs.
  explicit Hourglass(const ByHand<ByHand<Bend>>& paths);

  /// O(log² m), as is `rest`.
  template <class Metric>
  [[nodiscard]] Funnel extend(const Funnel& to_door) const;

  /// The path from the funnel's apex to that end of the gate.
  template <class Metric>
  [[nodiscard]] Chain rest(const Funnel& to_door, Hand tree) const;

 private:
  /// The funnel from one end of the gate to the door, with its chains from the door's ends back.
  struct Mouth {
    ByHand<Bend> lowest;
    Bend apex;
    std::int32_t apex_depth = 0;
    /// The corner before the apex, unless that chain is empty.
    ByHand<Point> highest{};
  };

  /// The edge by which a path crosses the door.
  struct Crossing {
    Piece exit;
    /// A corner on the path from that end of the door.
    Bend landing;
    Hand end;
  };

  [[nodiscard]] Bend tangent(Hand tree, Point from, Hand& end) const;
  [[nodiscard]] Crossing cross(const Funnel& to_door, Hand tree) const;

  template <class Metric>
  static Chain chain_after(const Funnel& to_door, const Piece& start, const Crossing& crossing);

  ByHand<Mouth> mouths_;
  /// For each end of the door, the last corner that its two paths share, in each of them.
  ByHand<ByHand<Bend>> partings_;
};

}  // namespace nearway
