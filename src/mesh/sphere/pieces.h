// The connected pieces of the sphere that the parts of a strip make, with edges as great circles.
#pragma once

#include <cstdint>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

/// A piece is one part of the strip, or several that meet at its seam.
class Pieces {
 public:
  /// How far a great circle may stray from the edge that it stands for, in metres.
  static constexpr double kStray = 1;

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
  std::vector<double> seam_;  ///< Latitudes.
  std::vector<std::uint32_t> homes_;
  std::vector<std::vector<const Polygon*>> members_;
};

}  // namespace nearway
