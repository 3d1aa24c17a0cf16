#include "io/maps/projection.h"

#include <gtest/gtest.h>

#include <array>

#include "geometry/point.h"
#include "io/gis/crs.h"

namespace nearway::io {
namespace {

using enum Projection::Kind;

void expect_as_proj(const Projection& projection, const std::string& definition) {
  const Transform proj(Crs("+proj=longlat +R=6371008.8"), Crs(definition + " +R=6371008.8"));
  for (const Point place : {Point{150, 0}, {-20, 51}, {20, -89}, {300, 80}, {100, -35}}) {
    const Point apart = projection(place) - proj(place);
    EXPECT_LT(dot(apart, apart), 1e-4) << definition << " at " << place.x << ", " << place.y;
  }
}

TEST(ProjectionTest, AgreesWithProj) {
  expect_as_proj({kEqualEarth, {150, 0}}, "+proj=eqearth +lon_0=150");
  expect_as_proj({kPolarEqualArea, {40, 60}}, "+proj=laea +lat_0=90 +lon_0=40");
  expect_as_proj({kPolarEqualArea, {0, -60}}, "+proj=laea +lat_0=-90");
  expect_as_proj({kPolarEquidistant, {0, 70}}, "+proj=aeqd +lat_0=90");
}

/// For a route with these corners.
std::string chosen(const Box& domain, const std::vector<Point>& route) {
  Spread spread;
  spread.add(route);
  return choose_projection({{domain.ring()}}, spread).description();
}

TEST(ProjectionTest, ARegionDecidesAlone) {
  EXPECT_EQ(chosen({{170, -50}, {190, -30}}, {{171, -31}, {172, -31}}),
            "equirectangular, true to scale at 40°S");
  EXPECT_EQ(chosen({{-180, 60}, {180, 90}}, {}), "azimuthal equidistant, about the pole");
}

TEST(ProjectionTest, OnTheGlobeTheDataDecides) {
  const Box globe{{-180, -90}, {180, 90}};
  EXPECT_EQ(chosen(globe, {}), "Equal Earth, centred on Greenwich");
  EXPECT_EQ(chosen(globe, {{179, 50}, {182, 52}}), "equirectangular, true to scale at 51°N");
  EXPECT_EQ(chosen(globe, {{141, 35}, {238, 38}}), "Equal Earth, centred on 170°W");
  EXPECT_EQ(chosen(globe, {{4, 52}, {100, 81}, {140, 35}}),
            "azimuthal equal-area, about the North Pole");
  EXPECT_EQ(chosen(globe, {{20, -35}, {290, -56}}), "azimuthal equal-area, about the South Pole");
}

TEST(ProjectionTest, AWideDomainStaysInOnePieceIfItCan) {
  EXPECT_EQ(chosen({{101, -60}, {299, 60}}, {{105, -50}, {110, 50}}),
            "Equal Earth, centred on 160°W");
}

TEST(SpreadTest, TheEdgeGoesWhereItCutsLeast) {
  Spread spread;
  for (int i = 0; i < 10; ++i) spread.add(std::array{Point{-179, 0}, Point{179, 0}});
  spread.add(Point{500, 91});
  spread.add(Point{NAN, 0});
  spread.add(std::array{Point{31, 0}, Point{369, 0}});
  EXPECT_EQ(spread.central_meridian(), 0) << "11 against 10 is not worth a strange map";
  for (int i = 0; i < 10; ++i) spread.add(std::array{Point{31, 0}, Point{369, 0}});
  EXPECT_EQ(spread.central_meridian(), -160);
}

}  // namespace
}  // namespace nearway::io
