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

}  // namespace
}  // namespace nearway::testing
