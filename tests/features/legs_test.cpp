#include <gmock/gmock.h>

#include <cmath>

#include "nearway/legs.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;

TEST(Tracks, WarnOfOneNameWrittenInTwoWays) {
  using Names = std::vector<std::string>;
  EXPECT_FALSE(number_tracks(Names{"1.1", "11", "NA", "", "1.1", "1-1"}).warning);
  for (const std::string other : {"ADA", "Ada.", "Ada "}) {
    const Tracks tracks = number_tracks(Names{"Ada", "Bo", other, "NA", "Ada"});
    EXPECT_THAT(tracks.numbers, ElementsAre(0, 1, 2, -1, 0));
    EXPECT_THAT(tracks.warning.value().message, HasSubstr('"' + other + "\" are taken as two"));
  }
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

}  // namespace
}  // namespace nearway::testing
