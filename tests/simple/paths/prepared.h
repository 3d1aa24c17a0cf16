// A simple polygon with its internals open to tests.
#pragma once

#include "geometry/plane.h"
#include "mesh/mesh.h"
#include "simple/paths/simple_polygon.h"
#include "simple/policy.h"
#include "support/speed_ups.h"

namespace nearway::testing {

/// Clusters have at most that many triangles, and even the smallest envelope gets a forest.
inline Switches with_clusters_of(std::size_t triangles) {
  Switches switches = only(SpeedUp::kEnvelopeScan, Use::kNever);
  switches.budget_scale = static_cast<double>(triangles) / simple::kClusterSize;
  switches.checks_invariants = true;
  return switches;
}

struct Prepared {
  explicit Prepared(const Ring& outline, std::size_t cluster_size = simple::kClusterSize)
      : mesh({Polygon{outline}}),
        polygon(mesh.components().at(0), with_clusters_of(cluster_size)) {}

  [[nodiscard]] Place place(Point point) const {
    return {point, mesh.locate(point).value().triangle};
  }

  Mesh mesh;
  SimplePolygon<Plane> polygon;
};

}  // namespace nearway::testing
