// Smooth shores cost steps in proportion to their vertices, or little more.
#include "holes/lakeland.h"
#include "nearway/analogs.h"
#include "nearway/cells.h"
#include "nearway/shape_index.h"

namespace nearway::testing {
namespace {

constexpr Extent kSea{{0, 0}, {10, 10}};

std::vector<Polygon> sea_round(Ring island) {
  return {{{{0, 0}, {10, 0}, {10, 10}, {0, 10}}, {std::move(island)}}};
}

std::vector<Polygon> round_island(int vertices) {
  return sea_round(circle({5.01, 5}, 3, vertices));
}

/// Its sides are straight but for rounding, which makes corners of about half their vertices.
std::vector<Polygon> straight_island(int vertices) {
  return sea_round(subdivided({{5, 2}, {8, 5.1}, {5.2, 8}, {2, 4.9}}, vertices / 4));
}

std::vector<Point> at_sea(std::size_t count) {
  return places_in(kSea, count, sea_round(circle({5, 5}, 3.5, 16)));
}

using Shape = std::vector<Polygon> (*)(int vertices);

/// Ten times the vertices would take a hundred times the steps if each corner's cone crossed the
/// triangles of all the others.
void expect_near_linear(auto job) {
  for (const Shape shape : {round_island, straight_island}) {
    const auto steps = [&](int vertices) {
      const Domain domain(shape(vertices));
      return steps_of([&] { job(domain); });
    };
    EXPECT_LT(steps(4000), 35 * steps(400)) << (shape == round_island ? "round" : "straight");
  }
}

TEST(SmoothShore, CostsItsSizeForTheNearest) {
  for (const bool shortcut : {true, false}) {
    expect_near_linear([&, queries = at_sea(1000)](const Domain& domain) {
      std::ignore = Index(domain, std::array{Point{1, 5}}, {.shortcut = shortcut})
                        .query(queries, {}, kOneThread);
    });
  }
}

TEST(SmoothShore, CostsItsSizeForSeveralNeighbours) {
  expect_near_linear([sites = at_sea(30), queries = at_sea(50)](const Domain& domain) {
    std::ignore = Index(domain, sites).query(queries, {20}, kOneThread);
  });
}

TEST(SmoothShore, CostsItsSizeForPairsAndMatrices) {
  expect_near_linear([from = at_sea(100), to = at_sea(101)](const Domain& domain) {
    std::ignore = domain.distances(from, std::span(to).first(100), kOneThread);
  });
  expect_near_linear([points = at_sea(30)](const Domain& domain) {
    std::ignore = domain.distance_matrix(points, points, kOneThread);
  });
}

TEST(SmoothShore, CostsItsSizeForCells) {
  expect_near_linear([](const Domain& domain) {
    std::ignore =
        find_cells(Index(domain, std::array{Point{1.5, 5}, Point{8.5, 4}}), {}, kOneThread);
  });
}

TEST(SmoothShore, TakesFewStepsForAQueryAmongThousandsOfCones) {
  const Domain domain(round_island(40'000));
  const Index index(domain, std::array{Point{1, 5}});
  const std::vector<Point> queries = at_sea(10'000);
  work_done = {};
  std::ignore = index.query(queries, {}, kOneThread);
  EXPECT_GT(work_done.windows, 0) << "no query met a tree of cones";
  EXPECT_LT(work_done.windows, 200 * queries.size());
}

TEST(SmoothShore, CostsItsSizeInABeltRoundTheGlobe) {
  const Domain belt(std::vector<Polygon>{{{{-180, -60}, {180, -60}, {180, -40}, {-180, -40}}}},
                    {.lonlat = true});
  const Index index(belt, std::array{Point{0, -50}}, {.shortcut = false});
  const double vertices = belt.impl().atlas().components()[ComponentId{0}]->points.size();
  ASSERT_GT(vertices, 2000);
  EXPECT_LT(steps_of([&] { std::ignore = index.nearest({179, -45}); }), 200 * vertices);
}

TEST(SmoothSites, AreServedByTheStaticMap) {
  std::vector<Shapes> discs;
  for (const Point centre : places_in(kAnywhere, 5)) discs.push_back({{{circle(centre, 1, 64)}}});
  const ShapeIndex index(Domain(lakeland(0.1)), discs);
  const std::vector<Point> queries = places_in(kAnywhere, 20'000);
  work_done = {};
  std::ignore = index.query(queries, {}, kOneThread);
  EXPECT_GT(work_done.triangles, 0);
  EXPECT_EQ(work_done[GiveUp::kStaticMapSteps], 0);
}

TEST(Covers, SpareTheConesOfASmoothShore) {
  expect_pays(SpeedUp::kCovers, 5, asking({{1, 5}}, at_sea(3000)), round_island(2000));
}

TEST(Landmarks, AreNotBoughtWhereTheGraphIsCheaperAndEnough) {
  const std::vector<Point> points = at_sea(400);
  const auto steps_with = [&](Use landmarks) {
    const Domain domain =
        domain_on(round_island(4000), Surface::kPlane, only(SpeedUp::kLandmarks, landmarks));
    return steps_of([&] {
      std::ignore =
          domain.distances(std::span(points).first(200), std::span(points).last(200), kOneThread);
    });
  };
  EXPECT_EQ(steps_with(Use::kWhenItPays), steps_with(Use::kNever));
}

TEST(DeadEndCovers, SpareAMatrixTheShoreThatFacesIt) {
  const auto job = [](const Domain& domain, const Batch& batch) {
    const std::vector<Point> points = at_sea(100);
    return domain.distance_matrix(points, points, batch);
  };
  expect_pays(SpeedUp::kDeadEndCovers, 1.4, job, round_island(2000));
}

/// The islet is so near that a cover of the island lies over the islet's own covers.
TEST(FilterGroups, FindASiteUnderTheCoversOfTwoShores) {
  for (double angle = 0.1; angle < 2; angle += 0.2) {
    const Point out{std::cos(angle), std::sin(angle)};
    const Point islet = Point{5, 5} + 1.01 * out;
    std::vector<Polygon> sea = sea_round(circle({5, 5}, 1, 48));
    sea[0].holes.push_back(circle(islet, 3e-4, 64));
    for (const Point rock : circle(islet, 2e-3, 8)) sea[0].holes.push_back(circle(rock, 2e-4, 3));
    const std::array sites{islet + 3.0001e-4 * out,
                           Point{5, 5} + 1.3 * out + 0.6 * Point{-out.y, out.x}};
    const std::vector<Point> queries = places_in(kSea, 2000, sea);
    const std::vector<double> zeros(queries.size());
    Switches switches = only(SpeedUp::kFilterGroups, Use::kAlways);
    switches[SpeedUp::kSharedHeuristic] = Use::kAlways;
    switches[SpeedUp::kSiteWaves] = switches[SpeedUp::kShortcut] = Use::kNever;
    std::vector<double> found;
    for (const Analog& analog : find_analogs(domain_on(sea, Surface::kPlane, switches), queries,
                                             sites, {{zeros, std::span(zeros).first(2), 1}}))
      found.push_back(analog.distance);
    const Domain plain = domain_on(sea, Surface::kPlane, only(SpeedUp::kCovers, Use::kNever));
    expect_close(found, distances_of(Index(plain, sites).query(queries)));
  }
}

TEST(WallRuns, SpareTheCornersOfASmoothShoreTheQueue) {
  const auto job = [](const Domain& domain, const Batch& batch) {
    return domain.distance_matrix(at_sea(200), at_sea(200), batch);
  };
  expect_pays(SpeedUp::kWallRuns, 2, job, round_island(2000),
              [](const Work& work) { return work.graph_vertices; });
}

TEST(Matrix, KeepsOffTheGraphIfItsColumnsWouldTakeTooLongToGetOnIt) {
  const Domain domain(round_island(4000));
  const std::vector<Point> columns = at_sea(20'000);
  work_done = {};
  std::ignore = domain.distance_matrix(at_sea(30), columns, kOneThread);
  EXPECT_EQ(work_done.graph_vertices, 0);
}

}  // namespace
}  // namespace nearway::testing
