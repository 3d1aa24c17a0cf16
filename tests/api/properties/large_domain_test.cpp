// Domains so large that threads share their building. The reference could not solve them, so it
// is given the same shape without the vertices that lie along straight edges.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "nearway/index.h"
#include "support/reference.h"
#include "support/shapes.h"

namespace nearway::testing {
namespace {

std::vector<Polygon> in_fine_pieces(std::vector<Polygon> polygons) {
  for (Polygon& polygon : polygons) {
    polygon.outer = subdivided(polygon.outer, 128);
    for (Ring& hole : polygon.holes) hole = subdivided(hole, 128);
  }
  return polygons;
}

std::vector<Point> points_west_of(double east, const Reference& reference, Random& random,
                                  std::size_t count) {
  std::vector<Point> points;
  while (points.size() < count) {
    const Point point = {random.uniform(-60, east), random.uniform(-60, 60)};
    if (reference.contains(point)) points.push_back(point);
  }
  return points;
}

void check_on_one_thread_and_two(const std::vector<Polygon>& shape, Random& random) {
  const Reference reference(shape);
  const std::vector<Point> sites = points_west_of(4, reference, random, 5000);
  const std::vector<Point> queries = points_west_of(60, reference, random, 5000);
  const std::vector<Reference::Place> places = reference.places(sites);
  const std::array domains = {Domain(in_fine_pieces(shape), {.threads = 1}),
                              Domain(in_fine_pieces(shape), {.threads = 2})};
  ASSERT_GT(domains[0].info().vertices, 9000);
  for (const bool shortcut : {false, true}) {
    const Index one(domains[0], sites, {.shortcut = shortcut, .threads = 1});
    const Index two(domains[1], sites, {.shortcut = shortcut, .threads = 2});
    for (const std::size_t k : {1, 3}) {
      SCOPED_TRACE(::testing::Message() << "k " << k << ", shortcut " << shortcut);
      const auto asked = std::span(queries).first(k == 1 ? queries.size() : 100);
      const Answers alone = one.query(asked, {k}, {.threads = 1});
      const Answers shared = two.query(asked, {k}, {.threads = 2});
      for (std::size_t i = 0; i < asked.size(); ++i)
        ASSERT_TRUE(std::ranges::equal(alone[i], shared[i])) << "query " << i;
      for (std::size_t i = 0; i < 60; ++i) {
        const auto right = reference.nearest_distances(reference.place(asked[i]), places, k);
        ASSERT_EQ(shared[i].size(), right.size());
        for (std::size_t rank = 0; rank < right.size(); ++rank)
          ASSERT_NEAR(shared[i][rank].distance, right[rank], reference.tolerance(right[rank]));
      }
    }
  }
}

TEST(LargeDomain, IsExactAndTheSameOnAnyThreads) {
  Random random(1);
  check_on_one_thread_and_two({{square_spiral(40)}}, random);
}

TEST(LargeDomain, IsExactAndTheSameOnAnyThreadsWithHolesAndParts) {
  Random random(2);
  check_on_one_thread_and_two(random_mask(random, 12), random);
}

}  // namespace
}  // namespace nearway::testing
