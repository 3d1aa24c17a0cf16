// Stopping a call from within a long step, by throwing from its batch's poll.
#include <tuple>

#include "holes/lakeland.h"
#include "nearway/cells.h"

namespace nearway::testing {
namespace {

struct Stopped {};

/// Stops a call the first time that it is heard from. That must be early in its work, which is all
/// in one step. The same call must then give the right answers.
void expect_stops_early(auto make_call) {
  const auto steps_of = [](auto work) {
    work_done = {};
    work();
    return all_steps(work_done);
  };
  std::vector<double> right;
  auto undisturbed = make_call();
  const std::uint64_t whole = steps_of([&] { right = undisturbed(Batch{1}); });
  for (const unsigned threads : {1U, 2U}) {
    auto call = make_call();
    const Batch stopping{threads, [](std::size_t done) { EXPECT_EQ(done, 0); },
                         [] { throw Stopped(); }};
    const std::uint64_t steps = steps_of([&] { EXPECT_THROW(call(stopping), Stopped); });
    if (threads == 1) {  // Only this thread's steps are counted.
      EXPECT_LT(2 * steps, whole);
    }
    expect_close(call(Batch{threads}), right);
  }
}

/// Lakeland with small lakes, where cones go far.
Domain open_lakeland() { return Domain(lakeland(0.03)); }

auto query_of(Index index) {
  return [index = std::move(index)](const Batch& batch) {
    return distances_of(index.query(std::vector<Point>{{0, 0}, {40, 0}}, {}, batch));
  };
}

TEST(Stopping, EndsTheBuildingOfEitherMap) {
  for (const bool shortcut : {true, false}) {
    expect_stops_early([&] {
      return query_of(Index(open_lakeland(), std::vector<Point>{{10, 40}}, {.shortcut = shortcut}));
    });
  }
}

TEST(Stopping, LetsProgressSearchItsOwnIndexAndRefusesAPollThatDoes) {
  const std::vector<Point> sites{{10, 40}};
  const Index index(open_lakeland(), sites, {.shortcut = false});
  std::size_t searches = 0;
  const auto search = [&] { searches += index.nearest({0, 0}) ? 1 : 0; };
  EXPECT_THROW(std::ignore = index.query(sites, {}, {.threads = 1, .poll = search}), Error);
  std::ignore = index.query(sites, {}, {1, [&](std::size_t /*done*/) { search(); }});
  EXPECT_EQ(searches, 1);
}

TEST(Stopping, EndsBatchesOfQuickItemsThatHaveNoProgress) {
  const Domain domain(Ring{{0, 0}, {2, 0}, {0, 2}});
  std::vector<Point> points(100, Point{-1, 1});
  const Batch stopping{.threads = 1, .poll = [] { throw Stopped(); }};
  EXPECT_THROW(std::ignore = domain.distances(points, points, stopping), Stopped);
  EXPECT_THROW(std::ignore = domain.distance_matrix(points, points, stopping), Stopped);
  EXPECT_THROW(std::ignore = domain.snap(points, 2, stopping), Stopped);
}

TEST(Stopping, EndsAnUpdateOfTheDynamicMap) {
  expect_stops_early([] {
    Index index(open_lakeland(), std::vector<Point>{{10, 40}}, {.shortcut = false});
    std::ignore = index.nearest({0, 0});
    index.remove(index.insert({0, 40}) - 1);
    return query_of(std::move(index));
  });
}

TEST(Stopping, EndsTheWavefrontOfCells) {
  expect_stops_early([] {
    return [index = Index(open_lakeland(), std::vector<Point>{{10, 40}, {30, 40}})](
               const Batch& batch) {
      return std::vector{find_cells(index, {}, batch).cells.at(0).area};
    };
  });
}

TEST(Stopping, EndsARowOfAMatrix) {
  expect_stops_early([] {
    const Domain domain =
        domain_on(lakeland(0.03), Surface::kPlane, only(SpeedUp::kVisibilityGraph, Use::kAlways));
    return [domain, to = places_in(kEast, 20, lakeland(0.03))](const Batch& batch) {
      return domain.distance_matrix(std::vector<Point>{{0, 0}}, to, batch);
    };
  });
}

}  // namespace
}  // namespace nearway::testing
