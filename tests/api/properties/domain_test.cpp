#include "nearway/domain.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <vector>

#include "api/properties/judge.h"
#include "nearway/index.h"
#include "support/globe/tiles.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// Applies `check(from, to)` to random pairs of the scene until one fails, and counts them.
template <class Check>
std::size_t check_pairs(Stage& scene, std::size_t count, Check check) {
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

/// Its vertices may be `reach` metres from where the reference has them.
::testing::AssertionResult is_shortest_voyage(const std::vector<Point>& path,
                                              const Reference& reference, Point from, Point to,
                                              double reach) {
  if (path.empty()) return is_distance(INFINITY, reference, from, to);
  if (path.size() < 2 || path.front() != from || reference.length(path.back(), to) > 1e-6) {
    return ::testing::AssertionFailure() << "the path does not join its ends";
  }
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double stretch = reference.length(path[i - 1], path[i]);
    if (stretch > 0.995 * std::numbers::pi * kRadius) {
      return ::testing::AssertionFailure() << "the ends of stretch " << i << " are opposite";
    }
    length += stretch;
  }
  if (!reference.is_nearly_path(path, reach)) {
    return ::testing::AssertionFailure() << "the path leaves the domain";
  }
  // Degrees are rounded at each vertex.
  const double right = reference.distance(from, to).value();
  return std::abs(length - right) <= 1e-6 ? ::testing::AssertionSuccess()
                                          : is_distance(length, reference, from, to);
}

/// Applies `property(scene, domain)` with each speed-up forced off, forced on, and left to its
/// counts.
void for_each_domain(Worlds worlds, int seeds, auto property) {
  worlds(seeds, [&](Stage& scene, const DomainMaker& make) {
    std::size_t checked = 0;
    for (const Domain& domain : domains_of(make, scene.random()))
      checked += property(scene, domain);
    return checked;
  });
}

/// Some lie outside.
std::vector<Point> candidates(Stage& scene, std::size_t count) {
  std::vector<Point> points(count);
  for (Point& point : points) point = scene.candidate(Scatter::kMixed);
  std::erase_if(points, [&](Point point) { return scene.is_moot(point); });
  return points;
}

std::size_t check_distances(Stage& scene, const Domain& domain) {
  return check_pairs(scene, 200, [&](Point from, Point to) {
    if (domain.distance(to, to) != 0.0) {
      return ::testing::AssertionFailure() << "the end is not exactly 0 from itself";
    }
    return is_distance(domain.distance(from, to).value_or(NAN), scene.reference(), from, to);
  });
}

std::size_t check_batches(Stage& scene, const Domain& domain) {
  const std::vector<Point> rows = candidates(scene, 30);
  const std::vector<Point> columns = scene.sites(40);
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
}

/// A tall matrix is measured from its columns, and a symmetric one only above its diagonal.
std::size_t check_matrices(Stage& scene, const Domain& domain) {
  const std::vector<Point> many = candidates(scene, 24);
  const std::vector<Point> few = scene.sites(5);
  for (const std::vector<Point>& columns : {few, many}) {
    const std::vector<double> lengths = domain.distance_matrix(many, columns);
    EXPECT_EQ(lengths.size(), many.size() * columns.size());
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      const Point from = many.at(i / columns.size());
      const Point to = columns[i % columns.size()];
      const auto verdict = is_distance(lengths[i], scene.reference(), from, to);
      EXPECT_TRUE(verdict) << "from " << text_of(from) << " to " << text_of(to);
      if (!verdict) return 0;
    }
  }
  return many.size() * (few.size() + many.size());
}

auto check_voyages(std::size_t count, double reach) {
  return [=](Stage& scene, const Domain& domain) {
    return check_pairs(scene, count, [&](Point from, Point to) {
      return is_shortest_voyage(domain.path(from, to), scene.reference(), from, to, reach);
    });
  };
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

TEST(DomainProperty, MeasuresExactDistances) { for_each_domain(on_charts, 300, check_distances); }

TEST(DomainProperty, FindsShortestPaths) {
  for_each_world(300, [](Scene& scene) {
    std::size_t checked = 0;
    for (const Domain& domain :
         domains_of([&](const Switches& switches) { return domain_of(scene, switches); },
                    scene.random())) {
      checked += check_pairs(scene, 100, [&](Point from, Point to) {
        return is_shortest_path(domain.path(from, to), scene, from, to);
      });
    }
    return checked;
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
  for_each_domain(on_charts, 50, check_batches);
}

TEST(DomainProperty, MeasuresExactMatricesOfAnyShape) {
  for_each_domain(on_charts, 40, check_matrices);
  for_each_domain(on_facets, 8, check_matrices);
}

TEST(DomainProperty, MeasuresExactDistancesOnSmoothShores) {
  for_each_domain(on_smooth_shores, 40, check_distances);
  for_each_domain(on_smooth_shores, 12, check_batches);
  for_each_domain(on_smooth_shores, 12, check_matrices);
}

TEST(GlobeProperty, ContainsItsPoints) {
  const auto check = [](Stage& scene, const DomainMaker& make) {
    const Domain domain = make(all_set_to(Use::kNever));
    const std::vector<Point> points = candidates(scene, 300);
    const auto wrong = std::ranges::find_if(points, [&](Point point) {
      return domain.contains(point) != scene.reference().contains(point);
    });
    EXPECT_TRUE(wrong == points.end()) << text_of(*wrong);
    return points.size();
  };
  on_facets(60, check);
  on_cells_as_drawn(3, check);
}

TEST(GlobeProperty, MeasuresExactDistances) { for_each_domain(on_facets, 50, check_distances); }

TEST(GlobeProperty, MeasuresExactDistancesInBatches) {
  for_each_domain(on_facets, 10, check_batches);
}

TEST(GlobeProperty, FindsShortestPaths) {
  for_each_domain(on_facets, 60, check_voyages(100, 1e-6));
}

TEST(GlobeProperty, MeasuresExactDistancesAmongCells) {
  for_each_domain(on_cells, 2, check_distances);
  for_each_domain(on_cells, 1, check_batches);
}

TEST(GlobeProperty, MeasuresExactDistancesInBelts) {
  for_each_domain(on_belts, 1, check_distances);
}

TEST(GlobeProperty, FindsShortestPathsAmongCells) {
  for_each_domain(on_cells, 2, check_voyages(20, 1e-6));
}

// The reference cannot say which side of a curved coast a point on it is.
TEST(GlobeProperty, LeavesEachSideOfACellByTheSea) {
  for_each_seed(6, [](std::uint64_t seed) {
    Random random(seed);
    std::vector<Polygon> sea;
    for (const Ring& cell : random_cells(random).sea) sea.push_back({cell});
    const Domain domain(sea, {.lonlat = true});
    std::size_t checked = 0;
    for (const auto& [cell, holes] : sea) {
      for (Point a = cell.back(); const Point b : cell) {
        const double t = random.integer(1, 7) / 8.0;
        const Point shore{a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
        const Point afloat{shore.x - 1e-4 * (b.y - a.y), shore.y + 1e-4 * (b.x - a.x)};
        // A coast that all but lies on the antimeridian is moved there.
        const double off_seam = std::abs(std::abs(shore.x) - 180);
        const bool has_moved = off_seam > 0 && off_seam < 1e-6;
        if (!has_moved && std::abs(shore.y) < 90 && (a.x == b.x || a.y == b.y)) {
          EXPECT_NEAR(domain.distance(shore, afloat).value_or(-9),
                      distance_between(ray_at(shore), ray_at(afloat)), 1)
              << "seed " << seed << " at " << text_of(shore);
          ++checked;
        }
        a = b;
      }
    }
    return checked;
  });
}

// These two are for the mesh, which is the same whatever searches share.
TEST(GlobeProperty, MeasuresCellsAsTheyWereDrawn) {
  on_cells_as_drawn(4, [](Stage& scene, const DomainMaker& make) {
    return check_distances(scene, make(all_set_to(Use::kNever)));
  });
}

TEST(GlobeProperty, FindsTheSameWaysHoweverItIsTurned) {
  on_turned_facets(4, [](Stage& scene, const DomainMaker& make) {
    return check_voyages(20, kStray)(scene, make(all_set_to(Use::kNever)));
  });
}

}  // namespace
}  // namespace nearway::testing
