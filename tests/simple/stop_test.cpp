// That building can be stopped anywhere, and leaves nothing half-built in use.

#include <gtest/gtest.h>

#include <numeric>
#include <vector>

#include "base/stop.h"
#include "nearway/offline_index.h"
#include "simple/settings.h"

namespace nearway::testing {
namespace {

struct Stopped {};

/// Stops the work of its thread at a given poll.
class Stopper final : Stoppable {
 public:
  explicit Stopper(int polls) : polls_left_(polls) {}

 private:
  void poll() override {
    if (--polls_left_ <= 0) throw Stopped();
  }

  int polls_left_;
  StopScope scope_{this};
};

/// Stops `call` ever later until it ends by itself, and returns how often it was stopped.
int stop_until_done(auto call) {
  for (int stops = 0;; ++stops) {
    try {
      const Stopper stopper(1 + stops * stops / 2);
      call();
      return stops;
    } catch (const Stopped&) {
    }
  }
}

// With no shortcut, one query builds the site tree, path trees, envelopes and a forest of all
// sites.
TEST(Stop, LeavesAnIndexThatGivesTheSameAnswer) {
  const Setting setting = arc(2000, 80);
  const Point query = setting.queries[0];
  const IndexOptions options{.shortcut = false, .threads = 1};
  const auto right = Index(setting.domain, setting.sites, options).nearest(query);
  const Index index(arc(1, 80).domain, setting.sites, options);
  EXPECT_GT(stop_until_done([&] { EXPECT_EQ(index.nearest(query), right); }), 3);
}

TEST(Stop, LeavesAnOfflineIndexThatGivesTheSameAnswer) {
  const Setting setting = arc(2000, 80);
  const std::vector<double> born(setting.sites.size());
  std::vector<double> died(born.size());
  std::iota(died.begin(), died.end(), 1);
  const auto make = [&] {
    return OfflineIndex(setting.domain, setting.sites, born, died, {false, 1});
  };
  const auto right = make().nearest(setting.queries[0], 100);
  const OfflineIndex index = make();
  EXPECT_GT(stop_until_done([&] { EXPECT_EQ(index.nearest(setting.queries[0], 100), right); }), 3);
}

TEST(Stop, ReachesTheTriangulationAndTheDecomposition) {
  const Ring outline = smooth_spiral(20'000, 4);
  EXPECT_GT(stop_until_done([&] {
              EXPECT_EQ(Domain(outline, {.threads = 1}).info().vertices, outline.size());
            }),
            3);
}

}  // namespace
}  // namespace nearway::testing
