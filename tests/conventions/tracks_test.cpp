#include <gmock/gmock.h>

#include <cmath>

#include "nearway/coordinates.h"
#include "nearway/legs.h"
#include "nearway/times.h"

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

TEST(Tracks, WarnOfOneNameWrittenInTwoWays) {
  using Names = std::vector<std::string>;
  EXPECT_FALSE(number_tracks(Names{"1.1", "11", "NA", "", "1.1", "1-1"}).warning);
  for (const std::string other : {"ADA", "Ada.", "Ada "}) {
    const Tracks tracks = number_tracks(Names{"Ada", "Bo", other, "NA", "Ada"});
    EXPECT_THAT(tracks.numbers, ElementsAre(0, 1, 2, -1, 0));
    EXPECT_THAT(tracks.warning.value().message, HasSubstr('"' + other + "\" are taken as two"));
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

TEST(Legs, SortFixesAndStepOverThoseThatCannotServe) {
  const Domain water(std::vector<Polygon>{{{{0, 0}, {20, 0}, {20, 4}, {3, 4}, {3, 20}, {0, 20}}},
                                          {{{30, 0}, {40, 0}, {30, 9}}}});
  const std::vector<Fix> fixes{
      {{9, 4}, 0, 7.1}, {{1, 1}, 1, 0},  {{3, 12}, 0, 0.1}, {{9, 9}, 0, 3},  {{9, 4}, 0, 7.1},
      {{1, 1}, 0, NAN}, {{1, 1}, -1, 5}, {{31, 1}, 1, 1},   {{34, 5}, 1, 2}, {{9, 1}, 0, 8.1}};
  const auto [legs, warnings] = find_legs(water, fixes);
  ASSERT_EQ(legs.size(), 5);
  EXPECT_THAT((std::array{legs[0].distance, legs[0].straight_distance, legs[0].speed}),
              ElementsAre(14, 10, 2));
  EXPECT_THAT((std::array{legs[1].distance, legs[1].speed, legs[2].total}),
              ElementsAre(0, IsNan(), 17));
  EXPECT_EQ(legs[3].status, Status::kUnreachable);
  EXPECT_THAT((std::array{legs[3].total, legs[4].total}), ElementsAre(IsNan(), 5));
  std::vector<std::string> places;
  for (const Warning& warning : warnings) places.push_back(warning.place);
  EXPECT_THAT(places, ElementsAre("position 6", "position 5", "position 7"));
}

TEST(Ends, AreFoundByTheirNames) {
  const auto starts = [](const std::vector<std::string>& columns) {
    std::vector<std::size_t> xs;
    for (const Axes& pair : find_ends(columns)) xs.push_back(pair.x);
    return xs;
  };
  EXPECT_THAT(starts({"trip", "olon", "olat", "dlon", "dlat"}), ElementsAre(1, 3));
  EXPECT_THAT(starts({"to_x", "to_y", "from_x", "from_y", "sex"}), ElementsAre(2, 0));
  EXPECT_THAT(starts({"Lat1", "Long1", "Lat2", "Long2"}), ElementsAre(1, 3));
  EXPECT_THAT(starts({"lon", "lat", "colony"}), ElementsAre(0));
}

}  // namespace
}  // namespace nearway::testing
