// Which of many polygons hold a point.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/plane.h"
#include "mesh/mesh.h"
#include "nearway/shapes.h"
#include "search/value_tree.h"

namespace nearway::shapes {

class Interiors {
 public:
  /// Adds to each site's `lines` the boundary of its polygons, after union and repair.
  Interiors(std::span<const Shapes> sites, bool lonlat, std::span<std::vector<Line>> lines);

  /// The ids of the sites whose polygons hold the point, in increasing order.
  [[nodiscard]] std::vector<SiteId> holding(Point point) const;

 private:
  bool lonlat_;
  std::vector<std::optional<Mesh>> meshes_;
  /// The sites that have polygons. A site's four values are the sides of its bounding box.
  std::optional<ValueTree<Plane>> boxes_;
};

}  // namespace nearway::shapes
