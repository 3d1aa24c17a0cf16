#include "frontend/remake.h"

#include "api/degrees.h"
#include "api/samples.h"
#include "frontend/spell.h"
#include "nearway/passages.h"

namespace nearway::frontend {
namespace {

using testing::box;

double area_within(const Clipping& both, bool lonlat) {
  return Domain(std::vector<Polygon>{},
                {.lonlat = lonlat, .barrier = true, .extent = both.extent, .clip = both.clip})
      .info()
      .area;
}

TEST(Remake, ExtentsNarrow) {
  const Clipping left{Extent{{0, 0}, {4, 4}}};
  const Clipping right{Extent{{2, 0}, {9, 9}}};
  const Clipping wedge{.clip = {{{{0, 0}, {8, 0}, {8, 8}}}}};
  EXPECT_EQ(area_within(within_both(left, {}, false), false), 16);
  EXPECT_EQ(area_within(within_both({}, wedge, false), false), 32);
  EXPECT_EQ(area_within(within_both(left, right, false), false), 8);
  EXPECT_EQ(area_within(within_both(wedge, left, false), false), 8);
  EXPECT_THAT(
      [&] {
        within_both(left, {Extent{{5, 5}, {6, 6}}}, false);
      },
      testing::refuses("wholly beyond"));
}

TEST(Remake, ExtentsNarrowAcrossTheAntimeridian) {
  const Clipping both =
      within_both({Extent{{170, 0}, {-170, 9}}}, {Extent{{-175, 0}, {-100, 9}}}, true);
  EXPECT_NEAR(area_within(both, true), area_within({Extent{{0, 0}, {5, 9}}}, true), 1);
}

TEST(Remake, AWiderClearanceThatShutsAChannelEarnsAWarning) {
  const std::vector<Polygon> isthmus{{box(25, 29.9, 40, 31.1)}};
  const std::vector<Polygon> canal = Passages(true).channel("suez");
  const auto sea = [&](double clearance) {
    return Domain(isthmus, {.lonlat = true,
                            .barrier = true,
                            .extent = Extent{{30, 26}, {36, 33}},
                            .open = canal,
                            .clearance = clearance});
  };
  EXPECT_FALSE(check_still_open(canal, sea(0), sea(50), testing::spell));
  EXPECT_THAT(check_still_open(canal, sea(0), sea(500), testing::spell).value().message,
              ::testing::HasSubstr("shuts the channel"));
  const std::vector<Polygon> offshore{{box(31, 32, 35, 32.001)}};
  EXPECT_FALSE(check_still_open(offshore, sea(0), sea(500), testing::spell));
}

}  // namespace
}  // namespace nearway::frontend
