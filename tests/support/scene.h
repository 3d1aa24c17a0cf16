// A random domain with random points in it, all decided by one seed.
//
//   for (std::uint64_t seed = 0; seed < 100; ++seed) {
//     Scene scene(seed);
//     SCOPED_TRACE(scene.name());
//     check(scene.polygons(), scene.sites(50), scene.queries(200), scene.reference());
//   }
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "nearway/geometry.h"
#include "support/exact.h"
#include "support/random.h"
#include "support/reference.h"
#include "support/shapes.h"
#include "support/stage.h"

namespace nearway::testing {

/// What kind of domain a scene has.
struct World {
  bool has_holes = false;  ///< And perhaps several parts.
  Surface surface = Surface::kPlane;
  bool is_smooth = false;  ///< A `smooth_sea`, which always has holes.
};

class Scene final : public Stage {
 public:
  /// With up to about `max_vertices`. Some outlines touch themselves.
  explicit Scene(std::uint64_t seed, int max_vertices = 120, World world = {});

  [[nodiscard]] const std::vector<Polygon>& polygons() const { return layout_.polygons; }
  [[nodiscard]] const Ring& outline() const { return polygons()[0].outer; }
  [[nodiscard]] const std::vector<Point>& vertices() const { return vertices_; }
  [[nodiscard]] Surface surface() const { return surface_; }
  [[nodiscard]] const Reference& reference() const override { return reference_; }

 private:
  struct Layout {
    std::string name;
    std::vector<Polygon> polygons;
    Transform transform;  ///< From the shape's own coordinates to the outline's.
    Bounds bounds;        ///< In the shape's own coordinates.
  };
  static Layout random_layout(Random& random, int max_vertices, World world);

  Point draw(Scatter scatter) override;
  Point point_in_bounds();
  Point point_at(Point centre, double distance);

  Surface surface_;
  Layout layout_;
  std::vector<Point> vertices_;
  std::vector<Point> next_vertices_;  ///< Along their rings.
  Reference reference_;
  std::vector<Point> favorites_;
  Point far_end_;
  double radius_ = 0;  ///< Of the circle and of the cluster.
};

}  // namespace nearway::testing
