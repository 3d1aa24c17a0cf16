#include "frontend/simple_features.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "api/degrees.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"

namespace nearway::frontend {
namespace {

using nearway::testing::box;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::SizeIs;

TEST(SimpleFeatures, AnOutlineKeepsHolesThatTouchApart) {
  const Polygon bay{box(0, 0, 10, 10), {{{5, 0}, {4, 3}, {6, 3}}, {{6, 3}, {6, 6}, {8, 5}}}};
  const std::vector<Polygon> outline = Domain({bay}).outline();
  ASSERT_THAT(outline, SizeIs(1));
  EXPECT_EQ(signed_area(outline[0].outer), 100);
  ASSERT_THAT(outline[0].holes, ElementsAre(SizeIs(3), SizeIs(3)));
  for (const Ring& hole : outline[0].holes) EXPECT_EQ(signed_area(hole), -3);
}

TEST(SimpleFeatures, ALineHasTwoPointsAndRepeatsNone) {
  EXPECT_THAT(valid_line(Line{{1, 1}, {1, 1}, {2, 1}, {2, 1}, {2, 3}}, false),
              ElementsAre(Point{1, 1}, Point{2, 1}, Point{2, 3}));
  for (const Point place : {Point{0, 0}, Point{180, 90}, Point{-3, -90}}) {
    for (const bool lonlat : {false, true}) {
      const Line line = valid_line(Line{place, place}, lonlat);
      ASSERT_THAT(line, ElementsAre(place, ::testing::Ne(place)));
      EXPECT_LT(great_circle_distance(place, line[1]), 1e-6);
      EXPECT_LE(std::abs(line[1].y), 90);
    }
  }
}

TEST(SimpleFeatures, NeighboursShareTheVerticesOfALongEdge) {
  std::vector<Cell> cells{{0, {{box(0, 50, 30, 60)}}}, {1, {{box(0, 60, 30, 70)}}}};
  fit_to_sphere(cells);
  const Ring& south = cells[0].polygons.at(0).outer;
  for (std::size_t i = 1; i < south.size(); ++i) {
    EXPECT_LE(stray_of(south[i - 1], south[i]), 1);
    if (south[i].y == 60) {
      EXPECT_THAT(cells[1].polygons.at(0).outer, Contains(south[i]));
    }
  }
}

TEST(SimpleFeatures, AGreatCirclePassesNoVertex) {
  const double near = 60 + 1e-9;
  std::vector<Polygon> outline{{box(0, 60, 1, 61), {{{0.51, near}, {0.4, 60.5}, {0.6, 60.5}}}}};
  fit_to_sphere(outline);
  EXPECT_THAT(outline.at(0).outer, Contains(::testing::Truly([](Point point) {
                return point.y == 60 && std::abs(point.x - 0.51) < 1e-12;
              })));
}

TEST(SimpleFeatures, WhatAllButTouchesIsMadeToTouch) {
  const Point tip{0.51, std::nextafter(60.0, 61.0)};
  std::vector<Polygon> outline{{{{0, 60}, {1, 60}, {1, 61}, tip, {0, 61}}}};
  fit_to_sphere(outline);
  ASSERT_THAT(outline, SizeIs(2));
  for (const Polygon& half : outline) EXPECT_THAT(half.outer, Contains(tip));
}

TEST(SimpleFeatures, ABandRoundTheGlobeDoesNotMeetItself) {
  std::vector<Polygon> outline{{box(0, -40, 360, 40)}};
  fit_to_sphere(outline);
  EXPECT_LT(bounds(outline).width(), 360);
  EXPECT_NEAR(bounds(outline).width(), 360, 1e-11);
  EXPECT_TRUE(needs_orientation(outline));
  EXPECT_FALSE(needs_orientation(std::vector<Polygon>{{box(0, -20, 360, 20)}}));
}

TEST(SimpleFeatures, OnlyEdgesThatChangeAShapeEarnAWarning) {
  EXPECT_THAT(check_long_edges({{box(-60, 50, 0, 60)}}, "shape").value().message,
              ::testing::HasSubstr("from (-60, 50) to (0, 50)"));
  EXPECT_TRUE(check_long_edges({{box(-180, 60, 180, 90)}}, "shape"));
  for (const Ring& ring : {box(0, 50, 3, 53), box(-180, -90, 180, 90), box(179, 50, -179, 51)})
    EXPECT_FALSE(check_long_edges({{ring}}, "shape"));
}

}  // namespace
}  // namespace nearway::frontend
