// A clearance, against the distance to every edge of the shore.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "api/degrees.h"
#include "api/samples.h"
#include "nearway/grid.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

using Edges = std::vector<std::array<Point, 2>>;

Point part_way(Point a, Point b, double t) {
  return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

Edges edges_of(const std::vector<Polygon>& polygons) {
  Edges edges;
  for (const Polygon& polygon : polygons) {
    std::vector<Ring> rings = polygon.holes;
    rings.push_back(polygon.outer);
    for (const Ring& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i)
        edges.push_back({ring[i], ring[(i + 1) % ring.size()]});
    }
  }
  return edges;
}

/// The distance to the nearest edge, by a ternary search along each that may be it. In degrees, the
/// edges must be short enough for that.
double gap_to(const Domain& domain, const Edges& shore, Point point) {
  double gap = INFINITY;
  for (const auto& [a, b] : shore) gap = std::min(gap, domain.straight_distance(point, a));
  for (const auto& edge : shore) {
    const auto at = [&](double t) {
      return domain.straight_distance(point, part_way(edge[0], edge[1], t));
    };
    if (at(0) > gap + 1.1 * domain.straight_distance(edge[0], edge[1])) continue;
    double low = 0;
    for (double width = 1; width > 1e-9; width *= 2.0 / 3) {
      if (at(low + width / 3) > at(low + 2 * width / 3)) low += width / 3;
    }
    gap = std::min(gap, at(low));
  }
  return gap;
}

/// Holds a domain against the same without a clearance. `slack` is how far an edge may stray.
struct Clearing {
  Domain plain;
  Domain clear;
  Edges shore;
  double clearance;
  double slack = 0;

  void check_point(Point point) const {
    const double gap = gap_to(plain, shore, point);
    if (plain.contains(point) && gap > 1.001 * clearance + slack) {
      ASSERT_TRUE(clear.contains(point)) << point.x << " " << point.y << ": " << gap;
    } else if (!plain.contains(point) || gap < 0.99 * clearance - slack) {
      ASSERT_FALSE(clear.contains(point)) << point.x << " " << point.y << ": " << gap;
    }
  }

  /// Checks points anywhere in the box, points on either side of the new border, and routes.
  std::size_t check(Random& random, Extent box) const {
    const Edges border = edges_of(clear.outline());
    const double step = clearance / 50 / (plain.info().lonlat ? 111e3 : 1);
    std::vector<Point> inside;
    for (int i = 0; i < 60; ++i) {
      const Point point{random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
      const auto& [a, b] = border[random.index(border.size())];
      const Point on = part_way(a, b, random.uniform(0, 1));
      const Point near{on.x + random.uniform(-step, step),
                       std::clamp(on.y + random.uniform(-step, step), box.min.y, box.max.y)};
      for (const Point own : {point, on, near}) check_point(own);
      inside.push_back(clear.nearest_point(point));
    }
    for (std::size_t i = 0; i < 8; ++i) check_route(inside[i], inside[i + 8], random);
    return inside.size();
  }

  void check_route(Point from, Point to, Random& random) const {
    const std::vector<Point> path = clear.path(from, to);
    if (path.empty()) return;
    ASSERT_GE(*clear.distance(from, to), *plain.distance(from, to) * (1 - 1e-9) - 10 * slack);
    for (std::size_t i = 1; i < path.size(); i += 1 + path.size() / 8) {
      const double t = random.uniform(0, 1);
      const Point on = plain.info().lonlat ? along_great_circle(path[i - 1], path[i], t)
                                           : part_way(path[i - 1], path[i], t);
      for (const Point point : {path[i], on})
        ASSERT_GE(gap_to(plain, shore, point), 0.99 * clearance - slack);
    }
  }

  static Point along_great_circle(Point a, Point b, double t) {
    constexpr double kRadians = std::numbers::pi / 180;
    std::array<double, 3> sum{};
    for (const auto& [end, weight] : {std::pair(a, 1 - t), {b, t}}) {
      sum[0] += weight * std::cos(end.y * kRadians) * std::cos(end.x * kRadians);
      sum[1] += weight * std::cos(end.y * kRadians) * std::sin(end.x * kRadians);
      sum[2] += weight * std::sin(end.y * kRadians);
    }
    return {std::atan2(sum[1], sum[0]) / kRadians,
            std::atan2(sum[2], std::hypot(sum[0], sum[1])) / kRadians};
  }
};

/// Builds both domains and checks them. If the clearance leaves nothing, no point may be clear.
std::size_t check_clearance(const std::vector<Polygon>& polygons, DomainOptions options,
                            const Edges& shore, Extent box, Random& random) {
  const double clearance = std::exchange(options.clearance, 0);
  const Domain plain(polygons, options);
  options.clearance = clearance;
  std::optional<Domain> clear;
  try {
    clear.emplace(polygons, options);
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), HasSubstr("no area that is as far from the shore"));
    for (int i = 0; i < 100; ++i) {
      const Point point{random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
      EXPECT_FALSE(plain.contains(point) && gap_to(plain, shore, point) > 1.001 * clearance);
    }
    return 0;
  }
  return Clearing{plain, *clear, shore, clearance, options.lonlat ? 1.5 : 1e-6 * clearance}.check(
      random, box);
}

Extent box_round(const Edges& edges) {
  Extent box{edges[0][0], edges[0][0]};
  for (const auto& [point, next] : edges) {
    box = {{std::min(box.min.x, point.x), std::min(box.min.y, point.y)},
           {std::max(box.max.x, point.x), std::max(box.max.y, point.y)}};
  }
  return box;
}

TEST(Clearance, FollowsTheDistanceToTheShoreInThePlane) {
  for_each_seed(150, [](std::uint64_t seed) {
    Scene scene(seed, 60, {.has_holes = seed % 2 == 1, .is_smooth = seed % 10 == 1});
    Random random(seed);
    const Edges shore = edges_of(Domain(scene.polygons()).outline());
    const Extent box = box_round(shore);
    const double width = box.max.x - box.min.x;
    if (width < 1e-7 * (std::abs(box.min.x) + std::abs(box.min.y))) return std::size_t{0};
    DomainOptions options{.barrier = seed % 3 == 0,
                          .clearance = width * std::pow(10, random.uniform(-3, -1))};
    const Extent half{box.min, {box.min.x + 0.6137 * width, box.max.y}};
    const Extent wider{{half.min.x - width, half.min.y - width}, {half.max.x, half.max.y + width}};
    if (options.barrier || seed % 5 == 0) options.extent = wider;
    if (options.barrier) options.clearance *= random.pick(std::array{1, 5});
    return check_clearance(scene.polygons(), options, shore, options.extent.value_or(box), random);
  });
}

// Here the buffers of opposite shores just touch, and many sides lie on one line.
TEST(Clearance, OfWholeAndHalfCellsFollowsTheDistanceToTheShore) {
  for_each_seed(60, [](std::uint64_t seed) {
    Random random(seed);
    const std::vector<Polygon> cells = random_mask(random, 12);
    Edges shore = edges_of(Domain(cells).outline());
    // The extent's west side lies beyond the mask, on its border, or on the sides of its cells.
    // Only on the border of a mask that is the domain is it no shore.
    const double west = std::array{-5, 0, 3}[seed % 3];
    std::erase_if(shore, [&](const auto& edge) {
      return seed % 6 == 1 && edge[0].x == west && edge[1].x == west;
    });
    const double clearance = random.pick(std::array{0.25, 0.5, 1.0, 2.0, std::sqrt(0.5)});
    const Extent box{{west, -5}, {17, 17}};
    return check_clearance(cells, {.barrier = seed % 2 == 0, .extent = box, .clearance = clearance},
                           shore, box, random);
  });
}

TEST(Clearance, FollowsTheDistanceToTheShoreRoundTheGlobe) {
  constexpr std::size_t kColumns = 12;
  constexpr std::size_t kRows = 6;
  for_each_seed(16, [](std::uint64_t seed) {
    Random random(seed);
    const double west = random.pick(std::array{-180, 0, -165});
    const Grid grid(kColumns, kRows, {{west, 90}, {30, 0}, {0, -30}}, true);
    std::vector<std::uint8_t> mask(grid.size());
    for (std::uint8_t& cell : mask) cell = random.chance(0.75) ? 1 : 0;
    Edges shore;
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      const auto [x, y] = grid.centre(cell);
      if (mask[cell] != mask[cell - cell % kColumns + (cell + 1) % kColumns])
        shore.push_back({{{x + 15, y - 15}, {x + 15, y + 15}}});
      if (cell + kColumns < grid.size() && mask[cell] != mask[cell + kColumns])
        shore.push_back({{{x - 15, y - 15}, {x + 15, y - 15}}});
    }
    const double clearance = random.pick(std::array{30e3, 370e3, 1000e3});
    return check_clearance(grid.outline(mask),
                           {.lonlat = true, .barrier = seed % 4 == 0, .clearance = clearance},
                           shore, {{-180, -90}, {180, 90}}, random);
  });
}

TEST(Clearance, FollowsTheDistanceToAnIslandAnywhereOnEarth) {
  for_each_seed(40, [](std::uint64_t seed) {
    Random random(seed);
    const Point centre{random.pick(std::array{180.0, 0.0, -73.3}),
                       random.pick(std::array{0.0, 45.0, -70.0, 88.0})};
    const double scale = std::pow(10, random.uniform(-4, -2));
    const std::vector<Polygon> island{{Transform{scale, 0, centre}(star(random, 30))}};
    const Edges shore = edges_of(island);
    const Extent box = box_round(shore);
    const double clearance = 111e3 * (box.max.y - box.min.y) * random.uniform(0.01, 0.3);
    const Extent wider{part_way(box.min, box.max, -0.5), part_way(box.min, box.max, 1.1)};
    return check_clearance(
        island, {.lonlat = true, .barrier = seed % 2 == 0, .extent = wider, .clearance = clearance},
        shore, wider, random);
  });
}

TEST(Clearance, LeadsRoundACornerInAnArc) {
  const Domain sea(std::vector<Polygon>{{box(-1, -100, 1, 0)}}, {.barrier = true, .clearance = 10});
  const double exact = 2 + 2 * 50 + 10 * std::numbers::pi;
  const double distance = sea.distance({-11, -50}, {11, -50}).value();
  EXPECT_LT(distance, exact);
  EXPECT_GT(distance, exact - 0.01 * 10 * std::numbers::pi);
  EXPECT_EQ(sea.nearest_point({2, -50}), (Point{11, -50}));
}

TEST(Clearance, IsNotKeptFromTheEdgeOfAnExtentButFromLandBeyondIt) {
  const std::vector<Polygon> sheet{{{{0, 0}, {10, 0}, {0, 10}}}};
  const std::vector<Polygon> sea{{box(-50, -50, 50, 50), {box(-3, 2, -0.5, 3)}}};
  for (const bool lonlat : {false, true}) {
    const double clearance = lonlat ? 111e3 : 1;
    const Domain in_box(
        sea, {.lonlat = lonlat, .extent = Extent{{0, 0}, {9, 9}}, .clearance = clearance});
    const Domain in_sheet(sea, {.lonlat = lonlat, .clip = sheet, .clearance = clearance});
    for (const Domain& domain : {in_box, in_sheet}) {
      EXPECT_TRUE(domain.contains({0, 0}) && domain.contains({5, 5}) &&
                  domain.contains({0.6, 2.5}));
      EXPECT_FALSE(domain.contains({0.4, 2.5}));
    }
    // A map that was cut to its extent.
    const Domain cut(sheet, {.lonlat = lonlat, .clip = sheet, .clearance = clearance});
    EXPECT_EQ(cut.info().area, Domain(sheet, {.lonlat = lonlat}).info().area);
    const Domain half_cut(
        box(0, 0, 9, 9),
        {.lonlat = lonlat, .extent = Extent{{0, -5}, {20, 5}}, .clearance = clearance});
    EXPECT_TRUE(half_cut.contains({0, 5}));
    EXPECT_FALSE(half_cut.contains({0, 0.5}) || half_cut.contains({8.5, 5}));
  }
}

TEST(Clearance, IsKeptFromAShoreThatMerelyLiesInLineWithTheExtent) {
  const std::vector<Polygon> bent{{{{-5, 0}, {0, 0}, {2, -3}, {12, -3}, {12, 12}, {-5, 12}}}};
  EXPECT_FALSE(Domain(box(0, 0, 10, 10), {.clip = bent, .clearance = 1}).contains({5, 0.01}));
  const std::vector<Polygon> sea{{box(-5, -5, 25, 15), {box(10, 3, 14, 7)}}};
  const std::vector<Polygon> sheets{{box(0, 0, 10, 10)}, {box(10, 0, 20, 10)}};
  EXPECT_FALSE(Domain(sea, {.clip = sheets, .clearance = 1}).contains({9.99, 5}));
  const std::vector<Polygon> ice{{box(-9, 10, 30, 20)}};
  EXPECT_FALSE(Domain(sea, {.extent = Extent{{0, 0}, {9, 10}}, .close = ice, .clearance = 1})
                   .contains({5, 9.99}));
}

TEST(Clearance, IsKeptFromAShoreOnTheAntimeridian) {
  const Domain sea(box(170, 0, 180, 10), {.lonlat = true, .clearance = 111e3});
  EXPECT_TRUE(sea.contains({178.9, 5}));
  EXPECT_FALSE(sea.contains({179.1, 5}));
}

TEST(Clearance, ComesAfterClosingAndFillingAndBeforeParts) {
  const std::vector<Polygon> lake{
      {box(0, 0, 30, 10), {box(5, 5, 5.1, 5.1), box(3, 0.9, 3.1, 1.1)}}};
  const std::vector<Polygon> dam{{box(20, 0, 21, 8.5)}};
  const Domain clear(lake, {.fill_holes = 1, .close = dam, .parts = 1, .clearance = 1});
  EXPECT_TRUE(clear.contains({5.05, 5.05}) && clear.contains({3.05, 1.05}));
  EXPECT_FALSE(clear.contains({19.5, 5}) || clear.contains({25, 5}));
}

TEST(Clearance, KeepsWhatTheOutlineHadToReport) {
  const Domain bow_tie(Ring{{0, 0}, {10, 10}, {10, 0}, {0, 10}}, {.clearance = 1});
  EXPECT_EQ(bow_tie.info().repairs.size(), 1);
  EXPECT_FALSE(bow_tie.info().extent);
}

TEST(Clearance, MustBeSound) {
  const auto with = [](double clearance, bool lonlat = false) {
    return [=] { Domain(box(0, 0, 60, 60), {.lonlat = lonlat, .clearance = clearance}); };
  };
  for (const double unsound : {-1.0, std::nan(""), HUGE_VAL})
    EXPECT_THAT(with(unsound), refuses("must be a length"));
  EXPECT_THAT(with(30), refuses("no area that is as far"));
  EXPECT_THAT(with(1e-12), refuses("too small"));
  EXPECT_THAT(with(1001e3, true), refuses("up to 1000 km"));
}

}  // namespace
}  // namespace nearway::testing
