// What searches share, on domains large enough for the counts to call for it. The property tests
// force each of these on and off, against the reference, on small ones.

#include <gtest/gtest.h>

#include <cmath>
#include <memory>
#include <tuple>
#include <vector>

#include "api/domain_impl.h"
#include "base/work.h"
#include "geometry/plane.h"
#include "holes/shared/tangents.h"
#include "nearway/analogs.h"
#include "nearway/offline_index.h"
#include "support/random.h"
#include "support/seeds.h"
#include "support/speed_ups.h"

namespace nearway::testing {
namespace {

/// A square of side 40 with a triangular lake in most unit cells, and a bay nearly across it.
std::vector<Polygon> lakeland(double lake_size) {
  Random random(1);
  Polygon land{{{0, 0}, {20, 0}, {20, 36}, {21, 36}, {21, 0}, {40, 0}, {40, 40}, {0, 40}}};
  for (double x = 0; x < 40; ++x) {
    for (double y = 0; y < 40 && x != 20; ++y) {
      const Point at{x + random.uniform(0.05, 0.95 - lake_size),
                     y + random.uniform(0.05, 0.95 - lake_size)};
      land.holes.push_back(
          {at, {at.x + lake_size, at.y}, {at.x + random.uniform(0, lake_size), at.y + lake_size}});
    }
  }
  return {land};
}

Domain lakeland_with(Use sharing, double lake_size = 0.7) {
  return Domain(
      std::make_shared<Domain::Impl>(lakeland(lake_size), DomainOptions(), all_set_to(sharing)));
}

std::vector<Point> places(Extent box, std::size_t count, double lake_size = 0.7) {
  const Domain domain = lakeland_with(Use::kNever, lake_size);
  Random random(count);
  std::vector<Point> points;
  while (points.size() < count) {
    const Point point{random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
    if (domain.contains(point)) points.push_back(point);
  }
  return points;
}

std::vector<double> distances_of(const Answers& answers) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    for (const Neighbor& neighbor : answers[i]) distances.push_back(neighbor.distance);
  }
  return distances;
}

void expect_close(const std::vector<double>& given, const std::vector<double>& right) {
  ASSERT_EQ(given.size(), right.size());
  for (std::size_t i = 0; i < given.size(); ++i)
    ASSERT_NEAR(given[i], right[i], 1e-9 * right[i]) << i;
}

/// `job(domain, batch)` must give the same distances as with nothing shared, in a fraction of the
/// steps, and the same to the last bit on two threads.
void expect_sharing_pays(auto job) {
  const auto counted = [&](Use sharing) {
    const Domain domain = lakeland_with(sharing);
    work_done = {};
    const std::vector<double> distances = job(domain, Batch{1});
    return std::pair(distances, work_done.triangles);
  };
  const auto [shared, steps_shared] = counted(Use::kWhenItPays);
  ASSERT_FALSE(shared.empty());
  EXPECT_EQ(job(lakeland_with(Use::kWhenItPays), Batch{2}), shared);
  // The rest takes most of the time, and is on one thread, so a sanitizer's short run omits it.
  if (seed_scale() < 1) return;
  const auto [apart, steps_apart] = counted(Use::kNever);
  expect_close(shared, apart);
  EXPECT_LT(2 * steps_shared, steps_apart);
}

constexpr Extent kWestShore{{14, 2}, {19, 7}};
constexpr Extent kEast{{22, 0}, {40, 20}};

TEST(Sharing, SpeedsPairsOnAnyThreads) {
  const std::vector<Point> from = places(kWestShore, 300);
  const std::vector<Point> to = places(kEast, 300);
  expect_sharing_pays(
      [&](const Domain& domain, const Batch& batch) { return domain.distances(from, to, batch); });
}

TEST(Sharing, SpeedsAMatrixOnAnyThreads) {
  std::vector<Point> points = places({{0, 0}, {40, 40}}, 100);
  points.insert(points.end(), {points[3], points[3], points[50]});
  expect_sharing_pays([&](const Domain& domain, const Batch& batch) {
    return domain.distance_matrix(points, points, batch);
  });
}

TEST(Sharing, SpeedsSeveralNeighboursOnAnyThreads) {
  const std::vector<Point> sites = places(kEast, 200);
  const std::vector<Point> queries = places(kWestShore, 3000);
  expect_sharing_pays([&](const Domain& domain, const Batch& batch) {
    Index index(domain, sites, {.threads = batch.threads});
    const std::vector<double> before = distances_of(index.query(queries, {3}, batch));
    // What was kept for the old sites must not serve the new.
    index.remove(index.nearest(queries[0])->site);
    std::vector<double> both = distances_of(index.query(queries, {3}, batch));
    both.insert(both.end(), before.begin(), before.end());
    return both;
  });
}

std::vector<double> heights(std::span<const Point> points, double scale) {
  std::vector<double> values;
  for (const Point point : points) values.push_back(scale * point.y);
  return values;
}

TEST(Sharing, SpeedsAnalogsOnAnyThreads) {
  const std::vector<Point> past = places(kWestShore, 300);
  const std::vector<Point> present = places(kEast, 2000);
  const std::array values{heights(past, 2), heights(present, 1)};
  expect_sharing_pays([&](const Domain& domain, const Batch& batch) {
    std::vector<double> distances;
    for (const Analog& analog :
         find_analogs(domain, past, present, {{values[0], values[1], 0.5}}, {}, batch))
      distances.push_back(analog.distance);
    return distances;
  });
}

TEST(Sharing, SpeedsOfflineQueriesOnAnyThreads) {
  const std::vector<Point> queries = places(kWestShore, 300);
  const std::vector<Point> sites = places(kEast, 2000);
  expect_sharing_pays([&](const Domain& domain, const Batch& batch) {
    const OfflineIndex index(domain, sites, heights(sites, 0.9), heights(sites, 1.1));
    return distances_of(index.query(queries, heights(queries, 2), {}, batch));
  });
}

void expect_nearest_with_no_windows(const std::vector<Point>& sites) {
  const std::vector<Point> queries = places({{0, 0}, {40, 40}}, 1000);
  const auto nearest = [&](Use sharing, unsigned threads) {
    work_done = {};
    return distances_of(Index(lakeland_with(sharing), sites).query(queries, {}, {threads}));
  };
  const std::vector<double> by_windows = nearest(Use::kNever, 1);
  EXPECT_GT(work_done.windows, 0);
  const std::vector<double> by_beams = nearest(Use::kWhenItPays, 1);
  EXPECT_EQ(work_done.windows, 0);
  expect_close(by_beams, by_windows);
  EXPECT_EQ(nearest(Use::kWhenItPays, 2), by_beams);
}

TEST(Sharing, FindsTheNearestOfFewSitesWithNoWindows) {
  expect_nearest_with_no_windows(places(kEast, 20));
}

TEST(Sharing, FindsTheNearestOfAThrongWithNoWindows) {
  expect_nearest_with_no_windows(places({{30, 10}, {33, 13}}, 20'000));
}

TEST(Sharing, LeavesTheMapOutOfDateWhileSitesChangeAsOftenAsTheyAreAsked) {
  const std::vector<Point> sites = places({{0, 0}, {40, 40}}, 200);
  const std::vector<Point> queries = places({{0, 0}, {40, 40}}, 101);
  const auto churn = [&](Use sharing) {
    Index index(lakeland_with(sharing), std::span(sites).first(100));
    std::vector<double> distances;
    for (SiteId i = 0; i <= 100; ++i) {
      distances.push_back(index.nearest(queries[i]).value().distance);
      if (i == 0) work_done = {};
      if (i == 100) break;
      index.insert(sites[100 + i]);
      index.remove(i);
    }
    return std::pair(distances, work_done.windows);
  };
  const auto [by_map, many] = churn(Use::kNever);
  const auto [outward, few] = churn(Use::kWhenItPays);
  expect_close(outward, by_map);
  EXPECT_LT(3 * few, many);
}

TEST(Sharing, BringsTheMapUpToDateOnceQueriesHavePaidForIt) {
  Index index(lakeland_with(Use::kWhenItPays), places(kWestShore, 300));
  const std::vector<Point> queries = places(kEast, 400);
  std::ignore = index.nearest(queries[0]);
  index.remove(0);
  for (const Point query : queries) std::ignore = index.nearest(query);
  work_done = {};
  for (const Point query : queries) std::ignore = index.nearest(query);
  EXPECT_EQ(work_done.triangles, 0);
}

TEST(Sharing, KeepsNoMoreTangentsThanItsLimit) {
  constexpr double kSpeck = 0.01;
  const Mesh mesh(lakeland(kSpeck));
  const Terrain<Plane> terrain(mesh.components()[ComponentId{0}]);
  const Tangents<Plane> tangents(terrain);
  for (std::uint32_t i = 0; i < tangents.hubs() && !tangents.has_overflowed(); ++i)
    tangents.for_each_onward(HubId{i}, {}, [](const auto& /*tangent*/) {});
  ASSERT_TRUE(tangents.has_overflowed());

  const std::vector<Point> from = places(kWestShore, 3, kSpeck);
  const std::vector<Point> to = places(kEast, 20, kSpeck);
  const Domain forced = lakeland_with(Use::kAlways, kSpeck);
  const std::vector<double> right = lakeland_with(Use::kNever, kSpeck).distance_matrix(from, to);
  expect_close(forced.distance_matrix(std::span(from).first(1), to),
               {right.begin(), right.begin() + 20});
  expect_close(forced.distance_matrix(from, to), right);
}

}  // namespace
}  // namespace nearway::testing
