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

namespace nearway::testing {

/// How points are scattered.
enum class Scatter {
  kUniform,
  kVertices,
  kEdges,           ///< On an edge, or within a rounding of it.
  kLattice,         ///< On the centres, sides and corners of unit cells.
  kCircle,          ///< About the first of the points that `kCoincident` repeats.
  kCluster,         ///< At one end of the domain.
  kCoincident,      ///< A few points, again and again.
  kNearCoincident,  ///< From a rounding to 1e-6 away from those.
  kMixed,           ///< Any of the above.
};

/// What kind of domain a scene has.
struct World {
  bool has_holes = false;  ///< And perhaps several parts.
  Surface surface = Surface::kPlane;
};

class Scene {
 public:
  /// With up to about `max_vertices`. Some outlines touch themselves.
  explicit Scene(std::uint64_t seed, int max_vertices = 120, World world = {});

  /// Such as "seed 7: comb of 24 vertices, rotated; sites on edges; queries uniform".
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] const std::vector<Polygon>& polygons() const { return layout_.polygons; }
  [[nodiscard]] const Ring& outline() const { return polygons()[0].outer; }
  [[nodiscard]] const std::vector<Point>& vertices() const { return vertices_; }
  [[nodiscard]] Surface surface() const { return surface_; }
  [[nodiscard]] const Reference& reference() const { return reference_; }
  Random& random() { return random_; }

  /// New points on each call. All lie in the domain, and none where its boundary touches itself.
  std::vector<Point> points(Scatter scatter, std::size_t count);
  std::vector<Point> sites(std::size_t count) { return points(site_scatter_, count); }
  std::vector<Point> queries(std::size_t count);

  /// A point that may also lie outside, perhaps by only a rounding.
  Point candidate(Scatter scatter);

 private:
  struct Layout {
    std::string name;
    std::vector<Polygon> polygons;
    Transform transform;  ///< From the shape's own coordinates to the outline's.
    Bounds bounds;        ///< In the shape's own coordinates.
  };
  static Layout random_layout(Random& random, int max_vertices, World world);

  Point point(Scatter scatter);
  Point point_in_bounds();
  Point point_at(Point centre, double distance);

  Random random_;
  Surface surface_;
  Layout layout_;
  std::vector<Point> vertices_;
  std::vector<Point> next_vertices_;  ///< Along their rings.
  Reference reference_;
  Scatter site_scatter_;
  Scatter query_scatter_;
  std::string name_;
  std::vector<Point> favorites_;
  Point far_end_;
  double radius_ = 0;  ///< Of the circle and of the cluster.
};

}  // namespace nearway::testing
