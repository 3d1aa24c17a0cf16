// What the library does when memory runs out, and what it keeps.

#include <gtest/gtest.h>

#include <new>
#include <numeric>
#include <tuple>
#include <vector>

#include "api/properties/subject.h"
#include "holes/lakeland.h"
#include "nearway/analogs.h"
#include "nearway/index.h"
#include "support/allocations.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

/// Lets `call` allocate ever more often until it succeeds, and calls `check` after each failure.
std::size_t fail_until_done(auto call, auto check) {
  std::size_t failures = 0;
  for (std::size_t allowed = 0; !::testing::Test::HasFailure(); allowed += 1 + allowed / 6) {
    try {
      const AllocationBudget budget(allowed);
      call();
      break;
    } catch (const std::bad_alloc&) {
      ++failures;
    }
    check();
  }
  return failures;
}

void expect_holds(const Index& index, const Snapshot& right, Scene& scene) {
  const Snapshot snapshot = index.snapshot();
  ASSERT_EQ(snapshot.ids, right.ids);
  ASSERT_EQ(snapshot.next_id, right.next_id);
  const Reference& reference = scene.reference();
  const std::vector<Reference::Place> places = reference.places(right.sites);
  for (const Point query : scene.queries(2)) {
    for (const std::size_t k : {std::size_t{1}, std::size_t{3}, Wanted::kAll}) {
      const std::vector<Neighbor> found = index.query(query, {k});
      const std::vector<double> nearest =
          reference.nearest_distances(reference.place(query), places, k);
      ASSERT_EQ(found.size(), nearest.size());
      for (std::size_t i = 0; i < found.size(); ++i)
        ASSERT_NEAR(found[i].distance, nearest[i], reference.tolerance(nearest[i]));
    }
  }
}

std::size_t check_failing_calls(Scene& scene, Mode mode) {
  const bool shortcut = scene.random().chance(0.5);
  Index index(domain_of(scene), {}, {mode, shortcut, 1});
  Snapshot right;
  const auto check = [&] { expect_holds(index, right, scene); };
  std::size_t failures = 0;
  for (const std::size_t count : {20, 1, 1, 30, 5}) {
    const std::vector<Point> sites = scene.sites(count);
    failures += fail_until_done([&] { index.insert(sites); }, check);
    for (const Point site : sites) {
      right.ids.push_back(right.next_id++);
      right.sites.push_back(site);
    }
    const std::vector<Point> queries = scene.queries(4);
    failures += fail_until_done([&] { std::ignore = index.query(queries, {2}, {1}); }, check);
    if (mode == Mode::kInsertOnly) continue;

    const std::vector<SiteId> oldest(right.ids.begin(), right.ids.begin() + 4);
    failures += fail_until_done([&] { index.remove(oldest); }, check);
    right.ids.erase(right.ids.begin(), right.ids.begin() + 4);
    right.sites.erase(right.sites.begin(), right.sites.begin() + 4);
  }
  check();
  EXPECT_GT(failures, 20);
  return failures;
}

TEST(Memory, ACallThatRunsOutLeavesADynamicIndexAsItWas) {
  for_each_world(24, [](Scene& scene) { return check_failing_calls(scene, Mode::kDynamic); });
}

TEST(Memory, ACallThatRunsOutLeavesAnInsertOnlyIndexAsItWas) {
  for_each_world(24, [](Scene& scene) { return check_failing_calls(scene, Mode::kInsertOnly); });
}

std::vector<Point> points_in_square(Random& random, std::size_t count) {
  std::vector<Point> points(count);
  for (Point& point : points) point = {random.uniform(0, 1), random.uniform(0, 1)};
  return points;
}

TEST(Memory, OneLargeSearchLeavesNothingLargeBehind) {
  Random random(1);
  const Domain pond(
      std::vector<Polygon>{{{{0, 0}, {3, 0}, {3, 3}, {0, 3}}, {{{2, 2}, {2, 1}, {1, 2}}}}});
  const Index index(pond, points_in_square(random, 20'000), {.shortcut = false, .threads = 1});
  const std::vector<Point> query{{2.5, 2.5}};
  const auto search = [&](std::size_t k) { return index.query(query, {k}, {1})[0].size(); };
  ASSERT_EQ(search(2), 2);
  const std::size_t before = bytes_held();
  ASSERT_EQ(search(Wanted::kAll), 20'000);
  ASSERT_EQ(search(2), 2);
  EXPECT_LT(bytes_held(), before + 20'000);
}

TEST(Memory, ADroppedIndexOfASimplePolygonLeavesNoScratchBehind) {
  Random random(3);
  const Domain square(Ring{{0, 0}, {1, 0}, {1, 1}, {0, 1}});
  const std::vector<Point> sites = points_in_square(random, 20'000);
  const auto ask = [&](std::size_t k) {
    return Index(square, sites, {.threads = 1}).query({0.5, 0.5}, {k}).size();
  };
  ASSERT_EQ(ask(1), 1);
  const std::size_t before = bytes_held();
  ASSERT_EQ(ask(10'000), 10'000);
  ASSERT_EQ(ask(Wanted::kAll), 20'000);
  EXPECT_LT(bytes_held(), before + 5000);  // The domain may have built a few path trees.
}

/// At the peak, with values that are noise, so that every node of the tree over them is asked.
double analog_bytes_per_site(std::size_t sites) {
  Random random(2);
  const Domain square(Ring{{0, 0}, {1, 0}, {1, 1}, {0, 1}});
  const std::vector<Point> past = points_in_square(random, 400);
  const std::vector<Point> present = points_in_square(random, sites);
  const auto noise = [&](std::size_t count) {
    std::vector<double> values(count);
    for (double& value : values) value = random.uniform(0, 1);
    return values;
  };
  const std::vector values{noise(400), noise(sites), noise(400), noise(sites)};
  const std::size_t before = bytes_held();
  take_peak_bytes();
  std::ignore = find_analogs(square, past, present,
                             {{values[0], values[1], 0.3}, {values[2], values[3], 0.3}},
                             {.shortcut = false}, {1});
  return static_cast<double>(take_peak_bytes() - before) / static_cast<double>(sites);
}

TEST(Memory, AnalogsOfSeveralVariablesDropTheirSets) {
  EXPECT_LT(analog_bytes_per_site(20'000), 600);
}

TEST(Memory, ADroppedDomainLeavesNothingOfItsSearches) {
  const auto use = [](const std::vector<Polygon>& shape) {
    const Domain domain(shape);
    const std::vector<Point> points = places_in(kAnywhere, 300, shape);
    const std::vector<Point> others(points.rbegin(), points.rend());
    const std::vector<double> values(points.size());
    for (const unsigned threads : {1U, 2U}) {
      std::ignore = domain.distances(points, others, {threads});
      std::ignore = find_analogs(domain, places_in(kWestShore, 50, shape), points,
                                 {{std::span(values).first(50), values, 1}}, {}, {threads});
    }
    for (const bool shortcut : {true, false}) {
      const Index index(domain, points, {.shortcut = shortcut});
      for (const std::size_t k : {std::size_t{1}, Wanted::kAll})
        std::ignore = index.query({0, 0}, {k});
    }
  };
  const std::vector<Polygon> with_holes = lakeland();
  const std::vector<Polygon> simple{{with_holes[0].outer}};
  const std::size_t before = bytes_held();
  use(with_holes);
  use(simple);
  EXPECT_LT(bytes_held(), before + 2000);
}

}  // namespace
}  // namespace nearway::testing
