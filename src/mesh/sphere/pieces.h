// The connected pieces of the sphere that the parts of a strip make, with edges as great circles.
#pragma once

#include <cstdint>
#include <numbers>
#include <vector>

#include "geometry/vector3.h"
#include "nearway/geometry.h"

namespace nearway {

/// A piece is one part of the strip, or several that meet at its seam.
class Pieces {
 public:
  /// How far a great circle may stray from the edge that it stands for, in metres.
  static constexpr double kStray = 1;
  /// A point that is this far inside a triangle of an octant, in the octant's coordinates, is
  /// inside the outline as drawn in degrees too. No length there exceeds √3 times its angle, and
  /// this is twice what `kStray` needs.
  static constexpr double kOffshoreClearance = 2 * kStray * std::numbers::sqrt3 / kEarthRadius;

  /// For a strip that starts at longitude `west`. The parts must outlive this.
  Pieces(const std::vector<Polygon>& parts, double west);

  [[nodiscard]] std::size_t size() const { return members_.size(); }

  /// The piece of each part.
  [[nodiscard]] const std::vector<std::uint32_t>& homes() const { return homes_; }

  /// A piece's parts, with long edges split until great circles can stand for them. Projection
  /// bends a line off the points that lay on it, so both sides of the seam get the same vertices.
  [[nodiscard]] std::vector<Polygon> in_arcs(std::size_t piece) const;

 private:
  [[nodiscard]] Ring in_arcs(const Ring& ring) const;

  double west_;
  std::vector<double> seam_;  ///< The latitudes at which both sides of the seam get a vertex.
  std::vector<std::uint32_t> homes_;
  std::vector<std::vector<const Polygon*>> members_;
};

}  // namespace nearway
