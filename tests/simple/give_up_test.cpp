// A speed-up that gives up hands its query to another method, with whatever it has found so far.
// Random scenes must reach each way of doing so, or the property tests say nothing about it.

#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <vector>

#include "api/properties/judge.h"
#include "base/work.h"
#include "nearway/analogs.h"

namespace nearway::testing {
namespace {

void expect_exact_history(Scene& scene, const Domain& domain, const IndexKind& kind) {
  const History history = random_history(scene, {.most_sites = 400, .removals = kind.removals});
  Judge judge(scene.reference(), history);
  const auto index = kind.make(domain, history, {.threads = 1});
  for (const Step& step : history.steps) {
    judge.advance(step);
    index->update(step);
    ASSERT_TRUE(judge.accepts(index->answer(step, 1)));
  }
}

/// With two variables, in which all places are alike, so that each analog is the nearest site.
void expect_exact_analogs(Scene& scene, const Domain& domain) {
  const Reference& reference = scene.reference();
  const std::vector<Point> queries = scene.queries(10);
  const std::vector<Point> sites = scene.sites(100);
  const std::vector<Reference::Place> places = reference.places(sites);
  const std::vector<double> past(queries.size());
  const std::vector<double> present(sites.size());
  const std::vector<Analog> analogs =
      find_analogs(domain, queries, sites, {{past, present, 1}, {past, present, 1}}, {}, {1});
  for (std::size_t i = 0; i < queries.size(); ++i) {
    for (const double right : reference.nearest_distances(reference.place(queries[i]), places, 1))
      ASSERT_NEAR(analogs[i].distance, right, reference.tolerance(right));
  }
}

TEST(GiveUps, AreAllReachedAndChangeNoDistance) {
  const std::vector<IndexKind> kinds = index_kinds();
  work_done = {};
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    Scene scene(seed);
    SCOPED_TRACE(scene.name());
    const Domain domain =
        domain_of(scene, {.budget_scale = scene.random().pick(std::array{1.0, 0.2, 0.02})});
    expect_exact_history(scene, domain, kinds[seed % kinds.size()]);
    expect_exact_analogs(scene, domain);
  }
  using enum GiveUp;
  for (const GiveUp way :
       {kLockstepWalk, kShortcutSteps, kShortcutRivals, kSightWalk, kCandidateCache,
        kPlaceTreeSteps, kDeferredMerge, kWideBranchSplits, kUnfoldedQueries, kPackedSplitTie}) {
    EXPECT_GE(work_done[way], 10) << "GiveUp number " << static_cast<int>(way);
  }
}

}  // namespace
}  // namespace nearway::testing
