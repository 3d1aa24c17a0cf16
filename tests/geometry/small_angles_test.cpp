#include "geometry/small_angles.h"

#include <gtest/gtest.h>

#include <cmath>

namespace nearway::testing {
namespace {

TEST(SmallAngles, AgreeWithTheLibraryToTheRounding) {
  for (double x = 1e-12; x < 1; x *= 1.001) {
    ASSERT_NEAR(arcsine(x), std::asin(x), 0x1p-51 * x) << x;
    ASSERT_NEAR(angle_of(3 * x, 3), std::atan2(3 * x, 3), 0x1p-51 * x) << x;
    ASSERT_EQ(angle_of(x, -1), std::atan2(x, -1)) << x;
  }
  EXPECT_EQ(arcsine(0), 0);
  EXPECT_EQ(angle_of(0, 1), 0);
}

}  // namespace
}  // namespace nearway::testing
