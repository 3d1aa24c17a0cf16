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

TEST(LastWalks, SpareTheFloodFromAPairsEnd) {
  const std::vector<Polygon> open = lakeland(0.4);
  const auto job = [&](const Domain& domain, const Batch& batch) {
    return domain.distances(places_in(kWestShore, 3000, open), places_in(kEast, 3000, open), batch);
  };
  expect_pays(SpeedUp::kLastWalks, 1.2, job, open);
}

TEST(VisibilityGraph, GivesUpAmongManySmallHolesInOpenView) {
  const std::vector<Polygon> specks = lakeland(0.01);
  const std::vector<Point> from = places_in(kWestShore, 3, specks);
  const std::vector<Point> to = places_in(kEast, 20, specks);
  const std::vector<double> right = Domain(specks).distance_matrix(from, to);
  Switches switches = only(SpeedUp::kVisibilityGraph, Use::kAlways);
  switches[SpeedUp::kRowSearch] = Use::kAlways;
  switches.budget_scale = 0.25;
  const Domain forced = domain_on(specks, Surface::kPlane, switches);
  work_done = {};
  expect_close(forced.distance_matrix(from, to, {1}), right);
  EXPECT_GT(work_done[GiveUp::kGraphSize], 0);
  work_done = {};
  expect_close(forced.distance_matrix(from, to, {1}), right);
  EXPECT_EQ(work_done.graph_vertices, 0);
}

TEST(LookRound, SharpensTheLandmarksInOpenWater) {
  Random random(1);
  // From deep in a bay that opens to the west and is full of islands, to the open sea in the east.
  std::vector<Polygon> land{
      {{{-40, -30}, {0, -30}, {0, 30}, {-40, 30}, {-40, 29}, {-1, 29}, {-1, -29}, {-40, -29}}}};
  while (land.size() < 310) {
    const Point at = land.size() < 300 ? Point{random.uniform(-60, -3), random.uniform(-27, 27)}
                                       : Point{random.uniform(20, 170), random.uniform(-60, 60)};
    land.push_back({{at, at + Point{1, 0}, at + Point{0, 1}}});
  }
  std::array<std::vector<Point>, 2> ends;
  for (int i = 0; i < 100; ++i) {
    ends[0].push_back({-1.5, random.uniform(-20, 20)});
    ends[1].push_back({random.uniform(10, 18), random.uniform(-20, 20)});
  }
  const auto measured = [&](Use use) {
    Switches switches = only(SpeedUp::kLookRound, use);
    switches[SpeedUp::kVisibilityGraph] = Use::kNever;
    switches[SpeedUp::kLandmarks] = Use::kAlways;
    const Domain sea(std::make_shared<Domain::Impl>(
        land,
        DomainOptions{.lonlat = true, .barrier = true, .extent = Extent{{-180, -90}, {180, 90}}},
        switches));
    std::ignore = sea.distance(ends[0][0], ends[1][0]);
    work_done = {};
    const std::vector<double> distances = sea.distances(ends[0], ends[1], {1});
    return std::pair(distances, work_done.triangles);
  };
  const auto [right, more_steps] = measured(Use::kNever);
  // By default a search first sees whether it will be short.
  for (const auto& [use, gain] :
       {std::pair(Use::kAlways, 1.15), std::pair(Use::kWhenItPays, 1.1)}) {
    const auto [distances, steps] = measured(use);
    expect_close(distances, right);
    EXPECT_LT(gain * steps, more_steps);
  }
}

}  // namespace
}  // namespace nearway::testing
