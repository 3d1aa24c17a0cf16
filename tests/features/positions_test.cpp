#include "nearway/positions.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "api/domain_impl.h"
#include "api/properties/worlds.h"
#include "geometry/lonlat.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

/// An L with its inner corner at (3, 4), and a pond that no path reaches.
Domain lake_and_pond() {
  return Domain(std::vector<Polygon>{{{{0, 0}, {20, 0}, {20, 4}, {3, 4}, {3, 20}, {0, 20}}},
                                     {{{30, 0}, {50, 0}, {30, 19}}}});
}

/// Each position's fix, time, x, y and total.
std::vector<std::vector<double>> rows_of(const std::vector<Fix>& fixes, Every every) {
  std::vector<std::vector<double>> rows;
  for (const auto& [fix, time, point, total] :
       find_positions(lake_and_pond(), fixes, every).positions)
    rows.push_back({static_cast<double>(fix), time, point.x, point.y, total});
  return rows;
}

using Rows = std::vector<std::vector<double>>;

TEST(Positions, GoRoundCornersAndEndAtTheLastFixOnlyIfAStepDoes) {
  const std::vector<Fix> fixes{
      {{3, 12}, 0, 107}, {{9, 4}, 0, 100}, {{9, 9}, 0, 103}, {{1, 1}, 1, 5}};
  EXPECT_EQ(rows_of(fixes, {.duration = 2.5}),
            (Rows{{1, 100, 9, 4, 0}, {1, 102.5, 4, 4, 5}, {1, 105, 3, 8, 10}, {3, 5, 1, 1, 0}}));
  EXPECT_EQ(rows_of(fixes, {.length = 7}),
            (Rows{{1, 100, 9, 4, 0}, {1, 103.5, 3, 5, 7}, {0, 107, 3, 12, 14}, {3, 5, 1, 1, 0}}));
  EXPECT_EQ(rows_of({}, {.length = 7}), Rows{});
}

TEST(Positions, AreWhereTheTrackFirstReachesEachStep) {
  // It jumps at the times 0 and 2, and stays put from 2 to 4.
  const std::vector<Fix> fixes{
      {{1, 1}, 0, 0}, {{3, 1}, 0, 0}, {{5, 1}, 0, 2}, {{7, 1}, 0, 2}, {{7, 1}, 0, 4}};
  EXPECT_EQ(
      rows_of(fixes, {.duration = 1}),
      (Rows{{0, 0, 1, 1, 0}, {1, 1, 4, 1, 3}, {2, 2, 5, 1, 4}, {3, 3, 7, 1, 6}, {4, 4, 7, 1, 6}}));
  EXPECT_EQ(rows_of(fixes, {.length = 3}),
            (Rows{{0, 0, 1, 1, 0}, {1, 1, 4, 1, 3}, {3, 2, 7, 1, 6}}));
}

TEST(Positions, SkipALegWithNoPathAndKeepTheirBeat) {
  const std::vector<Fix> fixes{{{1, 1}, 0, 0}, {{4, 1}, 0, 3}, {{31, 1}, 0, 7}, {{34, 1}, 0, 10}};
  EXPECT_EQ(rows_of(fixes, {.duration = 2}),
            (Rows{{0, 0, 1, 1, 0}, {0, 2, 3, 1, 2}, {2, 8, 32, 1, 4}, {3, 10, 34, 1, 6}}));
  EXPECT_EQ(rows_of(fixes, {.length = 2}), rows_of(fixes, {.duration = 2}));
  const Positions found = find_positions(lake_and_pond(), fixes, {.length = 2});
  ASSERT_EQ(found.warnings.size(), 1);
  EXPECT_EQ(found.warnings[0].code, Warning::Code::kNoPath);
}

TEST(Positions, StepThroughDecimalsWithoutDrift) {
  const std::vector<Fix> fixes{{{1, 1}, 0, 0.2}, {{9, 1}, 0, 1000.3}};
  const Rows rows = rows_of(fixes, {.duration = 0.1});
  ASSERT_EQ(rows.size(), 10'002);
  for (double tenths = 2; const auto& row : rows) ASSERT_EQ(row[1], tenths++ / 10);
}

TEST(Positions, RefuseUnsoundStepsAndWarnOfOneThatIsTooLong) {
  const Domain lake = lake_and_pond();
  const std::vector<Fix> fixes{{{1, 1}, 0, 1e9}, {{9, 1}, 0, 1e9 + 1}};
  const auto refuses = [&](std::span<const Fix> given, Every every, const char* words) {
    EXPECT_THAT([&] { find_positions(lake, given, every); },
                ::testing::ThrowsMessage<Error>(HasSubstr(words)));
  };
  for (const Every every : {Every{}, {1, 1}, {-1, 0}, {0, NAN}, {INFINITY, 0}})
    refuses(fixes, every, "above 0");
  refuses(fixes, {.length = 1e-8}, "100,000,000");
  refuses(fixes, {.duration = 1e-300}, "100,000,000");
  refuses(std::span(fixes).first(1), {.duration = 1e-9}, "lost in the rounding");
  EXPECT_THAT(find_positions(lake, fixes, {.duration = 2}).warnings.at(0).message,
              HasSubstr("longer than every track"));
  EXPECT_TRUE(find_positions(lake, std::span(fixes).first(1), {.duration = 2}).warnings.empty());
}

TEST(Positions, CountLegsAsProgressAndCanBeStopped) {
  std::vector<Fix> fixes;
  for (int i = 0; i <= 2000; ++i) fixes.push_back({{1 + i % 2 * 8.0, 1 + i / 1e3}, 0, 1.0 * i});
  for (const Every every : {Every{.duration = 0.3}, Every{.length = 17}}) {
    std::vector<std::size_t> told;
    find_positions(lake_and_pond(), fixes, every, {},
                   {1, [&](std::size_t n) { told.push_back(n); }});
    EXPECT_TRUE(std::ranges::is_sorted(told));
    EXPECT_EQ(told.back(), 2000);
    EXPECT_THROW(find_positions(lake_and_pond(), fixes, every, {},
                                {2, [](std::size_t) { throw std::range_error("stop"); }}),
                 std::range_error);
  }
}

/// Many positions between two fixes, each of which must be inside, in their part, and on the way.
std::vector<Position> checked_along(const Domain& domain, Point from, Point to, double tolerance) {
  const double length = domain.distance(from, to).value();
  const std::vector<Fix> fixes{{from}, {to}};
  std::vector<Position> found = find_positions(domain, fixes, {.length = length / 300.5}).positions;
  EXPECT_EQ(found.size(), 301);
  for (const Position& at : found) {
    SCOPED_TRACE(::testing::PrintToString(std::array{at.point.x, at.point.y}));
    EXPECT_TRUE(domain.contains(at.point));
    EXPECT_NEAR(domain.distance(from, at.point).value_or(NAN), at.total, tolerance);
    EXPECT_NEAR(domain.distance(at.point, to).value_or(NAN), length - at.total, tolerance);
    if (::testing::Test::HasFailure()) break;
  }
  return found;
}

TEST(Positions, KeepToTheirSideOfAWallThatIsThinnerThanARounding) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Point foot{5e5, 4e6 + random.uniform(100, 300)};
    const Point tip{5e5 + random.uniform(500, 900), 4e6 + random.uniform(400, 900)};
    const Point other_foot{foot.x, std::nextafter(foot.y, 1e7)};
    const Domain room(
        Ring{{5e5, 4e6}, {501e3, 4e6}, {501e3, 4001e3}, {5e5, 4001e3}, other_foot, tip, foot});
    checked_along(room, foot, other_foot, 1e-3);
  }
}

TEST(Positions, KeepToTheirSideOfAThinWallInDegrees) {
  // The great circles along the wall bow a metre toward the pole, and the wall is 1 cm thick.
  for (const double west : {-10.0, 179.5, 350.0}) {
    for (const double north : {1, -1}) {
      // The wall parts the sea, or leaves a way round, or is an island.
      for (const auto& [start, end] : {std::pair(-1.0, 2.0), {-1, 0.9}, {0.1, 0.9}}) {
        SCOPED_TRACE(::testing::PrintToString(std::array{west, north, start, end}));
        const auto strip = [&](double x0, double y0, double x1, double y1) {
          return std::vector<Polygon>{{{{west + x0, north * y0},
                                        {west + x1, north * y0},
                                        {west + x1, north * y1},
                                        {west + x0, north * y1}}}};
        };
        const std::vector<Polygon> wall = strip(start, 60, end, 60 + 1e-7);
        const Domain sea(strip(0, 59, 1, 61), {.lonlat = true, .close = wall});
        for (const double y : {60 - 1e-5, 60 + 2e-5}) {
          for (const Position& at :
               checked_along(sea, {west + 0.15, north * y}, {west + 0.85, north * y}, 0.01))
            ASSERT_EQ(north * at.point.y <= 60, y < 60) << at.point.x;
        }
      }
    }
  }
}

TEST(Positions, CrossTheAntimeridianAndThePoleInTheLongitudesOfTheFixes) {
  const Domain globe(std::vector<Polygon>{}, {.lonlat = true, .barrier = true});
  for (const Position& at : checked_along(globe, {170, 10}, {-170, 20}, 1e-5))
    ASSERT_TRUE(std::abs(at.point.x) >= 170 && std::abs(at.point.x) <= 180);
  for (const Position& at : checked_along(globe, {170, 10}, {190, 20}, 1e-5))
    ASSERT_TRUE(at.point.x >= 170 && at.point.x <= 190);
  checked_along(globe, {20, 80}, {-160, 85}, 1e-5);
  checked_along(globe, {20, -90}, {30, 90}, 1e-5);
  // Round an island at the pole, which is 11 m or 111 km in radius.
  for (const double shore : {89.9999, 89.0}) {
    const Domain sea(Ring{{-180, 80}, {180, 80}, {180, shore}, {-180, shore}}, {.lonlat = true});
    checked_along(sea, {100, shore}, {-110, shore}, 2);
  }
}

TEST(Positions, FollowTheEllipsoid) {
  const Domain sea(
      Ring{{10, 10}, {30, 10}, {30, 40}, {10, 40}},
      {.lonlat = true, .barrier = true, .extent = {{{-180, -90}, {180, 90}}}, .ellipsoid = true});
  checked_along(sea, {-40, -20}, {-40, 70}, 1e-3);
  // Geodesics to and from a point of the great circle are a little longer than the whole one.
  checked_along(sea, {0, 20}, {40, 35}, 0.1);
  const std::vector<Fix> fixes{{{0, 20}, 0, 0}, {{40, 35}, 0, 1}, {{-140.1, -35}, 0, 2}};
  EXPECT_NEAR(find_positions(sea, fixes, {.duration = 0.25}).positions.back().total,
              find_legs(sea, fixes).legs.back().total, 1e-6);
}

/// Three tracks among a few points, interleaved, with some fixes of one time.
std::vector<Fix> random_fixes(Random& random, const std::vector<Point>& points) {
  std::vector<Fix> fixes(24);
  for (Fix& fix : fixes)
    fix = {random.pick(points), random.integer(0, 2), 1.0 * random.integer(0, 30)};
  return fixes;
}

using Measure = std::function<double(Point, Point)>;

/// Walks each track by `measure`, and holds each position to where that puts it. `is_moot` spares
/// a position all but the test of being inside.
std::size_t check_positions(const Domain& domain, const std::vector<Fix>& fixes, Random& random,
                            const Measure& measure, const std::function<double(double)>& tolerance,
                            const std::function<bool(Point)>& is_moot) {
  const std::vector<Leg> legs = find_legs(domain, fixes).legs;
  double length = 0;
  for (const Leg& leg : legs) length += leg.status == Status::kOk ? leg.distance : 0;
  // Steps must be far longer than the tolerance, or their number would be in doubt.
  const bool by_time = random.chance(0.5) || length < 1e5 * tolerance(length);
  const double step =
      by_time ? random.pick(std::array{0.5, 1.0, 7.0}) : length / random.uniform(5, 100);
  const Every every = by_time ? Every{.duration = step} : Every{.length = step};
  const Positions found = find_positions(domain, fixes, every, {}, {1});
  const Positions again = find_positions(domain, fixes, every, {}, {3});
  EXPECT_TRUE(
      std::ranges::equal(found.positions, again.positions, {}, &Position::point, &Position::point));
  EXPECT_TRUE(std::ranges::equal(legs, found.legs, [&](const Leg& a, const Leg& b) {
    return a.to == b.to && a.status == b.status &&
           !(std::abs(a.total - b.total) >
             1e-9 * a.total + (domain.info().lonlat ? 1e-5 : tolerance(0)));
  }));

  auto next = found.positions.begin();
  for (std::int64_t track = 0; track < 3; ++track) {
    std::vector<Fix> own;
    std::ranges::copy_if(fixes, std::back_inserter(own),
                         [&](const Fix& fix) { return fix.track == track; });
    std::ranges::stable_sort(own, {}, &Fix::time);
    double total = 0;
    double steps = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const Fix& from = own[i > 0 ? i - 1 : 0];
      const double distance = measure(from.point, own[i].point);
      const double before = std::exchange(total, total + (std::isinf(distance) ? 0 : distance));
      for (; steps * step <= (by_time ? own[i].time - own[0].time : total); ++steps) {
        const double time = own[0].time + steps * step;
        const bool has_arrived = by_time ? time == own[i].time : steps == 0;
        if (std::isinf(distance) && !has_arrived) continue;
        if (next == found.positions.end()) return ADD_FAILURE() << "too few positions", 0;
        const Position& at = *next++;
        const double gone = has_arrived ? total - before
                            : by_time   ? distance * (time - from.time) / (own[i].time - from.time)
                                        : steps * step - before;
        const double slack = tolerance(total) * static_cast<double>(i + 2);
        EXPECT_EQ(fixes[at.fix].track, track);
        EXPECT_NEAR(at.total, before + gone, slack);
        EXPECT_TRUE(by_time ? at.time == time : at.time >= from.time && at.time <= own[i].time);
        EXPECT_TRUE(domain.contains(at.point));
        if (has_arrived) {
          EXPECT_EQ(at.point, own[i].point);
        } else if (!is_moot(at.point)) {
          EXPECT_NEAR(measure(from.point, at.point), gone, slack);
          EXPECT_NEAR(measure(at.point, own[i].point), distance - gone, slack);
        }
        if (::testing::Test::HasFailure()) return 0;
      }
    }
  }
  EXPECT_EQ(next, found.positions.end());
  return found.positions.size();
}

/// Most lie on the shore, so that routes run along it.
std::vector<Point> receivers(Stage& scene) {
  std::vector<Point> points = scene.points(Scatter::kEdges, 3);
  for (const Scatter scatter : {Scatter::kVertices, Scatter::kVertices, Scatter::kMixed})
    points.push_back(scene.points(scatter, 1)[0]);
  return points;
}

std::size_t check_against_reference(Stage& scene, const Domain& domain) {
  const Reference& reference = scene.reference();
  return check_positions(
      domain, random_fixes(scene.random(), receivers(scene)), scene.random(),
      [&](Point a, Point b) { return reference.distance(a, b).value_or(NAN); },
      [&](double length) {
        return reference.tolerance(length) + (domain.info().lonlat ? kStray : 0);
      },
      [&](Point p) {
        return scene.is_moot(p) || (domain.info().lonlat && !reference.contains(p));
      });
}

TEST(Positions, AreTheSameWhetherOrNotRunsOfThemAreClearedTogether) {
  const std::vector<Polygon> sea{
      {{{170, 60}, {190, 63}, {190, 70}, {170, 70}}, {{{178, 65}, {183, 66}, {181, 68}}}}};
  const std::vector<Fix> fixes{{{170, 60}},  {{-170, 63}}, {{175, 69}},
                               {{-175, 64}}, {{170, 70}},  {{-170, 70}}};
  const auto points = [&](Use use) {
    const Domain domain(std::make_shared<const Domain::Impl>(sea, DomainOptions{.lonlat = true},
                                                             only(SpeedUp::kOffshoreRuns, use)));
    std::vector<Point> all;
    for (const Position& position : find_positions(domain, fixes, {.length = 500}).positions) {
      EXPECT_TRUE(domain.contains(position.point));
      all.push_back(position.point);
    }
    return all;
  };
  EXPECT_EQ(points(Use::kAlways), points(Use::kNever));
}

TEST(PositionProperties, InThePlane) {
  for_each_seed(200, [](std::uint64_t seed) {
    Scene scene(seed, 60, {.has_holes = seed % 2 == 1});
    Random random(seed);
    const Domain domain = domain_of(scene, any_setting(random));
    return check_on(scene, [&] { return check_against_reference(scene, domain); });
  });
}

TEST(PositionProperties, OnTheGlobe) {
  const Property property = [](Stage& scene, const DomainMaker& make) {
    Random random(1);
    std::size_t checked = 0;
    for (const Domain& domain : domains_of(make, random))
      checked += check_against_reference(scene, domain);
    return checked;
  };
  on_turned_facets(3, property);
}

// The reference knows no edges that are straight in degrees, so here the domain's own distances
// stand in for it. Other tests hold those to it.
TEST(PositionProperties, InDegrees) {
  for_each_seed(100, [](std::uint64_t seed) {
    Random random(seed);
    const Ring shape = seed % 4 < 2 ? random_polygon(random, 30) : comb(random, 5);
    const Transform place{random.pick(std::array{1e-5, 1e-3, 0.03}),
                          random.pick(std::array{0.0, 0.3}),
                          {random.pick(std::array{-20.0, 179.99, 300.0}),
                           random.pick(std::array{-70.0, -0.01, 45.0, 82.0})}};
    Polygon sea = with_islands(random, shape, seed % 2 == 0 ? 0 : 5, false);
    sea.outer = place(sea.outer);
    for (Ring& hole : sea.holes) hole = place(hole);
    const Domain domain(std::vector{sea}, {.lonlat = true});
    std::vector<Point> points;
    while (points.size() < 6) {
      const std::size_t i = 1 + random.index(sea.outer.size() - 1);
      const Point on_shore = between(sea.outer[i - 1], sea.outer[i], random.uniform(0, 1));
      points.push_back(domain.nearest_point({longitude_near(on_shore.x, 0), on_shore.y}));
    }
    return check_positions(
        domain, random_fixes(random, points), random,
        [&](Point a, Point b) { return domain.distance(a, b).value_or(NAN); },
        [&](double) { return std::min(kStray, 1e3 * place.scale); }, [](Point) { return false; });
  });
}

}  // namespace
}  // namespace nearway::testing
