// Which points lie in a domain and which see each other, by testing the edges one by one.
#pragma once

#include <vector>

#include "nearway/geometry.h"
#include "support/exact.h"

namespace nearway::testing {

/// A point of the domain and the directions that lead from it into the domain: those from
/// `first` counterclockwise to `last`. Off the boundary that is all of them, and the three
/// points coincide. Where the boundary touches itself, each side has its own wedge.
struct Wedge {
  Point apex;
  Point first;
  Point last;

  friend bool operator==(const Wedge&, const Wedge&) = default;

  [[nodiscard]] bool is_reflex() const { return turn(apex, first, last) < 0; }
  [[nodiscard]] bool opens_toward(Point target) const;
};

class Visibility {
 public:
  /// Rings may touch themselves and each other at points, but not cross or share a length. O(m²).
  explicit Visibility(const std::vector<Polygon>& polygons);

  /// One wedge per edge: the edge runs from `apex` to `first` with the domain on its left.
  [[nodiscard]] const std::vector<Wedge>& corners() const { return corners_; }

  /// None outside the domain, several where the boundary touches itself, and otherwise one.
  [[nodiscard]] std::vector<Wedge> wedges_at(Point point) const;

  /// Whether the straight line between two wedges is a path in the domain.
  [[nodiscard]] bool sees(const Wedge& from, const Wedge& to) const;

 private:
  [[nodiscard]] bool blocks(const Wedge& corner, Point a, Point b) const;

  std::vector<Wedge> corners_;
  std::vector<Bounds> runs_;  ///< Around each few consecutive edges, to skip them at once.
};

}  // namespace nearway::testing
