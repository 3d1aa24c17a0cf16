// A simple polygon with its internals in reach.
#pragma once

#include "geometry/plane.h"
#include "mesh/mesh.h"
#include "simple/paths/simple_polygon.h"

namespace nearway::testing {

struct Prepared {
  explicit Prepared(const Ring& outline, std::uint32_t cluster_size = Clusters::kUsualSize)
      : mesh({Polygon{outline}}), polygon(mesh.components().at(0), {cluster_size}) {}

  [[nodiscard]] Place place(Point point) const {
    return {point, mesh.locate(point).value().triangle};
  }

  Mesh mesh;
  SimplePolygon<Plane> polygon;
};

}  // namespace nearway::testing
