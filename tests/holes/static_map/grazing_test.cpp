// The static map, forced on, where its filters have least room for rounding.

#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include "api/domain_impl.h"
#include "api/properties/judge.h"
#include "geometry/octahedron.h"

namespace nearway::testing {
namespace {

/// Points of a few triangles: most on one side, or from a rounding to a tenth of the way off it.
class Grazing {
 public:
  Grazing(Stage& scene, const Atlas& atlas) : scene_(scene), atlas_(atlas) {}

  std::vector<Point> points(std::size_t attempts) {
    std::vector<Point> found;
    for (std::size_t i = 0; i < attempts; ++i) {
      const Point point = draw();
      if (scene_.reference().contains(point) && !scene_.is_moot(point)) found.push_back(point);
    }
    return found;
  }

 private:
  Point draw() {
    Random& random = scene_.random();
    const auto id = static_cast<ComponentId>(first_ % atlas_.components().size());
    const Component& part = *atlas_.components()[id];
    const auto at = static_cast<TriangleId>((first_ + random.index(4)) % part.triangles.size());
    const auto corner = [&, side = random.index(3)](std::size_t i) {
      return part.points[part.triangles[at].vertices[(side + i) % 3]];
    };
    const auto mix = [&](Point a, Point b, double fraction) {
      return part.is_global ? Octahedron::between(a, b, fraction) : between(a, b, fraction);
    };
    const double along = random.chance(0.5) ? random.integer(0, 32) / 32.0 : random.uniform(0, 1);
    const double off = random.chance(0.3)   ? random.uniform(0, 1)
                       : random.chance(0.3) ? 0
                                            : std::pow(10, -random.uniform(1, 17));
    return atlas_.restored(mix(mix(corner(0), corner(1), along), corner(2), off), id);
  }

  Stage& scene_;
  const Atlas& atlas_;
  std::size_t first_ = scene_.random().index(1000);
};

std::size_t check_grazing(Stage& scene, const DomainMaker& make) {
  const Domain domain = make(all_set_to(Use::kAlways));
  if (domain.info().parts_with_holes == 0) return 0;
  Grazing grazing(scene, domain.impl().atlas());
  const History history{grazing.points(1 + scene.random().index(400)), {}};
  Step step{.queries = grazing.points(150)};
  for (const Point query : scene.queries(50)) step.queries.push_back(query);

  Judge judge(scene.reference(), history);
  judge.advance(step);
  const auto index = index_kinds().front().make(domain, history, {});
  EXPECT_TRUE(judge.accepts(index->answer(step, 1)));
  return step.queries.size();
}

TEST(StaticMap, IsExactAmongSitesThatGrazeTheirEdges) { on_charts(600, check_grazing); }

TEST(StaticMap, IsExactAmongSuchSitesOnTheGlobe) { on_facets(40, check_grazing); }

}  // namespace
}  // namespace nearway::testing
