// What a disc sweeps as it moves along lines, and which stretches of a segment that leaves bare.
//
// Every disc is drawn as the same regular polygon, scaled. So the sweep of one step is convex, with
// the polygon's sides and two tangents, and whether it covers a point is a few comparisons.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "nearway/geometry.h"

namespace nearway::clearance {

/// The polygon's sides come within cos(7.5°) of its corners' distance from the centre, which is
/// 0.86% short. It has corners on the axes and the diagonals.
inline constexpr std::size_t kSides = 24;

struct Disc {
  Point centre;
  double radius = 0;

  /// Corners count anticlockwise from the east, and side i runs from corner i to the next.
  [[nodiscard]] Point corner(std::size_t i) const;

  friend bool operator==(const Disc&, const Disc&) = default;
};

/// The discs at the vertices of a line. No disc may hold the next.
using Chain = std::vector<Disc>;

/// The corner that draws the right-hand side of the sweep from one disc to another.
std::size_t tangent_corner(const Disc& from, const Disc& to);

/// The part of a segment between two fractions of it.
struct Stretch {
  double begin = 0;
  double end = 1;
};

/// A bounding-volume hierarchy over the steps of some chains. Its volumes have the polygon's sides,
/// as k-DOPs do (Klosowski et al. 1998), so they stay tight where discs are wide and steps short.
class Sweeps {
 public:
  explicit Sweeps(std::span<const Chain> chains);

  /// Sets `bare` to the stretches of a segment that lie in no sweep by more than `depth`, in order.
  /// The search starts at the step `near`, where the steps of all the chains count together.
  void find_bare(Point from, Point to, double depth, std::size_t near,
                 std::vector<Stretch>& bare) const;

 private:
  static constexpr std::size_t kStepsInLeaf = 8;

  /// How far something reaches along the outward normal of each side.
  using Reach = std::array<double, kSides>;

  /// The points whose dot product with the normal is at most the reach.
  struct HalfPlane {
    Point normal;
    double reach = 0;
  };

  struct Step {
    Disc from;
    Disc to;
    std::array<HalfPlane, 2> tangents;

    [[nodiscard]] Reach reach() const;
  };

  class Segment;

  std::vector<Step> steps_;
  std::vector<std::size_t> leaf_of_;  ///< The node that holds each step.
  /// Leaf i is the node `leaves_.size() + i`, and holds these steps.
  std::vector<std::span<const Step>> leaves_;
  /// A tree whose root is node 1. The halves of node i are 2i and 2i + 1.
  std::vector<Reach> nodes_;
};

}  // namespace nearway::clearance
