#include "frontend/groups.h"

#include <gmock/gmock.h>

#include "frontend/spell.h"

namespace nearway::frontend {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// Squares of side 8, 4 and 2, with their corners at x = 0, 10 and 20.
std::optional<Warning> warning_for(const std::vector<Point>& points) {
  std::vector<Polygon> squares;
  for (const auto& [x, side] : {std::pair(0.0, 8.0), {10, 4}, {20, 2}})
    squares.push_back({{{x, 0}, {x + side, 0}, {x + side, side}, {x, side}}});
  const Checker checker(Domain(squares), {testing::spell});
  Groups groups(checker);
  groups.add(points, [](std::size_t i) { return std::to_string(i); });
  return groups.warning("ports");
}

TEST(Groups, NeedTwoPartsWithPoints) {
  EXPECT_FALSE(warning_for({}));
  EXPECT_FALSE(warning_for({{11, 1}, {12, 1}, {99, 99}}));
}

TEST(Groups, NameEachPointThatIsCutOffOnce) {
  EXPECT_THAT(warning_for({{21, 1}, {1, 1}, {11, 1}, {21, 1}, {99, 99}}).value().message,
              AllOf(HasSubstr("3 groups"), HasSubstr(R"(2 are cut off from the rest: "2" and "0")"),
                    HasSubstr("<parts 1>")));
}

TEST(Groups, DoNotAdviseALargestPartThatHasNoPoint) {
  EXPECT_THAT(warning_for({{21, 1}, {11, 1}}).value().message,
              AllOf(HasSubstr(R"(1 is cut off from the rest: "0")"), Not(HasSubstr("<parts"))));
}

TEST(Groups, CountThoseThatTheyDoNotName) {
  std::vector<Point> points{{1, 1}};
  for (int i = 0; i < 100; ++i) points.push_back({11, i / 100.0});
  EXPECT_THAT(warning_for(points).value().message,
              AllOf(HasSubstr("100 are cut off"), HasSubstr(R"("40" and 60 more)")));
}

}  // namespace
}  // namespace nearway::frontend
