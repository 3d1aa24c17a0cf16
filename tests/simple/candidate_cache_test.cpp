#include <gtest/gtest.h>

#include <memory>
#include <vector>

#include "api/domain_on.h"
#include "nearway/index.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// Small steps along lines between the scene's queries, where those are in the domain.
std::vector<Point> stroll(Scene& scene) {
  std::vector<Point> points = scene.queries(1);
  for (const Point goal : scene.queries(6)) {
    const Point start = points.back();
    for (int step = 1; step <= 40; ++step) {
      const Point point = between(start, goal, step / 40.0);
      if (scene.reference().contains(point) && !scene.is_moot(point)) points.push_back(point);
    }
  }
  return points;
}

TEST(CandidateCache, IsExactForQueriesThatFollowEachOtherClosely) {
  for_each_world(200, [](Scene& scene) -> std::size_t {
    const Domain domain = domain_on(scene.polygons(), scene.surface());
    if (domain.info().parts_with_holes > 0) return 0;
    const Reference& reference = scene.reference();
    const std::vector<Point> sites = scene.sites(1 + scene.random().index(60));
    const std::vector<Reference::Place> places = reference.places(sites);
    const std::vector<Point> queries = stroll(scene);
    const Answers answers = Index(domain, sites).query(queries, {}, {1});
    for (std::size_t i = 0; i < queries.size() && !::testing::Test::HasFailure(); ++i) {
      const std::vector<double> nearest =
          reference.nearest_distances(reference.place(queries[i]), places, 1);
      EXPECT_EQ(answers[i].size(), nearest.size());
      for (const Neighbor& found : answers[i])
        EXPECT_NEAR(found.distance, nearest.at(0), reference.tolerance(nearest.at(0)));
    }
    return queries.size();
  });
}

}  // namespace
}  // namespace nearway::testing
