#include "simple/voronoi/envelope.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "simple/voronoi/across.h"

namespace nearway::testing {
namespace {

// Two sites lie close beside a long diagonal, and are equally far from its right end once that is
// rounded. Only an exact comparison orders them, and a third site, which ties with both, must not
// come between.
TEST(Envelope, KeepsASiteWhoseLeadAtTheEndIsLostInRounding) {
  const Prepared prepared(Ring{{0, 0}, {10, -12}, {10.5, 0}, {10, 12}});
  std::size_t checked = 0;
  for (const SubpolygonId near : {SubpolygonId{1}, SubpolygonId{2}}) {
    const Diagonal<Plane> diagonal(prepared.polygon, near);
    if (diagonal.end(kRight) != Point{0, 0}) continue;
    ASSERT_EQ(diagonal.end(kLeft), (Point{10.5, 0}));
    const double side = diagonal.height({0, 1}) < 0 ? 1 : -1;
    const Point low{5, side * 1e-12};
    const Point high{5, side * 1e-8};
    const Point ahead{std::nextafter(5.0, 6.0), side * 1e-9};
    std::vector<Point> points{low, high, ahead, {4, side * 3}};
    const auto by_place = [](Point a, Point b) {
      return std::pair(a.x, a.y) < std::pair(b.x, b.y);
    };
    std::ranges::sort(points, by_place);
    do {
      const Across across(prepared, near, points);
      ASSERT_EQ(across.sites().size(), points.size());
      std::vector<Point> appearing;
      const Envelope<Plane> envelope(across.diagonal(), across.sites());
      for (const FunnelledSite& site : envelope.sites()) appearing.push_back(across.point(site));
      EXPECT_EQ(appearing, (std::vector{low, ahead}));
      ++checked;
    } while (std::ranges::next_permutation(points, by_place).found);
  }
  EXPECT_EQ(checked, 24);
}

// It is 1e-8 nearer than its twin to the diagonal's middle, but at the ends of their stretch its
// lead over the other sites is lost in rounding.
TEST(Envelope, AdmitsASiteThatDisplacesItsNearTwin) {
  const Prepared prepared(Ring{{0, 0}, {10, -12}, {10.5, 0}, {10, 12}});
  for (const SubpolygonId near : {SubpolygonId{1}, SubpolygonId{2}}) {
    const double side = Diagonal<Plane>(prepared.polygon, near).height({0, 1}) < 0 ? 1 : -1;
    for (int i = 1; i <= 20; ++i) {
      const std::vector<Point> points{
          {2, side * i / 10}, {8, side * i / 13}, {5, side * 1e-8}, {5, side * 1e-12}};
      const Across across(prepared, near, points);
      ASSERT_EQ(across.sites().size(), 4);
      const std::span<const FunnelledSite> sites = across.sites();
      EXPECT_TRUE(Envelope<Plane>(across.diagonal(), sites.first(3)).admits(sites[3].funnel)) << i;
    }
  }
}

}  // namespace
}  // namespace nearway::testing
