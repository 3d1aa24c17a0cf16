// --open, --close, --width and --inside, on small files.
#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Shaped : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("a.csv", "x,y\n3,12\n");
    write("b.csv", "x,y\n9,4\n");
  }

  static double measured(const std::string& arguments) {
    const Outcome outcome = run("distance " + arguments);
    EXPECT_EQ(outcome.err, "");
    return numbers(outcome.out, 2).at(0);
  }
};

TEST_F(Shaped, ClosingWinsInAnyOrder) {
  write("hall.wkt", "POLYGON ((3 4, 20 4, 20 20, 3 20, 3 4))");
  write("wall.wkt", "LINESTRING (3 4, 9 12)");
  EXPECT_EQ(measured("room.wkt a.csv b.csv --open hall.wkt"), 10);
  EXPECT_NEAR(measured("--close wall.wkt --open hall.wkt room.wkt a.csv b.csv"), 14, 1e-4);
}

TEST_F(Shaped, LinesAreChannelsOrWalls) {
  write("cut.wkt", "MULTILINESTRING ((3 12, 9 12), (9 12, 9 4))");
  write("more.wkt", "LINESTRING (3 12, 9 4)");
  EXPECT_NEAR(measured("room.wkt a.csv b.csv --open cut.wkt --open more.wkt"), 10, 1e-9);
  EXPECT_NEAR(measured("cut.wkt a.csv b.csv --width 2"), std::hypot(5, 1) + std::hypot(1, 7), 1e-9);
  write("dam.wkt", "LINESTRING (6 -50, 6 12)");
  EXPECT_NEAR(measured("dam.wkt a.csv b.csv --width 0.001 --barrier"), 3 + std::hypot(3, 8), 0.01);
  expect_failure("info cut.wkt", 1, "--width");
  expect_failure("info cut.wkt --width 0", 2, "wider than 0");
}

TEST_F(Shaped, FilesAreBroughtIntoTheDomainsCrs) {
  write("sea.wkt", "POLYGON ((400000 0, 600000 0, 600000 200000, 400000 200000, 400000 0))");
  write("wall.geojson", R"({"type":"LineString","coordinates":[[3,-1],[3,3]]})");
  EXPECT_THAT(run("info sea.wkt --crs EPSG:32631 --close wall.geojson --width 1km").out,
              HasSubstr("Area:     39800 km²\nParts:    2\n"));
  expect_failure("info sea.wkt --close wall.geojson", 1, "the domain has no CRS");
  write("wall.wkt", "LINESTRING (2 -1, 3 -2)");
  EXPECT_THAT(run("info sea.wkt --close wall.wkt").err, HasSubstr("wall.wkt: it states no CRS"));
  expect_failure("info wall.geojson --width 9 --open sea.wkt", 1, "sea.wkt: vertex 1");
}

TEST_F(Shaped, WhatCannotServeIsNamed) {
  expect_failure("info room.wkt --open sues", 2, "Did you mean \"suez\"? The passages are suez, ");
  expect_failure("info room.wkt --open canal.shp", 1, "canal.shp: No such file");
  expect_failure("info room.wkt --close " + write("empty.wkt", ""), 1, "no polygons or lines");
  expect_failure("info room.wkt --close suez", 1, "room.wkt: the domain has no CRS");
  expect_failure("info room.wkt --crs EPSG:32631 --open malacca", 1, "does not fit on a map");
  expect_failure("distance room.wkt a.csv b.csv --passages", 1, "Name it with --crs");
  write("x.fgb", "");
  expect_failure("distance room.wkt a.csv b.csv --open x.fgb -o x.fgb", 1, "also an input");
}

TEST_F(Shaped, PassagesAreInTheTableOnlyOnRequest) {
  write("land.wkt", "POLYGON ((20 30, 40 30, 40 31, 20 31, 20 30))");
  write("ports.csv", "lon,lat,passages\n32.3,31.9,north\n32.5,29.6,south\n");
  const std::string all =
      "distance land.wkt ports.csv ports.csv --matrix --crs EPSG:4326 --barrier --open SUEZ ";
  EXPECT_THAT(run(all + "--paths p.csv").out, HasSubstr("straight_distance,status\n"));
  EXPECT_THAT(read("p.csv"),
              ::testing::AllOf(HasSubstr("status,passages,wkt\n"), HasSubstr(",ok,suez,")));
  const Outcome outcome = run(all + "--passages --keep passages");
  EXPECT_THAT(outcome.out, HasSubstr("status,from_passages,to_passages,passages\n"));
  EXPECT_THAT(column(outcome.out, 7), ElementsAre("", "suez", "suez", ""));
}

TEST_F(Shaped, InsideChoosesCellsByTheirValues) {
  write("depth.asc",
        "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1000\n-300 -200 0\n-50 5 20\n");
  const auto area = [](const std::string& options) { return run("info depth.asc " + options).out; };
  EXPECT_THAT(area("--inside -200..0"), HasSubstr("Area:     3000000\n"));
  EXPECT_THAT(area("--inside ..-200"), HasSubstr("Area:     2000000\n"));
  EXPECT_THAT(area("--inside 20.. --barrier --extent=0,0,3000,2000"),
              HasSubstr("Area:     5000000\n"));
  expect_failure(
      "info depth.asc --inside 21.. --barrier", 1,
      "depth.asc: no cell has a value in the range \"21..\". The values run from -300 to 20.");
  expect_failure("info depth.asc --inside 0..-200", 2, "lower end first");
  expect_failure("info room.wkt --inside 1", 1, "this is not a raster");
  expect_failure("analogs depth.asc depth.asc --tolerance 1 --inside 1", 2, "--domain");

  shell("gdal_translate -q -b 1 -b 1 -scale_2 0 1 0 2 depth.asc two.tif");
  expect_failure("info two.tif --inside 20", 1, "Choose one with --layer");
  EXPECT_THAT(run("info two.tif --inside 10.. --layer 2").out, HasSubstr("Area:     2000000\n"));
}

}  // namespace
}  // namespace nearway::testing
