#include "nearway/domain.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "nearway/index.h"
#include "properties/judge.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// Applies `check(from, to)` to random pairs of the scene until one fails, and counts them.
template <class Check>
std::size_t check_pairs(Scene& scene, std::size_t count, Check check) {
  const std::vector<Point> from = scene.queries(count);
  const std::vector<Point> to = scene.sites(count);
  for (std::size_t i = 0; i < count; ++i) {
    const ::testing::AssertionResult verdict = check(from[i], to[i]);
    EXPECT_TRUE(verdict) << "from " << text_of(from[i]) << " to " << text_of(to[i]);
    if (!verdict) return i;
  }
  return count;
}

/// NaN stands for no distance, as in a batch.
::testing::AssertionResult is_distance(double given, const Reference& reference, Point from,
                                       Point to) {
  const std::optional<double> right = reference.distance(from, to);
  if (right ? (std::isinf(*right) ? given == *right
                                  : std::abs(given - *right) <= reference.tolerance(*right))
            : std::isnan(given)) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "length " << given << ", not " << right.value_or(NAN);
}

::testing::AssertionResult is_shortest_path(const std::vector<Point>& path, const Scene& scene,
                                            Point from, Point to) {
  if (path.empty()) return is_distance(INFINITY, scene.reference(), from, to);
  if (path.size() < 2 || path.front() != from || path.back() != to) {
    return ::testing::AssertionFailure() << "the path does not join its ends";
  }
  if (!scene.reference().is_path(path)) {
    return ::testing::AssertionFailure() << "the path leaves the domain";
  }
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (i + 1 < path.size() && std::ranges::count(scene.vertices(), path[i]) == 0) {
      return ::testing::AssertionFailure() << text_of(path[i]) << " is not a corner";
    }
    length += scene.reference().length(path[i - 1], path[i]);
  }
  return is_distance(length, scene.reference(), from, to);
}

/// Some lie outside.
std::vector<Point> candidates(Scene& scene, std::size_t count) {
  std::vector<Point> points(count);
  for (Point& point : points) point = scene.candidate(Scatter::kMixed);
  std::erase_if(points, [&](Point point) { return scene.reference().is_contact(point); });
  return points;
}

TEST(DomainProperty, ContainsExactlyItsPoints) {
  for_each_world(300, [](Scene& scene) {
    const Domain domain = domain_of(scene);
    std::vector<Point> points = candidates(scene, 300);
    points.insert(points.end(), scene.vertices().begin(), scene.vertices().end());
    const auto wrong = std::ranges::find_if(points, [&](Point point) {
      return domain.contains(point) != scene.reference().contains(point);
    });
    EXPECT_TRUE(wrong == points.end()) << text_of(*wrong);
    return points.size();
  });
}

TEST(DomainProperty, SnapsToTheNearestPointInside) {
  for_each_world(200, [](Scene& scene) {
    const Domain domain = domain_of(scene);
    const std::vector<Point> points = candidates(scene, 100);
    const std::vector<Point> shore = scene.points(Scatter::kEdges, 200);
    for (const Point point : points) {
      const Point snapped = domain.nearest_point(point);
      EXPECT_TRUE(scene.reference().contains(snapped)) << text_of(point);
      const double moved = straight_distance(point, snapped);
      for (const Point other : shore) {
        const double way = straight_distance(point, other);
        if (moved > way + 1e-7)
          ADD_FAILURE() << text_of(point) << " is nearer to " << text_of(other);
      }
    }
    return points.size();
  });
}

TEST(DomainProperty, MeasuresExactDistances) {
  for_each_world(300, [](Scene& scene) {
    const Domain domain = domain_of(scene);
    return check_pairs(scene, 200, [&](Point from, Point to) {
      if (domain.distance(to, to) != 0.0) {
        return ::testing::AssertionFailure() << "the end is not exactly 0 from itself";
      }
      return is_distance(domain.distance(from, to).value_or(NAN), scene.reference(), from, to);
    });
  });
}

TEST(DomainProperty, FindsShortestPaths) {
  for_each_world(300, [](Scene& scene) {
    const Domain domain = domain_of(scene);
    return check_pairs(scene, 100, [&](Point from, Point to) {
      return is_shortest_path(domain.path(from, to), scene, from, to);
    });
  });
}

TEST(DomainProperty, RoutesToSitesAreShortestPaths) {
  for_each_world(50, [](Scene& scene) {
    Index index{domain_of(scene)};
    return check_pairs(scene, 50, [&](Point from, Point to) {
      return is_shortest_path(index.route(from, index.insert(to)), scene, from, to);
    });
  });
}

TEST(DomainProperty, MeasuresExactDistancesInBatches) {
  for_each_world(50, [](Scene& scene) -> std::size_t {
    const Domain domain = domain_of(scene);
    const std::vector<Point> rows = candidates(scene, 30);
    const std::vector<Point> columns = scene.sites(20);
    std::vector<Point> from;
    std::vector<Point> to;
    for (const Point row : rows) {
      from.insert(from.end(), columns.size(), row);
      to.insert(to.end(), columns.begin(), columns.end());
    }
    for (const std::vector<double>& lengths :
         {domain.distances(to, from), domain.distance_matrix(rows, columns)}) {
      EXPECT_EQ(lengths.size(), from.size());
      for (std::size_t i = 0; i < lengths.size(); ++i) {
        const auto verdict = is_distance(lengths[i], scene.reference(), from.at(i), to.at(i));
        EXPECT_TRUE(verdict) << "from " << text_of(from[i]) << " to " << text_of(to[i]);
        if (!verdict) return 0;
      }
    }
    return from.size();
  });
}

}  // namespace
}  // namespace nearway::testing
