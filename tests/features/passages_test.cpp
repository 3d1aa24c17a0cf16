#include "nearway/passages.h"

#include <gmock/gmock.h>

#include "features/passage_lines.h"

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

TEST(Passages, AnUnknownNameGetsTheList) {
  EXPECT_EQ(passage_names().at(find_passage("Kiel")), "kiel");
  EXPECT_THAT(
      [] { find_passage("bosphorus"); },
      ThrowsMessage<Error>(HasSubstr("Did you mean \"bosporus\"? The passages are suez, ")));
}

TEST(Passages, EachGateCutsItsOwnChannel) {
  const Passages passages(true);
  for (const PassageLines& lines : passage_lines()) {
    const std::vector<Polygon> channel = passages.channel(lines.name);
    const Domain open(channel, {.lonlat = true});
    EXPECT_THAT(passages.along(open.path(lines.approach.front(), lines.departure.back())),
                ElementsAre(lines.name));
    EXPECT_TRUE(passages.states(open).at(0).is_open) << lines.name;

    const std::vector<Polygon> gate = passages.gate(lines.name);
    const Domain closed(channel, {.lonlat = true, .close = gate});
    EXPECT_EQ(closed.info().parts, 2) << lines.name;
    EXPECT_FALSE(passages.states(closed).at(0).is_open) << lines.name;
  }
}

TEST(Passages, OpeningsOutliveWhatMadeThem) {
  const std::vector<Polygon> isthmus{{{{31, 30}, {34, 30}, {34, 31}, {31, 31}}}};
  const DomainOptions sea{.lonlat = true, .barrier = true, .extent = Extent{{31, 27}, {34, 33}}};
  const Openings open{.open = Passages(true).channel("suez")};
  const Openings closed{.close = Passages(true).gate("suez")};
  EXPECT_EQ(make_domain(isthmus, sea, {}).info().parts, 2);
  EXPECT_EQ(make_domain(isthmus, sea, open).info().parts, 1);

  // What the options view counts too.
  DomainOptions viewing = sea;
  viewing.open = open.open;
  EXPECT_EQ(make_domain(isthmus, viewing, {}).info().parts, 1);
  EXPECT_EQ(make_domain(isthmus, viewing, closed).info().parts, 2);
  viewing.close = closed.close;
  EXPECT_EQ(make_domain(isthmus, viewing, open).info().parts, 2);
}

TEST(Passages, ComeInTheOrderOfThePath) {
  const Passages passages(true);
  EXPECT_THAT(passages.along(Line{{-9, 36}, {32.3, 33}, {32.6, 29}, {44, 11.5}}),
              ElementsAre("gibraltar", "suez", "bab-el-mandeb"));
  EXPECT_THAT(passages.along(Line{{191.5, 60}, {0, 80}}), ElementsAre("bering", "northeast"));
}

TEST(Passages, OnlyAPathThatEndsBeyondTheGateCounts) {
  const Passages passages(true);
  EXPECT_THAT(passages.along(Line{{-7, 36}, {-5, 36}, {-7, 35.9}}), IsEmpty());
  EXPECT_THAT(passages.along(Line{{173, -36}, {175, -36}}), IsEmpty());  // opposite Gibraltar
  EXPECT_THAT(passages.along(Line{{32.5, 31}, {31.8, 30.1}, {31, 31}}), IsEmpty());
  EXPECT_THAT(passages.along({}), IsEmpty());
}

TEST(Passages, NeedAMapThatHoldsThem) {
  EXPECT_THAT([] { Passages(false); }, ThrowsMessage<Error>(HasSubstr("no CRS")));
  // The map's edge is the meridian of Greenwich.
  const auto project = [](Line points, const std::string& /*crs*/) {
    for (Point& p : points) p = {100 * (p.x < 0 ? p.x + 360 : p.x), 100 * p.y};
    return points;
  };
  const Passages passages(
      false, {.spell = {}, .crs = "Pacific", .metres_per_unit = 1000, .from_crs = project});
  EXPECT_THAT([&] { return passages.gate("northeast"); },
              ThrowsMessage<Error>(HasSubstr("does not fit on a map in Pacific")));
  EXPECT_NEAR(Domain(passages.gate("suez")).info().area, 150 * 0.2, 0.1);
  EXPECT_THAT(passages.along(Line{{18000, 8500}, {18000, 8900}}), IsEmpty());
}

}  // namespace
}  // namespace nearway
