// A shortest path of constant size, however many vertices it has.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "simple/paths/funnel.h"

namespace nearway {

class Path {
 public:
  /// The corners between one end of a path and the diagonal that it crosses.
  class Leg {
   public:
    Leg() = default;
    /// For a source with these first corners and this funnel, which leaves it at `exit`.
    Leg(const PathTrees& trees, ByHand<CornerId> first, const Funnel& funnel, const Piece& exit);

   private:
    friend class Path;
    /// A corner and its nearest ancestors.
    struct Run {
      CornerId lowest;
      std::uint32_t size;
    };

    [[nodiscard]] std::size_t size() const { return to_apex_.size + from_apex_.size; }
    [[nodiscard]] CornerId corner(const PathTrees& trees, std::size_t i) const;

    Run to_apex_{};
    Run from_apex_{};
  };

  Path(const PathTrees& trees, Point from, Point to, Leg from_leg, Leg to_leg);

  /// The number of vertices, both ends included. No corner repeats the vertex before it.
  [[nodiscard]] std::size_t size() const { return kept_[0].size() + kept_[1].size() + 2; }

  /// The i-th vertex. O(log m).
  Point operator[](std::size_t i) const;

  [[nodiscard]] std::vector<Point> vertices() const;

 private:
  struct Range {
    std::size_t begin;
    std::size_t end;
    [[nodiscard]] std::size_t size() const { return end - begin; }
  };

  [[nodiscard]] Point leg_point(unsigned leg, std::size_t i) const {
    return trees_->point(legs_[leg].corner(*trees_, i));
  }

  const PathTrees* trees_;
  std::array<Point, 2> ends_;
  std::array<Leg, 2> legs_;
  /// The corners of each leg that are left once repeats are dropped.
  std::array<Range, 2> kept_;
};

}  // namespace nearway
