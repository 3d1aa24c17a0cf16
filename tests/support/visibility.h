// Which points lie in a domain and which see each other, by testing the edges one by one.
#pragma once

#include <vector>

#include "nearway/geometry.h"
#include "support/exact.h"
#include "support/sightlines.h"

namespace nearway::testing {

class Visibility final : public Sightlines {
 public:
  /// Rings may touch themselves and each other at points, but not cross or share a length. O(m²).
  explicit Visibility(const std::vector<Polygon>& polygons);

  /// One wedge per edge: the edge runs from `apex` to `first` with the domain on its left.
  [[nodiscard]] const std::vector<Wedge>& corners() const { return corners_; }

  /// The reflex corners.
  [[nodiscard]] const std::vector<Wedge>& bends() const override { return bends_; }
  [[nodiscard]] std::vector<std::size_t> first_bends(const Wedge& from) const override;
  [[nodiscard]] std::vector<Wedge> wedges_at(Point point) const override;
  [[nodiscard]] bool sees(const Wedge& from, const Wedge& to) const override;

 private:
  [[nodiscard]] bool blocks(const Wedge& corner, Point a, Point b) const;

  std::vector<Wedge> corners_;
  std::vector<Wedge> bends_;
  std::vector<Bounds> runs_;  ///< Around each few consecutive edges, to skip them at once.
};

}  // namespace nearway::testing
