#include "nearway/times.h"

#include <gmock/gmock.h>

#include <numeric>

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;
using ::testing::ThrowsMessage;

constexpr double kFourthOfMarch = 1'583'280'000;

Times times_of(const std::vector<std::string>& cells, std::optional<DateOrder> order = {}) {
  return read_times(cells, order,
                    [](std::string_view option, auto) { return std::string(option); });
}

TEST(Times, ThatRunAYearIntoOtherFieldsCountEvenly) {
  const auto steps = [](const std::vector<std::string>& cells) {
    std::vector<double> values = times_of(cells).values;
    std::adjacent_difference(values.begin(), values.end(), values.begin());
    return std::vector(values.begin() + 1, values.end());
  };
  EXPECT_THAT(steps({"2019364", "2019365", "2020001.5", "2020366", "2021001"}),
              ElementsAre(1, 1.5, 364.5, 1));
  EXPECT_THAT(times_of({"2019365", "-999", "2020001"}).values, ElementsAre(2019365, -999, 2019366));
  EXPECT_THAT(steps({"201912", "202002"}), ElementsAre(2));
  EXPECT_THAT(steps({"2020022823", "2020030101"}), ElementsAre(26));
  EXPECT_THAT(times_of({"2019365", "", "2020001"}).warning.value().message, HasSubstr("in days"));

  // Within one year they are numbers like any other, and so are those that are no such dates.
  for (const double last : {2019365, 2019366, 2020000, 2020400}) {
    const Times times = times_of({"2019001", std::to_string(last)});
    EXPECT_THAT(times.values, ElementsAre(2019001, last));
    EXPECT_FALSE(times.warning);
  }
}

TEST(Times, AreReadAsPeopleWriteThem) {
  for (const std::string text :
       {"2020-03-04 15:05", "2020-03-04T15:05:00Z", "2020-03-04T17:05:00.000+02:00",
        "2020/3/4 3:05 PM", "2020-03-04 10:05:00-05", "2020-03-04 10:05 EST",
        "2020-03-04 20:35:00 +0530", "20200304T150500Z", "20200304150500", "4 Mar 2020 15:05",
        "04-MAR-20 15:05:00", "March 4th, 2020 at 3:05 p.m.", "Wed Mar  4 15:05:00 UTC 2020",
        "Wed, 04 Mar 2020 15:05:00 GMT", "04.03.2020 15:05", "15:05:00 04-Mar-2020"})
    EXPECT_THAT(times_of({text}).values, ElementsAre(kFourthOfMarch + 54'300)) << text;
  EXPECT_THAT(times_of({"2020-03-04 12:30 am", "2020-03-04"}).values,
              ElementsAre(kFourthOfMarch + 1800, kFourthOfMarch));
  EXPECT_THAT(times_of({"1", "2.5", "20200304", "", "soon"}).values,
              ElementsAre(1, 2.5, 20200304, IsNan(), IsNan()));
  EXPECT_THAT(
      times_of({"2020-03-04", "2020-02-30", "2020-03-04 25:00", "NA", "7", "2020-03-04"}).values,
      ElementsAre(kFourthOfMarch, IsNan(), IsNan(), IsNan(), IsNan(), kFourthOfMarch));
}

TEST(Times, TakeTheirOrderFromTheWholeColumnOrAreRefused) {
  EXPECT_EQ(times_of({"04/03/2020", "13/03/2020"}).values[0], kFourthOfMarch);
  EXPECT_EQ(times_of({"03/04/2020", "03/13/2020"}).values[0], kFourthOfMarch);
  EXPECT_EQ(times_of({"3/4/20"}, DateOrder::kMonthFirst).values[0], kFourthOfMarch);
  EXPECT_EQ(times_of({"20-03-04"}, DateOrder::kYearFirst).values[0], kFourthOfMarch);
  for (const std::vector<std::string>& cells :
       {std::vector<std::string>{"03/03/2020", "03/04/2020"},
        {"13/03/2020", "03/13/2020"},
        {"13/04/20"},
        {"soon"}})
    EXPECT_THAT([&] { times_of(cells); }, ThrowsMessage<Error>(HasSubstr(cells.back())));
  EXPECT_TRUE(times_of({"10:00", "10:05"}).warning);
  EXPECT_TRUE(times_of({"2020-03-04 10:00Z", "2020-03-04 11:00"}).warning);
}

}  // namespace
}  // namespace nearway::testing
