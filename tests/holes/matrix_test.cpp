#include "holes/lakeland.h"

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
