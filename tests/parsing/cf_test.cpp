#include "nearway/cf.h"

#include <gmock/gmock.h>

#include "parsing/steps.h"

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::IsNan;

std::vector<double> unpacked(const CfVariable& variable, std::vector<double> stored) {
  packing_of(variable, true).unpack(stored);
  return stored;
}

TEST(CfTest, IntegersMayHaveTheOtherSign) {
  const CfType byte{CfType::kSigned, 1};
  EXPECT_THAT(unpacked({"a", {}, byte}, {-127, 5}), ElementsAre(-127, 5));
  EXPECT_THAT(unpacked({"a", {}, byte, {{"_Unsigned", {"true"}}, {"_FillValue", {"", {-1}, byte}}}},
                       {-56, -1}),
              ElementsAre(200, IsNan()));
  EXPECT_THAT(unpacked({"a", {}, {CfType::kUnsigned, 1}, {{"_Unsigned", {"false"}}}}, {200, 127}),
              ElementsAre(-56, 127));
}

TEST(CfTest, AMarkMayBeOfAnotherType) {
  const CfVariable doubles{
      "a", {}, {CfType::kFloat, 8}, {{"missing_value", {"", {-99.9F}, {CfType::kFloat, 4}}}}};
  EXPECT_THAT(unpacked(doubles, {-99.9, -99.9F, 1}), ElementsAre(IsNan(), IsNan(), 1));
  EXPECT_THAT(unpacked({"a", {}, {CfType::kSigned, 2}, {{"missing_value", {"-9"}}}}, {-9, -32767}),
              ElementsAre(IsNan(), IsNan()));
}

TEST(CfTest, AnglesMustBeDegreesEastAndNorth) {
  const auto find = [](const char* units) {
    const CfType real{CfType::kFloat, 8};
    return find_grid(std::vector<CfVariable>{{"lon", {"lon"}, real, {{"units", {units}}}},
                                             {"lat", {"lat"}, real},
                                             {"t", {"lon", "lat"}, real}});
  };
  EXPECT_TRUE(find("degrees").value().is_lonlat);
  EXPECT_FALSE(find("km").value().is_lonlat);
  EXPECT_THROW(find("radians"), Error);
  EXPECT_THROW(find("degrees_west"), Error);
}

TEST(StepsTest, MonthsAreTheCalendars) {
  const Steps steps("time", {-1, 1, 1.5, 12}, "months since 1960-1-1", "");
  EXPECT_EQ(steps.description(),
            R"(4 steps along "time": 1959-12-01, 1960-02-01, 1960-02-16 and 1961-01-01)");
  EXPECT_THAT(steps.chosen_by(parse_step("1960..")), ElementsAre(1, 2, 3));
}

TEST(StepsTest, TheGregorianReformSkipsTenDays) {
  EXPECT_EQ(Steps("t", {1}, "days since 1582-10-04", "standard").label(0), "1582-10-15");
  EXPECT_EQ(Steps("t", {1}, "days since 1582-10-04", "julian").label(0), "1582-10-05");
}

TEST(StepsTest, HoursShowWhereTheyTellStepsApart) {
  const Steps steps("time", {0, 6}, "hours since 2000-01-01 00:00 +0130", "");
  EXPECT_THAT(steps.chosen_by(parse_step("2000-01-01T04:30")), ElementsAre(1));
  EXPECT_EQ(Steps("time", {0, 6}, "h since 2000-01-01", "").label(1), "2000-01-01T06:00:00");
}

}  // namespace
}  // namespace nearway
