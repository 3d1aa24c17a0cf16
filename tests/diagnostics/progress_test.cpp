#include "nearway/progress.h"

#include <gmock/gmock.h>

namespace nearway {
namespace {

using ::testing::EndsWith;

TEST(ProgressBarTest, GivesTheTimeLeftOnceThereIsAPace) {
  ProgressBar bar("Searching", 1000);
  EXPECT_THAT(bar.line(250, 20), EndsWith(" 25%"));
  EXPECT_EQ(bar.line(500, 60), "Searching [===============               ]  50%, 1 min 20 s left");
  EXPECT_THAT(bar.line(1000, 70), EndsWith("=] 100%"));
  EXPECT_THAT(ProgressBar("Writing", 0).line(0, 0), EndsWith("100%"));
}

TEST(ProgressBarTest, LeavesPreparationOutOfThePace) {
  ProgressBar bar("Searching", 10'000);
  for (int second = 0; second <= 100; ++second) EXPECT_THAT(bar.line(0, second), EndsWith(" 0%"));
  EXPECT_THAT(bar.line(10, 110), EndsWith(", 2 h 46 min left"));
}

TEST(ProgressBarTest, ForgetsAQuickStart) {
  ProgressBar bar("Searching", 1000);
  bar.line(0, 0);
  for (int second = 1; second < 100; ++second) bar.line(850 + second, second);
  EXPECT_THAT(bar.line(950, 100), EndsWith(", 50 s left"));
}

}  // namespace
}  // namespace nearway
