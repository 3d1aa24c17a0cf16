// All the shortest paths from a cluster's door to a portal beyond it, after Guibas and Hershberger
// (1989). An hourglass has constant size, and extends any funnel to the door into the funnel to the
// portal.
#pragma once

#include <cstdint>

#include "simple/paths/funnel.h"

namespace nearway {

class Hourglass {
 public:
  /// `paths[tree][end]` leads from that end of the door to that end of the portal, along kept runs.
  explicit Hourglass(const ByHand<ByHand<Bend>>& paths);

  /// The funnel to the portal from the source of a funnel to the door. O(log² m).
  template <class Metric>
  [[nodiscard]] Funnel extend(const Funnel& to_door) const;

  /// The path from the funnel's apex to the end of the portal on the hand `tree`. O(log² m).
  template <class Metric>
  [[nodiscard]] Chain rest(const Funnel& to_door, Hand tree) const;

  /// Reports a fault unless the paths run from the ends of the door to those of one portal.
  void check(const PathTrees& door) const;

 private:
  /// The funnel from one end of the portal to the door, with its chains from the door's ends back.
  struct Mouth {
    ByHand<Bend> lowest;
    Bend apex;
    std::int32_t apex_depth = 0;
    /// The last corner of each chain before the apex, unless that chain is empty.
    ByHand<Point> highest{};
  };

  /// The edge by which a path crosses the door.
  struct DoorBridge {
    Piece exit;
    /// A corner on the hourglass's path from the door's end on the hand `end`.
    Bend landing;
    Hand end;
  };

  [[nodiscard]] Bend tangent(Hand tree, Point from, Hand& end) const;
  [[nodiscard]] DoorBridge cross(const Funnel& to_door, Hand tree) const;

  template <class Metric>
  static Chain chain_after(const Funnel& to_door, const Piece& start, const DoorBridge& across);

  ByHand<Mouth> mouths_;
  /// For each end of the door, the last corner that its two paths share, as a bend of each path.
  ByHand<ByHand<Bend>> partings_;
};

}  // namespace nearway
