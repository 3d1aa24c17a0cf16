#include "frontend/suspect_rows.h"

#include <gmock/gmock.h>

#include <cmath>

#include "frontend/spell.h"

namespace nearway::frontend {
namespace {

using ::testing::FieldsAre;
using ::testing::HasSubstr;
using Words = std::vector<std::string>;

bool is_flagged(const std::string& column, const std::string& cell) {
  std::optional<FlagCount> count = FlagCount::of_column(column);
  if (count) count->add(cell);
  return count && count->warning({}, testing::spell);
}

TEST(SuspectRows, AreKnownByTheirMakersMarks) {
  for (const auto& [column, bad, good] : {std::tuple("visible", "FALSE", "true"),
                                          {"manually.marked.outlier", "True", ""},
                                          {"argos:lc", "Z", "B"},
                                          {"passed_filter", "0.0", "1"},
                                          {"POSITION_QC", "4", "1"}}) {
    EXPECT_TRUE(is_flagged(column, bad)) << column;
    EXPECT_FALSE(is_flagged(column, good)) << column;
    EXPECT_FALSE(is_flagged(column, "NA")) << column;
  }
  EXPECT_FALSE(is_flagged("adult", "false"));
  EXPECT_FALSE(is_flagged("", "false"));

  FlagCount counts = FlagCount::of_column("valid").value();
  for (const char* cell : {"0", "120"}) counts.add(cell);
  EXPECT_FALSE(counts.warning({}, testing::spell));
}

bool doubts_zero(const std::vector<Point>& points) {
  ZeroWatch all;
  for (const Point point : points) {
    ZeroWatch one;
    one.add(point);
    all.add(one);
  }
  return all.warning({}).has_value();
}

TEST(SuspectRows, AZeroIsDoubtedOnlyFarFromTheRest) {
  EXPECT_TRUE(doubts_zero({{-30, 44}, {0, 0}, {-0.0, 0}}));
  EXPECT_FALSE(doubts_zero({{0, 0}}));
  EXPECT_FALSE(doubts_zero({{0, 0}, {1, -1}, {30, 30}}));
  EXPECT_FALSE(doubts_zero({{0, 0}, {0, 10}, {10, 0}, {10, 10}}));
  EXPECT_TRUE(doubts_zero({{0, 0}, {-30, 0}, {-30, 44}, {-30, 45}}));
}

TEST(SuspectRows, RepeatsAreToldApartByTheLikeliestColumn) {
  EXPECT_FALSE(find_repeats(std::vector<Point>{{NAN, NAN}, {NAN, NAN}, {1, 2}, {2, 1}}));
  const Repeats repeats =
      find_repeats(std::vector<Point>{{1, 1}, {5, 5}, {5, 5}, {1, 1}, {1, 1}}).value();
  EXPECT_THAT(repeats, FieldsAre(3, 1, 2));
  EXPECT_THAT(
      repeated_places({}, repeats, 5, Words{"salt", "Depth"}, Words{"35", "10"}, testing::spell)
          .message,
      HasSubstr("<where Depth=10>"));
}

}  // namespace
}  // namespace nearway::frontend
