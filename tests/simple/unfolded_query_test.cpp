#include "simple/unfolded_query.h"

#include <gtest/gtest.h>

#include <vector>

#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "mesh/mesh.h"
#include "simple/paths/simple_polygon.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

template <class Metric>
std::size_t check_unfoldings(Scene& scene, const Mesh& mesh) {
  const SimplePolygon<Metric> polygon(mesh.components().at(0));
  const auto place = [&](Point point) { return Place{point, mesh.locate(point).value().triangle}; };
  const Reference& reference = scene.reference();
  const std::vector<Point> sites = scene.sites(80);
  const std::vector<Reference::Place> places = reference.places(sites);
  std::size_t checked = 0;
  for (const Point query : scene.queries(30)) {
    const std::vector<double> right = reference.distances(reference.place(query), places);
    const Place seen = place(scene.random().pick(sites));
    const UnfoldedQuery<Metric> unfolded(seen, polygon.path(seen, place(query))[1],
                                         polygon.distance(seen, place(query)));
    for (std::size_t i = 0; i < sites.size(); ++i) {
      if (place(sites[i]).triangle != seen.triangle) continue;
      // The reference rounds too, though by far less than its tolerance.
      EXPECT_LE(unfolded.bound(sites[i]), right[i] + reference.tolerance(right[i]) / 1000);
      if (sites[i] == seen.point && scene.surface() == Surface::kPlane) {
        EXPECT_NEAR(unfolded.bound(sites[i]), right[i], 1e4 * reference.tolerance(right[i]));
      }
      ++checked;
    }
  }
  return checked;
}

TEST(UnfoldedQuery, IsNoFartherThanTheQueryFromAnySiteOfItsTriangle) {
  for_each_world(400, [](Scene& scene) -> std::size_t {
    if (scene.polygons().size() > 1 || !scene.polygons()[0].holes.empty()) return 0;
    const Mesh mesh(scene.polygons());
    if (mesh.components().size() > 1) return 0;
    return scene.surface() == Surface::kPlane ? check_unfoldings<Plane>(scene, mesh)
                                              : check_unfoldings<Sphere>(scene, mesh);
  });
}

}  // namespace
}  // namespace nearway::testing
