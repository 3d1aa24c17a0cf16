// The dynamic map among many sites, which the property tests' scenes are too small to have: its
// answers against the reference's.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "geometry/point.h"
#include "holes/dynamic_map/square.h"
#include "nearway/index.h"
#include "support/reference.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// The same index on one thread and on two, and its sites as the reference knows them.
class Trial {
 public:
  Trial(const Square& square, const std::vector<Point>& sites, bool shortcut)
      : reference_(square.reference()),
        one_(square.domain(), sites, {.shortcut = shortcut, .threads = 1}),
        two_(square.domain(), sites, {.shortcut = shortcut, .threads = 2}) {
    for (const Point site : sites) live_.emplace(std::ssize(live_), reference_.place(site));
  }

  void insert(Point site) {
    two_.insert(site);
    live_.emplace(one_.insert(site), reference_.place(site));
  }

  /// The first live site from that id on. Returns where it was.
  Point remove(SiteId from) {
    const auto next = live_.lower_bound(from);
    const SiteId id = (next == live_.end() ? live_.begin() : next)->first;
    const Point point = one_.site(id);
    one_.remove(id);
    two_.remove(id);
    live_.erase(id);
    return point;
  }

  [[nodiscard]] SiteId nearest(Point query) const {
    std::ignore = two_.nearest(query);
    return one_.nearest(query).value_or(Neighbor{}).site;
  }

  void check(const std::vector<Point>& queries) const {
    const Answers answers = one_.query(queries, {}, {.threads = 1});
    const Answers shared = two_.query(queries, {}, {.threads = 2});
    std::vector<Reference::Place> places;
    for (const auto& [id, place] : live_) places.push_back(place);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const Reference::Place query = reference_.place(queries[i]);
      const double nearest = reference_.nearest_distances(query, places, 1).at(0);
      ASSERT_EQ(answers[i].size(), 1);
      const Neighbor found = answers[i][0];
      ASSERT_EQ(found, shared[i][0]);
      ASSERT_NEAR(found.distance, nearest, reference_.tolerance(nearest));
      ASSERT_TRUE(live_.contains(found.site));
      ASSERT_NEAR(reference_.between(query, live_.at(found.site)), nearest,
                  reference_.tolerance(nearest));
    }
  }

  /// The reference is too slow for enough queries to find a thin gap, but a new index is not.
  void check_against_new_index(const std::vector<Point>& queries) const {
    const Index fresh(one_.domain(), one_.snapshot().sites, {.shortcut = false, .threads = 1});
    const Answers expected = fresh.query(queries, {}, {.threads = 1});
    const Answers answers = one_.query(queries, {}, {.threads = 1});
    std::ignore = two_.query(queries, {}, {.threads = 2});
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const double nearest = expected[i][0].distance;
      ASSERT_EQ(answers[i].size(), 1);
      ASSERT_NEAR(answers[i][0].distance, nearest, reference_.tolerance(nearest));
    }
  }

 private:
  const Reference& reference_;
  Index one_;
  Index two_;
  std::map<SiteId, Reference::Place> live_;
};

void check_history(Formation formation, Surface surface, std::uint64_t seed) {
  Random random(seed);
  const Point corner = seed < kHoleCorners.size()
                           ? kHoleCorners[seed]
                           : Point{random.uniform(-600, 600), random.uniform(-600, 600)};
  const Square square(square_with_holes(corner, seed % 3 == 1 ? 4 : 1), surface);
  std::vector<Point> sites;
  std::vector<Point> absent;
  for (const Point site : square.sites(formation, 2000)) {
    (random.chance(0.2) ? absent : sites).push_back(site);
  }
  std::vector<Point> everywhere(4000);
  for (Point& point : everywhere) point = square.near({}, random.chance(0.5) ? 100 : 1000, random);
  Trial trial(square, sites, seed % 2 == 1);
  for (int round = 0; round < 12 && !::testing::Test::HasFailure(); ++round) {
    SCOPED_TRACE(::testing::Message() << "seed " << seed << ", round " << round);
    std::vector<Point> queries;
    for (const double spread : {0.0, 1e-6, 1.0, 1.0, 100.0, 1000.0, 1000.0}) {
      queries.push_back(square.near({}, spread, random));
    }
    // A query's own site is deleted, which shows any gap that is left where the query is.
    for (const Point query : queries) {
      if (random.chance(0.7)) absent.push_back(trial.remove(trial.nearest(query)));
    }
    trial.check(queries);
    for (int i = 0; i < 20; ++i) {
      absent.push_back(trial.remove(trial.nearest(random.pick(std::span(everywhere)))));
    }
    const SiteId first = round % 2 == 0 ? 0 : random.integer(0, 1500);
    for (int i = random.integer(0, round % 6 == 5 ? 200 : 5); i > 0; --i) {
      absent.push_back(trial.remove(first));
    }
    for (int i = random.integer(0, round % 6 == 3 ? 100 : 5); i > 0; --i) {
      std::swap(absent[random.index(absent.size())], absent.back());
      trial.insert(absent.back());
      queries.push_back(square.near(absent.back(), 100, random));
      absent.pop_back();
    }
    queries.resize(std::min<std::size_t>(queries.size(), 10));
    trial.check(queries);
    if (round % 6 == 5) trial.check_against_new_index(everywhere);
  }
}

TEST_P(ManySites, AreAnsweredExactlyAsSitesComeAndGo) {
  const auto seeds = static_cast<std::uint64_t>(std::ceil(5 * seed_scale()));
  for (std::uint64_t seed = 0; seed < seeds; ++seed) check_history(formation(), surface(), seed);
}

INSTANTIATE_TEST_SUITE_P(EachFormationAndSurface, ManySites,
                         ::testing::Combine(::testing::ValuesIn(kFormations),
                                            ::testing::Values(Surface::kPlane, Surface::kSphere)));

}  // namespace
}  // namespace nearway::testing
