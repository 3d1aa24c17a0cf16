#include "nearway/inside.h"

#include <gmock/gmock.h>

#include <cmath>

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::optional<Warning> check_cells(std::optional<ValueRange> range,
                                   const std::vector<double>& values) {
  Inside inside(range);
  inside.mark(values);
  return inside.check("grid", [](std::string_view option, std::string_view value) {
    return std::string(option) + "=" + std::string(value);
  });
}

TEST(Inside, ARangeIncludesItsEnds) {
  const std::vector<double> values{-200.5, -200, -50, 0, 0.3, NAN};
  const auto marks = [&](const char* text) { return Inside(read_range(text)).mark(values); };
  EXPECT_THAT(marks("-200..0"), ElementsAre(0, 1, 1, 1, 0, 0));
  EXPECT_THAT(marks("..-50"), ElementsAre(1, 1, 1, 0, 0, 0));
  EXPECT_THAT(marks("0.."), ElementsAre(0, 0, 0, 1, 1, 0));
  EXPECT_THAT(marks(".3"), ElementsAre(0, 0, 0, 0, 1, 0));
  EXPECT_THAT(marks(" -5e1 .. +0.3 "), ElementsAre(0, 0, 1, 1, 1, 0));
}

TEST(Inside, RefusesWhatIsNoRange) {
  for (const char* text : {"", "..", "1,2", "1-5", "0...5", "1..2..3", "nan", "deep.."}) {
    EXPECT_THAT([&] { read_range(text); }, ThrowsMessage<Error>(HasSubstr("is not a range")));
  }
  EXPECT_THAT([] { read_range("0..-200"); }, ThrowsMessage<Error>(HasSubstr("lower end first")));
  EXPECT_THROW(Inside(ValueRange{NAN, 1}), Error);
}

TEST(Inside, SaysWhereTheValuesAreIfNoneFits) {
  EXPECT_THAT(
      [] {
        check_cells(read_range("..-20"), {3, NAN, 7.5});
      },
      ThrowsMessage<Error>(HasSubstr("in the range \"..-20\". The values run from 3 to 7.5")));
}

TEST(Inside, WarnsOnlyOfAMaskThatCountsWhole) {
  EXPECT_THAT(check_cells({}, {0, 1, 1, 0}).value().message,
              ::testing::AllOf(HasSubstr("values 0, 1,"), HasSubstr("inside=1")));
  EXPECT_FALSE(check_cells(read_range("0..1"), {0, 1, 1, 0}));
  EXPECT_FALSE(check_cells({}, {0, 1, 1, 0, NAN}));
  EXPECT_FALSE(check_cells({}, {1, 1, 1, 1}));
  EXPECT_FALSE(check_cells({}, {1, 2, 3, 4}));
}

}  // namespace
}  // namespace nearway
