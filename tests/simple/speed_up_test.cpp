// That each speed-up of the paper's engine changes no distance, and saves the work that it is for.
// Packed splits and lockstep walks save only waits for memory, and are tested where they live.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "api/domain_on.h"
#include "base/work.h"
#include "nearway/analogs.h"
#include "simple/settings.h"
#include "support/speed_ups.h"

namespace nearway::testing {
namespace {

using Distances = std::vector<double>;

template <std::size_t K = 1, bool Shortcut = true>
Distances ask_batch(const Setting& setting) {
  const Index index(setting.domain, setting.sites, {.shortcut = Shortcut, .threads = 1});
  const Answers answers = index.query(setting.queries, {K}, {1});
  Distances all;
  for (std::size_t i = 0; i < answers.size(); ++i) all.push_back(answers[i].back().distance);
  return all;
}

/// A query follows each arrival. In the dynamic mode, the oldest site then goes.
template <Mode M, bool Shortcut>
Distances ask_between_updates(const Setting& setting) {
  const std::span<const Point> sites = setting.sites;
  const std::size_t first = sites.size() / 2;
  Index index(setting.domain, sites.first(first), {M, Shortcut, 1});
  Distances all;
  for (std::size_t i = 0; i < std::min(first, setting.queries.size()); ++i) {
    index.insert(sites[first + i]);
    all.push_back(index.nearest(setting.queries[i]).value().distance);
    if (M == Mode::kDynamic) index.remove(static_cast<SiteId>(i));
  }
  return all;
}

/// The two variables are the coordinates, so alike places are near each other.
Distances match_coordinates(const Setting& setting) {
  const auto column = [](std::span<const Point> points, double Point::*axis) {
    std::vector<double> values;
    for (const Point point : points) values.push_back(point.*axis);
    return values;
  };
  const std::array values{column(setting.queries, &Point::x), column(setting.sites, &Point::x),
                          column(setting.queries, &Point::y), column(setting.sites, &Point::y)};
  Distances all;
  for (const Analog& analog :
       find_analogs(setting.domain, setting.queries, setting.sites,
                    {{values[0], values[1], 6}, {values[2], values[3], 6}}, {}, {1}))
    all.push_back(analog.distance);
  return all;
}

std::uint64_t distances(Work work) { return work.distances; }
std::uint64_t comparisons(Work work) { return work.comparisons; }
std::uint64_t envelopes(Work work) { return work.envelopes; }
std::uint64_t failed_shortcuts(Work work) {
  return work[GiveUp::kShortcutSteps] + work[GiveUp::kShortcutRivals] +
         work[GiveUp::kCandidateCache];
}

/// Without the speed-up, the job must do over `factor` times the work that `count` reads.
void expect_saving(SpeedUp speed_up, Setting setting, Distances (*job)(const Setting&),
                   std::uint64_t (*count)(Work), double factor) {
  const std::vector<Polygon> outline = setting.domain.outline();
  const auto run = [&](const Switches& switches) {
    setting.domain = domain_on(outline, Surface::kPlane, switches);
    work_done = {};
    Distances found = job(setting);
    return std::pair(std::move(found), static_cast<double>(count(work_done)));
  };
  const auto [with, work_with] = run({});
  const auto [without, work_without] = run(only(speed_up, Use::kNever));
  ASSERT_EQ(with.size(), without.size());
  for (std::size_t i = 0; i < with.size(); ++i) ASSERT_NEAR(with[i], without[i], 1e-12 * with[i]);
  EXPECT_GT(work_without, factor * work_with);
}

/// Each update changes the envelope of all the sites.
Setting short_arc() {
  Setting setting = arc(500, 80);
  setting.queries.resize(100);
  return setting;
}

TEST(SpeedUp, TheShortcutSparesEnvelopes) {
  expect_saving(SpeedUp::kShortcut, corridor(2000), ask_batch<>, envelopes, 10);
}

TEST(SpeedUp, BackoffSparesShortcutsThatFail) {
  expect_saving(SpeedUp::kBackoff, spiral(4000), ask_batch<>, failed_shortcuts, 5);
}

TEST(SpeedUp, TheSightWalkSparesFunnels) {
  expect_saving(SpeedUp::kSightWalk, corridor(20'000), ask_batch<>, comparisons, 1.2);
}

TEST(SpeedUp, TheCandidateCacheSparesFunnels) {
  expect_saving(SpeedUp::kCandidateCache, corridor(8), ask_batch<>, comparisons, 1.05);
}

TEST(SpeedUp, TheLargestSetFirstSparesTheOthersEnvelopes) {
  expect_saving(SpeedUp::kLargestSetFirst, behind_wall(2000, 1900),
                ask_between_updates<Mode::kInsertOnly, true>, envelopes, 2);
}

TEST(SpeedUp, ThePlaceTreeSparesSearchesOfManySets) {
  expect_saving(SpeedUp::kPlaceTree, corridor(2000), match_coordinates, distances, 1.05);
}

TEST(SpeedUp, AMergedForestSparesASearchOfEachGroup) {
  expect_saving(SpeedUp::kMergedForests, arc(1000, 80), ask_batch<1, false>, distances, 3);
}

TEST(SpeedUp, DeferringSparesAMergeAfterEachUpdate) {
  expect_saving(SpeedUp::kDeferredMerge, short_arc(), ask_between_updates<Mode::kDynamic, false>,
                comparisons, 2);
}

TEST(SpeedUp, HalvingWideBranchesSparesLargeForests) {
  expect_saving(SpeedUp::kWideBranches, behind_wall(10'000, 5), ask_batch<>, comparisons, 1.2);
}

TEST(SpeedUp, AnUnfoldedQuerySparesDistancesToTheNextNearest) {
  expect_saving(SpeedUp::kUnfoldedQuery, behind_wall(2000, 100), ask_batch<10, false>, distances,
                2);
}

TEST(SpeedUp, SkippingDominatedSitesSparesEnvelopes) {
  expect_saving(SpeedUp::kDominatedSites, spiral(4000), ask_batch<1, false>, envelopes, 2);
}

TEST(SpeedUp, ScanningSmallEnvelopesSparesBisectors) {
  expect_saving(SpeedUp::kEnvelopeScan, behind_wall(20, 20),
                ask_between_updates<Mode::kDynamic, false>, comparisons, 1.2);
}

TEST(SpeedUp, KnownEndsSpareSearchesForThem) {
  expect_saving(SpeedUp::kKnownEnds, short_arc(), ask_between_updates<Mode::kDynamic, false>,
                comparisons, 1.05);
}

}  // namespace
}  // namespace nearway::testing
