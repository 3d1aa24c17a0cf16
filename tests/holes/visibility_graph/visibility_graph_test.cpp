#include "holes/lakeland.h"

namespace nearway::testing {
namespace {

auto pairs_across_the_bay(std::size_t count) {
  return
      [from = places_in(kWestShore, count), to = places_in(kEast, count)](
          const Domain& domain, const Batch& batch) { return domain.distances(from, to, batch); };
}

TEST(VisibilityGraph, SpeedsPairs) {
  expect_pays(SpeedUp::kVisibilityGraph, 2, pairs_across_the_bay(300));
}

TEST(Landmarks, SteerPairsRoundTheBay) {
  expect_pays(SpeedUp::kLandmarks, 1.5, pairs_across_the_bay(600), lakeland(),
              [](const Work& work) { return work.graph_vertices; });
}

TEST(VisibilityGraph, GivesUpAmongManySmallHolesInOpenView) {
  const std::vector<Polygon> specks = lakeland(0.01);
  const std::vector<Point> from = places_in(kWestShore, 3, specks);
  const std::vector<Point> to = places_in(kEast, 20, specks);
  const std::vector<double> right = Domain(specks).distance_matrix(from, to);
  const Domain forced =
      domain_on(specks, Surface::kPlane, only(SpeedUp::kVisibilityGraph, Use::kAlways));
  work_done = {};
  expect_close(forced.distance_matrix(std::span(from).first(1), to, {1}),
               {right.begin(), right.begin() + 20});
  EXPECT_GT(work_done[GiveUp::kGraphSize], 0);
  work_done = {};
  expect_close(forced.distance_matrix(from, to, {1}), right);
  EXPECT_EQ(work_done.graph_vertices, 0);
}

}  // namespace
}  // namespace nearway::testing
