#include "nearway/shapes.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "geometry/lonlat.h"
#include "geometry/point.h"
#include "nearway/domain.h"

namespace nearway {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Domain channel_along(const Line& line, double width, bool lonlat) {
  return Domain(widen({.lines = {line}}, width, lonlat), {.lonlat = lonlat});
}

double distance_to_line(Point point, const Line& line) {
  double nearest = INFINITY;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point gap =
        point - between(line[i - 1], line[i], nearest_fraction(point, line[i - 1], line[i]));
    nearest = std::min(nearest, std::hypot(gap.x, gap.y));
  }
  return nearest;
}

TEST(Widen, CoversWhatIsWithinHalfTheWidth) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> step(-2, 2);
    // Whole steps make a line stop, turn back and run along itself.
    const auto next = [&] { return seed % 2 == 0 ? std::round(step(random)) : step(random); };
    Line line{{0, 0}};
    while (line.size() < 2 + 2 * seed) line.push_back(line.back() + Point{next(), next()});
    const double radius = 0.1 * std::pow(4, seed % 4);
    const Domain channel = channel_along(line, 2 * radius, false);
    ASSERT_EQ(channel.info().parts, 1) << seed;
    ASSERT_THAT(channel.info().repairs, ::testing::IsEmpty()) << seed;
    for (std::size_t i = 0; i < 500; ++i) {
      const Point point = line[i % line.size()] + radius * Point{step(random), step(random)};
      const double share = distance_to_line(point, line) / radius;
      if (share > 0.98 && share < 1.000001) continue;
      ASSERT_EQ(channel.contains(point), share < 1) << seed;
    }
  }
}

TEST(Widen, ADenseLineMayBeVeryWide) {
  Line line;
  for (double i = 0; i < 2000; ++i) line.push_back({i, std::sin(i)});
  EXPECT_NEAR(channel_along(line, 1000, false).info().area, 2e6 + std::numbers::pi * 25e4, 3e4);
}

TEST(Widen, KeepsItsWidthInMetresAtEveryLatitude) {
  const Domain channel = channel_along({{10, -60}, {10, 89}}, 1000, true);
  for (const double latitude : {-59.0, 0.0, 33.3, 71.0, 88.7}) {
    const double half = 500 / (kEarthRadius * kDegree * std::cos(latitude * kDegree));
    EXPECT_TRUE(channel.contains({10 + 0.99 * half, latitude})) << latitude;
    EXPECT_FALSE(channel.contains({10 - 1.01 * half, latitude})) << latitude;
  }
}

TEST(Widen, CrossesTheAntimeridianAndThePole) {
  for (const Line& line :
       {Line{{179, 0}, {-179, 0}}, Line{{179, 0}, {180, 0}, {-180, 0}, {-179, 0}},
        Line{{0, 89}, {0, 90}, {180, 90}, {180, 89}}}) {
    const Domain channel = channel_along(line, 100, true);
    EXPECT_NEAR(channel.distance(line.front(), line.back()).value(), 222'390.16, 0.1);
    EXPECT_NEAR(channel.info().area, 222'390 * 100, 5e4);
  }
}

TEST(Widen, AWholeTurnIsAParallel) {
  const std::vector<Polygon> wall = widen({.lines = {{{-180, 66}, {180, 66}}}}, {}, true);
  const Domain globe(Ring(), {.lonlat = true, .barrier = true, .close = wall});
  EXPECT_EQ(globe.distance({0, 65}, {0, 67}), INFINITY);
}

TEST(Widen, RefusesWhatIsUnsound) {
  const auto widening = [](const Line& line, double width, bool lonlat) {
    return [=] { widen({.lines = {line}}, width, lonlat); };
  };
  for (const double width : std::vector<double>{0, -1, NAN, INFINITY, 1e-9}) {
    EXPECT_THAT(widening({{5e6, 0}, {5e6, 1}}, width, false),
                ThrowsMessage<Error>(HasSubstr("width")));
  }
  EXPECT_THAT(widening({{0, 0}, {1, 1}}, 0.01, true), ThrowsMessage<Error>(HasSubstr("least 1 m")));
  EXPECT_THAT(widening({{0, 0}, {1, 95}}, 9, true), ThrowsMessage<Error>(HasSubstr("(1, 95)")));
  EXPECT_THAT(widening({{0, 0}, {NAN, 1}}, 9, false),
              ThrowsMessage<Error>(HasSubstr("not finite")));
}

TEST(TransformShapes, LongEdgesKeepTheirCourse) {
  const Shapes bent = transform_shapes({.lines = {{{179, 0}, {-179, 0}}}}, true, [](Line points) {
    for (Point& point : points) point = {point.x - 180, std::pow(point.x - 180, 2)};
    return points;
  });
  EXPECT_LT(distance_to_line({0, 0}, bent.lines.at(0)), 1e-4);
  EXPECT_EQ(bent.lines[0].back(), (Point{1, 1}));
}

}  // namespace
}  // namespace nearway
