// The wavefront among crowds of sites, which the property tests' scenes are too small to have: its
// answers against the reference's, and how its counts of steps grow.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "api/domain_impl.h"
#include "base/work.h"
#include "geometry/point.h"
#include "holes/formations.h"
#include "nearway/index.h"
#include "support/reference.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// On the sphere the square is a few hundred kilometres wide, and its circles are true ones.
class Square {
 public:
  Square(Polygon polygon, Surface surface)
      : scale_(surface == Surface::kSphere ? 256 : 1),
        polygons_{scaled(std::move(polygon))},
        domain_(std::make_shared<Domain::Impl>(polygons_, DomainOptions(),
                                               surface == Surface::kSphere)),
        reference_(polygons_, surface) {}

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Reference& reference() const { return reference_; }

  [[nodiscard]] std::vector<Point> sites(Formation formation, std::size_t count) const {
    std::vector<Point> points;
    for (const Point point : sites_in(formation, count)) {
      if (reference_.contains(scale_ * point)) points.push_back(scale_ * point);
    }
    return points;
  }

  [[nodiscard]] Point near(Point centre, double spread, Random& random) const {
    for (;;) {
      const Point point =
          centre + spread * scale_ * Point{random.uniform(-1, 1), random.uniform(-1, 1)};
      if (reference_.contains(point)) return point;
    }
  }

 private:
  [[nodiscard]] Polygon scaled(Polygon polygon) const {
    for (Point& point : polygon.outer) point = scale_ * point;
    for (Ring& hole : polygon.holes) {
      for (Point& point : hole) point = scale_ * point;
    }
    return polygon;
  }

  double scale_;
  std::vector<Polygon> polygons_;
  Domain domain_;
  Reference reference_;
};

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

class Crowds : public ::testing::TestWithParam<std::tuple<Formation, Surface>> {
 protected:
  static Formation formation() { return std::get<Formation>(GetParam()); }
  static Surface surface() { return std::get<Surface>(GetParam()); }
};

/// The first leaves the centre in one triangle with many sites, and the last puts an edge through
/// it.
constexpr std::array<Point, 4> kHoleCorners{{{0, -600}, {0, 120}, {5, 5}, {900, 900}}};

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

TEST_P(Crowds, AreAnsweredExactlyAsSitesComeAndGo) {
  const auto seeds = static_cast<std::uint64_t>(std::ceil(5 * seed_scale()));
  for (std::uint64_t seed = 0; seed < seeds; ++seed) check_history(formation(), surface(), seed);
}

/// In steps: for each site, query or update.
struct Effort {
  double build;
  double query;
  double insertion;
  double deletion;
};

Effort effort_of(const Square& square, std::vector<Point> sites, double spread) {
  Random random(1);
  const auto steps_for_each = [&](std::size_t count, auto work) {
    work_done = {};
    work();
    return static_cast<double>(work_done.windows) / static_cast<double>(count);
  };
  Index index(square.domain(), sites, {.shortcut = false, .threads = 1});
  const auto ask = [&] { std::ignore = index.nearest(square.near({}, spread, random)); };
  constexpr std::size_t kCalls = 100;
  const auto repeated = [&](auto update) {
    return steps_for_each(kCalls, [&] {
      for (std::size_t i = 0; i < kCalls; ++i) {
        update(i * (sites.size() / kCalls));
        ask();
      }
    });
  };
  return {.build = steps_for_each(sites.size(), ask),
          .query = repeated([](std::size_t /*site*/) {}),
          .insertion =
              repeated([&](std::size_t i) { index.insert(between(sites[i], sites[i + 1], 0.4)); }),
          .deletion = repeated([&](std::size_t i) { index.remove(static_cast<SiteId>(i)); })};
}

// For 16 times the sites, a scan would take 16 times the steps, √n 4 times and log² n twice.
TEST_P(Crowds, CostFewMoreStepsThanSmallOnes) {
  for (const auto& [corner, spread] : {std::pair(kHoleCorners[0], 0.0),
                                       {kHoleCorners[0], 1.0},
                                       {kHoleCorners[1], 0.0},
                                       {kHoleCorners[1], 1.0}}) {
    SCOPED_TRACE(::testing::Message() << "hole at y = " << corner.y << ", spread " << spread);
    const Square square(square_with_holes(corner), surface());
    const Effort small = effort_of(square, square.sites(formation(), 1000), spread);
    const Effort large = effort_of(square, square.sites(formation(), 16'000), spread);
    EXPECT_GT(small.query, 0);
    EXPECT_LT(large.build, 2 * small.build);
    EXPECT_LT(large.query, 4 * small.query);
    EXPECT_LT(large.insertion, 4 * small.insertion);
    EXPECT_LT(large.deletion, 4 * small.deletion);
  }
}

// Here an edge's windows have come through other edges, so each is seen from little of it.
TEST(LargeCrowds, AreBuiltInAboutLinearWork) {
  const Square square(square_with_holes(kHoleCorners[1]), Surface::kPlane);
  const auto build = [&](std::size_t sites) {
    return effort_of(square, square.sites(Formation::kArc, sites), 0).build;
  };
  EXPECT_LT(build(48'000), 1.5 * build(6000));
}

/// The water between two circles.
Polygon moat(std::size_t vertices) {
  Polygon polygon{sites_in(Formation::kRing, vertices), {sites_in(Formation::kRing, vertices)}};
  for (Point& point : polygon.outer) point = 1.9 * point;
  return polygon;
}

// Each corner of a smooth shore sends out a window, so one site makes a crowd on every edge.
TEST(LargeCrowds, RoundASmoothShoreTakeFewStepsForEachWindow) {
  constexpr std::size_t kVertices = 2000;
  const Square square(moat(kVertices), Surface::kPlane);
  const std::vector<Point> sites{{700, 0}, {0, 700}, {-700, 30}, {-500, 500}};
  const Point query{0, -700};
  const auto steps_to_answer = [&](const Index& index) {
    work_done = {};
    EXPECT_TRUE(index.nearest(query));
    return work_done.windows;
  };
  Index index(square.domain(), sites, {.shortcut = false, .threads = 1});
  steps_to_answer(index);
  for (SiteId id = 0; id < 2; ++id) {
    index.remove(id);
    const Index fresh(square.domain(), index.snapshot().sites, {.shortcut = false, .threads = 1});
    const std::uint64_t to_build = steps_to_answer(fresh);
    const std::uint64_t to_update = steps_to_answer(index);
    EXPECT_LT(to_build, 2 * kVertices * kVertices);
    EXPECT_LT(to_update, 3 * to_build);
    EXPECT_NEAR(index.nearest(query)->distance, fresh.nearest(query)->distance, 1e-9);
  }
}

INSTANTIATE_TEST_SUITE_P(EachFormationAndSurface, Crowds,
                         ::testing::Combine(::testing::ValuesIn(kFormations),
                                            ::testing::Values(Surface::kPlane, Surface::kSphere)));

}  // namespace
}  // namespace nearway::testing
