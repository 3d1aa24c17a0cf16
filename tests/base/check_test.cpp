#include "base/check.h"

#include <gmock/gmock.h>

#include <stdexcept>

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

TEST(Fault, SaysWhatAndWhereAndAsksForAReport) {
  EXPECT_THAT(
      [] { report_fault("a gap", "/some/src/nearway/src/cells/cells.cpp", 7); },
      ::testing::ThrowsMessage<std::logic_error>(::testing::AllOf(
          HasSubstr("internal error at src/cells/cells.cpp:7: a gap."), HasSubstr("report"))));
}

TEST(Check, NamesTheConditionThatFails) {
  const auto check = [](int size) { NEARWAY_CHECK(size > 1); };
  EXPECT_NO_THROW(check(2));
  EXPECT_THAT([&] { check(1); },
              ::testing::ThrowsMessage<std::logic_error>(HasSubstr("expected size > 1")));
}

}  // namespace
}  // namespace nearway::testing
