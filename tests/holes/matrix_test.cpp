#include "holes/lakeland.h"
#include "nearway/offline_index.h"

namespace nearway::testing {
namespace {

auto matrix_of(const std::vector<Point>& from, const std::vector<Point>& to) {
  return [=](const Domain& domain, const Batch& batch) {
    return domain.distance_matrix(from, to, batch);
  };
}

TEST(RowSearch, ReachesAllColumnsAtOnce) {
  expect_pays(SpeedUp::kRowSearch, 3, matrix_of(places_in(kWestShore, 2), places_in(kEast, 200)));
}

double steps_of_matrix(const std::vector<Point>& from, const std::vector<Point>& to,
                       const std::vector<Polygon>& shape = lakeland()) {
  const Domain domain(shape);
  return steps_of([&] { std::ignore = domain.distance_matrix(from, to, kOneThread); });
}

TEST(Matrix, CostsWhatItsTransposeDoes) {
  const std::vector<Point> few = places_in(kWestShore, 5);
  const std::vector<Point> many = places_in(kAnywhere, 300);
  EXPECT_EQ(steps_of_matrix(many, few), steps_of_matrix(few, many));
}

TEST(Matrix, CostsLessThanItsPairsAmongSmallHolesInOpenView) {
  const std::vector<Polygon> specks = lakeland(0.05);
  const std::vector<Point> points = places_in(kEast, 40, specks);
  std::vector<Point> from;
  std::vector<Point> to;
  for (const Point row : points) {
    from.insert(from.end(), points.size(), row);
    to.insert(to.end(), points.begin(), points.end());
  }
  const Domain domain(specks);
  EXPECT_LT(steps_of_matrix(points, points, specks),
            steps_of([&] { std::ignore = domain.distances(from, to, kOneThread); }));
}

TEST(SteeredRows, KeepToTheWayToTheColumns) {
  expect_pays(SpeedUp::kSteeredRows, 1.5,
              matrix_of(places_in({{22, 36}, {24, 38}}, 3), places_in({{36, 20}, {38, 22}}, 200)));
}

TEST(SiteWaves, FindAllOfFewSitesForTheCostOfTheirMatrix) {
  const std::vector<Point> sites = places_in(kAnywhere, 8);
  const std::vector<Point> queries = places_in(kAnywhere, 400);
  expect_pays(SpeedUp::kSiteWaves, 3, asking(sites, queries, 8));
  const Index index(Domain(lakeland()), sites);
  EXPECT_LT(steps_of([&] { std::ignore = index.query(queries, {8}, kOneThread); }),
            2 * steps_of_matrix(sites, queries));
}

TEST(SiteWaves, GiveUpIfEachWouldReachManyMoreQueriesThanWantIt) {
  const std::vector<Polygon> square{
      {{{0, 0}, {40, 0}, {40, 40}, {0, 40}}, {circle({20, 20}, 5, 4)}}};
  const Index crowd(Domain(square), places_in(kAnywhere, 200, square));
  work_done = {};
  std::ignore = crowd.query(places_in(kAnywhere, 100'000, square), {10, 100}, kOneThread);
  EXPECT_EQ(work_done[GiveUp::kSiteWaveSteps], 1);
}

TEST(SiteWaves, ServeOfflineQueriesAtOneTimeOrAtMany) {
  const std::vector<Point> sites = places_in(kAnywhere, 8);
  const std::vector<Point> queries = places_in(kAnywhere, 400);
  for (const double spell : {0.0, 1e-3}) {
    expect_pays(SpeedUp::kSiteWaves, 3, [&](const Domain& domain, const Batch& batch) {
      std::vector<double> times;
      while (times.size() < queries.size())
        times.push_back(spell * static_cast<double>(times.size()));
      const OfflineIndex index(domain, sites, std::vector(8, 0.0), std::vector(8, 1.0));
      return distances_of(index.query(queries, times, {8}, batch));
    });
  }
}

TEST(Pairs, ThatShareAnEndCostOneRow) {
  const std::vector<Point> many = places_in(kAnywhere, 300);
  const std::vector<Point> same(many.size(), places_in(kWestShore, 1)[0]);
  const double row = steps_of_matrix({same[0]}, many);
  EXPECT_EQ(steps_of([&] { std::ignore = Domain(lakeland()).distances(same, many, kOneThread); }),
            row);
  EXPECT_EQ(steps_of([&] { std::ignore = Domain(lakeland()).distances(many, same, kOneThread); }),
            row);
}

TEST(Pairs, WithAFewStartsCostARowEach) {
  const std::vector<Point> few = places_in(kWestShore, 3);
  std::vector<Point> many = places_in(kAnywhere, 900);
  std::vector<Point> starts;
  for (std::size_t i = 0; i < many.size(); ++i) starts.push_back(few[i % few.size()]);
  starts[7] = starts[70] = many[8] = {NAN, NAN};
  std::vector<std::size_t> told;
  std::vector<double> found;
  const Batch batch{.threads = 1, .progress = [&](std::size_t done) { told.push_back(done); }};
  EXPECT_LT(steps_of([&] { found = Domain(lakeland()).distances(starts, many, batch); }),
            2 * steps_of_matrix(few, places_in(kAnywhere, 900)));
  EXPECT_TRUE(std::ranges::is_sorted(told));
  EXPECT_EQ(told.back(), many.size());
  const Domain domain(lakeland());
  for (std::size_t i = 0; i < many.size(); ++i) {
    if (i == 7 || i == 8 || i == 70) {
      EXPECT_TRUE(std::isnan(found[i]));
    } else {
      EXPECT_NEAR(found[i], domain.distance(starts[i], many[i]).value(), 1e-9 * found[i]);
    }
  }
}

TEST(Matrix, MeasuresALongSideOfRepeatsOnlyOnce) {
  const std::vector<Point> receivers = places_in(kEast, 10);
  const std::vector<Point> others = places_in(kWestShore, 100);
  std::vector<Point> detections;
  for (std::size_t i = 0; i < 2000; ++i) detections.push_back(receivers[i % receivers.size()]);
  EXPECT_LT(steps_of_matrix(detections, others), 1.5 * steps_of_matrix(receivers, others));
}

TEST(Matrix, ReadsAVeryWideRowFromAMap) {
  const std::vector<Point> few = places_in(kWestShore, 2);
  const std::vector<Point> many = places_in(kAnywhere, 10'000);
  const Domain domain(lakeland());
  std::vector<double> right;
  const double maps = steps_of([&] {
    for (const Point site : few) {
      const Answers answers = Index(domain, std::array{site}).query(many, {}, kOneThread);
      std::ranges::copy(distances_of(answers), std::back_inserter(right));
    }
  });
  EXPECT_EQ(steps_of_matrix(many, few), maps);
  EXPECT_EQ(domain.distance_matrix(few, many), right);
  const Switches no_map = only(SpeedUp::kStaticMap, Use::kNever);
  expect_close(right, domain_on(lakeland(), Surface::kPlane, no_map).distance_matrix(few, many));
}

TEST(Matrix, ManySmallOnesCostAboutWhatTheirPairsDo) {
  constexpr std::size_t kWidth = 8;
  const std::vector<Point> from = places_in(kWestShore, 300);
  const std::vector<Point> to = places_in(kEast, kWidth * from.size());
  std::vector<Point> starts;
  for (const Point start : from) starts.insert(starts.end(), kWidth, start);
  const double pairs =
      steps_of([&] { std::ignore = Domain(lakeland()).distances(starts, to, kOneThread); });
  const Domain domain(lakeland());
  const double rows = steps_of([&] {
    for (std::size_t i = 0; i < from.size(); ++i) {
      std::ignore = domain.distance_matrix({&from[i], 1}, std::span(to).subspan(kWidth * i, kWidth),
                                           kOneThread);
    }
  });
  EXPECT_LT(rows, 1.5 * pairs);
}

TEST(VisibilityGraph, SpeedsAMatrixWithPointsThatRepeat) {
  std::vector<Point> points = places_in(kAnywhere, 100);
  points.insert(points.end(), {points[3], points[3], points[50]});
  expect_pays(SpeedUp::kVisibilityGraph, 2, matrix_of(points, points));
}

TEST(EdgeSpans, ChangeNoBitAndNoStep) {
  const std::vector<Point> points = places_in(kAnywhere, 100);
  const auto measured = [&](Use use) {
    const Domain domain = domain_on(lakeland(), Surface::kPlane, only(SpeedUp::kEdgeSpans, use));
    work_done = {};
    const std::vector<double> distances = domain.distance_matrix(points, points, {1});
    EXPECT_GT(work_done.graph_vertices, 0);
    return std::tuple(distances, work_done.graph_vertices, work_done.triangles);
  };
  EXPECT_EQ(measured(Use::kAlways), measured(Use::kNever));
}

TEST(TautOrder, SparesTheStepsOfARow) {
  expect_pays(SpeedUp::kTautOrder, 1.15,
              matrix_of(places_in(kWestShore, 2), places_in(kEast, 200)));
}

}  // namespace
}  // namespace nearway::testing
