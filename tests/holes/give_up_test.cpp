// The property tests' mixed switches must make each speed-up give up in each of its ways, so that
// the answers after that are checked too.
#include <gtest/gtest.h>

#include "api/properties/judge.h"
#include "base/work.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

std::size_t check_histories(Stage& scene, const DomainMaker& make) {
  const Domain domain = make(mixed_switches(scene.random()));
  if (domain.info().parts_with_holes == 0) return 0;
  std::size_t checked = 0;
  for (const IndexKind& kind : index_kinds()) {
    const History history = random_history(scene, {.phases = 3, .removals = kind.removals});
    Judge judge(scene.reference(), history);
    const auto index = kind.make(domain, history, {});
    for (const Step& step : history.steps) {
      judge.advance(step);
      index->update(step);
      EXPECT_TRUE(judge.accepts(index->answer(step, 1)));
      checked += step.queries.size();
    }
  }
  const std::vector<Point> points = scene.sites(20);
  const std::vector<double> matrix = domain.distance_matrix(points, points, {1});
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double right = scene.reference().distance(points[0], points[i]).value();
    EXPECT_TRUE(matrix[i] == right ||
                std::abs(matrix[i] - right) <= scene.reference().tolerance(right));
  }
  return checked;
}

TEST(GivingUp, IsReachedInEveryWayWithHolesAndIsExact) {
  work_done = {};
  on_charts(600, check_histories);
  if (seed_scale() < 1) return;
  for (auto way = static_cast<std::size_t>(GiveUp::kShortcutCandidates);
       way < work_done.give_ups.size(); ++way)
    EXPECT_GT(work_done.give_ups[way], 0) << "way " << way << " of GiveUp";
}

}  // namespace
}  // namespace nearway::testing
