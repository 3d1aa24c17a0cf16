#include "frontend/recipe.h"

#include <gmock/gmock.h>

#include "frontend/spell.h"

namespace nearway::frontend {
namespace {

Ring square(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}, {x, y}};
}

std::vector<Point> times_ten(std::vector<Point> points) {
  for (Point& point : points) point = {10 * point.x, 10 * point.y};
  return points;
}

auto refuses(const std::string& words) {
  return ::testing::ThrowsMessage<Error>(::testing::HasSubstr(words));
}

TEST(Recipe, LinesEncloseUnlessTheyHaveAWidth) {
  const Shapes shore{.lines = {square(0, 0, 100)}};
  EXPECT_TRUE(Domain(make_outline(shore, {testing::spell})).contains({50, 50}));
  const Domain river(make_outline(shore, {.spell = testing::spell, .width = 2}));
  EXPECT_FALSE(river.contains({50, 50}));
  EXPECT_TRUE(river.contains({50, -0.9}));
  const Shapes open{.lines = {{{0, 0}, {1, 1}}}};
  EXPECT_THAT([&] { make_outline(open, {testing::spell}); },
              refuses("or of lines that close: a line ends at (0, 0). Give rivers a <width >"));
}

TEST(Recipe, JoiningComesAfterEnclosing) {
  const Shapes shores{.lines = {square(0, 0, 100), square(100.5, 0, 100)}};
  EXPECT_EQ(Domain(make_outline(shores, {testing::spell})).info().parts, 2);
  EXPECT_EQ(Domain(make_outline(shores, {.spell = testing::spell, .join = 1})).info().parts, 1);
}

TEST(Recipe, AWidthIsInTheDomainsUnitAndDoesNotApplyToTheClip) {
  const Layer loop{"loop", {.lines = {square(0, 0, 10)}}, "tens", false, times_ten};
  const Changes changes = make_changes({.close = {.layers = {loop}}, .clip = std::vector{loop}}, {},
                                       {.spell = testing::spell, .has_crs = true, .width = 2});
  EXPECT_TRUE(changes.open.empty());
  EXPECT_NEAR(Domain(changes.close).info().area, 800, 2);
  EXPECT_EQ(Domain(changes.clip).info().area, 10'000);
}

TEST(Recipe, APassageOpensByItsChannelAndClosesByItsGate) {
  const Passages passages(true);
  const Changes changes =
      make_changes({.open = {{"suez"}}, .close = {{"kiel"}}, .passages = passages}, {},
                   {.spell = testing::spell, .lonlat = true, .width = 500});
  EXPECT_EQ(changes.open.at(0).outer, passages.channel("suez", 500).at(0).outer);
  EXPECT_EQ(changes.close.at(0).outer, passages.gate("kiel", 500).at(0).outer);
}

TEST(Recipe, ChannelsStayOpenUnderAClearanceUnlessTheirWidthIsTooSmall) {
  const std::vector<Polygon> lakes{{square(0, 0, 100)}, {square(200, 0, 100)}};
  const Layer canal{"canal", {.lines = {{{50, 50}, {150, 90}, {160, 20}, {250, 50}}}}};
  for (const auto& [width, parts] : {std::pair(std::optional<double>(), 1), {21, 1}, {19, 2}}) {
    const Changes changes =
        make_changes({.open = {.layers = {canal}}}, lakes,
                     {.spell = testing::spell, .width = width, .clearance = 10});
    const Domain water(lakes, {.open = changes.open, .clearance = 10});
    EXPECT_EQ(*water.distance({50, 50}, {250, 50}) < INFINITY, parts == 1);
    EXPECT_EQ(changes.warnings.size(), parts - 1);
  }
}

TEST(Recipe, EachLayerWithNoCrsIsCheckedAlone) {
  const std::vector<Polygon> outline{{square(5e5, 5e5, 1000)}};
  const GivenShapes walls{.layers = {{"metres", {outline}}, {"degrees", {{{square(3, 50, 1)}}}}}};
  const Changes changes = make_changes({.close = walls}, outline, {testing::spell});
  ASSERT_EQ(changes.warnings.size(), 1);
  EXPECT_EQ(changes.warnings[0].place, "degrees");
}

TEST(Recipe, FaultsNameTheirLayer) {
  const auto opening = [](const Layer& layer, bool lonlat) {
    return [=] { make_changes({.open = {.layers = {layer}}}, {}, {testing::spell, lonlat}); };
  };
  const Shapes metres{{{square(5e5, 5e5, 1000)}}};
  EXPECT_THAT(opening({"wall", metres, "UTM"}, false),
              refuses("wall: it is in UTM, but the domain has no CRS"));
  EXPECT_THAT(opening({"wall", metres}, true), refuses("wall: vertex 1"));
  EXPECT_THAT([] { make_changes({.clip = std::vector<Layer>()}, {}, {testing::spell}); },
              refuses("the extent has no polygons"));
}

}  // namespace
}  // namespace nearway::frontend
