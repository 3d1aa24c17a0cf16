// Domains that are not what they seem: seams, cut maps, and shores drawn as lines.
#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

using Seeming = CommandTest;

TEST_F(Seeming, AHairlineIsNamedWithTheJoinThatClosesIt) {
  write("canal.wkt",
        "POLYGON ((0 0, 100 0, 100 10, 0 10, 0 0))\n"
        "POLYGON ((100.0003 0, 200 0, 200 10, 100.0003 10, 100.0003 0))");
  write("a.csv", "x,y\n0,5\n");
  write("b.csv", "x,y\n200,5\n");
  const std::string command = "distance canal.wkt a.csv b.csv --crs EPSG:27700 ";
  const std::string said = run(command).err;
  EXPECT_THAT(said, HasSubstr("hairline gap at (100"));
  ASSERT_THAT(said, HasSubstr("--join 0.0005m"));
  const Outcome joined = run(command + "--join 0.0005m");
  EXPECT_THAT(numbers(joined.out, 2), ElementsAre(200));
  EXPECT_EQ(joined.err, "");
}

class Sheet : public CommandTest {
 protected:
  /// A tilted sheet, with a peninsula from its top and land round the rest.
  void SetUp() override {
    CommandTest::SetUp();
    write("land.wkt", "POLYGON ((" +
                          tilted({{0, 0},
                                  {100, 0},
                                  {100, 60},
                                  {90, 60},
                                  {90, 10},
                                  {10, 10},
                                  {10, 60},
                                  {0, 60},
                                  {0, 0}}) +
                          "))\n" + "POLYGON ((" +
                          tilted({{20, 20}, {80, 20}, {80, 60}, {20, 60}, {20, 20}}) + "))");
    write("sheet.wkt",
          "POLYGON ((" + tilted({{0, 0}, {100, 0}, {100, 59.9}, {0, 59.9}, {0, 0}}) + "))");
    write("north.csv",
          "wkt\nPOINT (" + tilted({{15, 55}}) + ")\nPOINT (" + tilted({{85, 55}}) + ")\n");
    write("south.csv",
          "wkt\nPOINT (" + tilted({{15, 25}}) + ")\nPOINT (" + tilted({{85, 25}}) + ")\n");
  }

  static std::string tilted(const std::vector<std::array<double, 2>>& points) {
    std::string text;
    for (const auto [x, y] : points) {
      text += (text.empty() ? "" : ", ") + std::to_string(0.8 * x - 0.6 * y) + " " +
              std::to_string(0.6 * x + 0.8 * y);
    }
    return text;
  }
};

TEST_F(Sheet, OnlyARouteRoundItsCutEdgeEarnsAWarning) {
  EXPECT_THAT(run("distance land.wkt north.csv north.csv --matrix --barrier").err,
              HasSubstr("2 routes follow what looks like the cut edge of a map"));
  EXPECT_THAT(run("distance land.wkt north.csv north.csv --matrix --barrier --clearance 2").err,
              HasSubstr("2 routes follow what looks like the cut edge of a map"));
  EXPECT_EQ(run("distance land.wkt south.csv south.csv --matrix --barrier").err, "");
}

TEST_F(Sheet, ItsOutlineCanBeTheExtent) {
  const Outcome outcome =
      run("distance land.wkt north.csv north.csv --matrix --barrier --extent sheet.wkt");
  EXPECT_NEAR(numbers(outcome.out, 2).at(1), 60 + 2 * std::hypot(5, 35), 1e-4);
  EXPECT_THAT(outcome.err, ::testing::Not(HasSubstr("cut edge")));
  write("off.csv", "wkt\nPOINT (" + tilted({{50, 70}}) + ")\nPOINT (" + tilted({{15, 55}}) + ")\n");
  EXPECT_THAT(run("distance land.wkt off.csv north.csv --barrier --extent sheet.wkt").err,
              HasSubstr("beyond the extent"));
  expect_failure("info land.wkt --extent missing.shp", 1, "missing.shp");
}

TEST_F(Seeming, ASurfaceCoversItsWholeGrid) {
  std::string grid = "ncols 10\nnrows 10\nxllcorner 0\nyllcorner 0\ncellsize 100\nNODATA_value 0\n";
  for (int cell = 0; cell < 100; ++cell) grid += cell == 44 ? "1 " : "0 ";
  write("land.asc", grid + "\n");
  write("site.csv", "x,y\n250,500\n");
  const auto empty_cells = [](const std::string& options) {
    EXPECT_EQ(run("surface land.asc site.csv --barrier -o out.tif " + options).status, 0);
    shell("gdal_translate -q -b 1 -of XYZ out.tif out.xyz");
    return std::ranges::count(read("out.xyz"), 'a');  // As in "nan".
  };
  EXPECT_EQ(empty_cells(""), 1);
  EXPECT_EQ(empty_cells("--cell 700"), 0);
}

TEST_F(Seeming, AClosedPolylineIsAPolygon) {
  write("lake.dxf",
        "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n0\n90\n4\n70\n1\n10\n0\n20\n0\n"
        "10\n900\n20\n0\n10\n900\n20\n500\n10\n0\n20\n500\n0\nENDSEC\n0\nEOF\n");
  EXPECT_THAT(run("info lake.dxf").out, HasSubstr("Area:     450000\n"));
}

TEST_F(Seeming, TheReportedCasesHaveTheirValues) {
  if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  const auto distance = [](const std::string& name, const std::string& domain) {
    const std::string folder = " shared/cases/reported/" + name + "/";
    return run("distance" + folder + domain + folder + "a.csv" + folder + "b.csv");
  };
  EXPECT_THAT(distance("hairline-seam", "canal.wkt").err, HasSubstr("--join 0.0005 "));
  EXPECT_THAT(numbers(distance("hairline-seam", "canal.wkt --join 0.0005").out, 2),
              ElementsAre(200));
  EXPECT_THAT(distance("tilted-sheet", "land.wkt --barrier").err, HasSubstr("cut edge"));
  write("sheet.wkt",
        "POLYGON ((0 0, 9396.926 3420.201, 7344.805 9058.357, -2052.120 5638.155, 0 0))");
  EXPECT_THAT(numbers(distance("tilted-sheet", "land.wkt --barrier --extent sheet.wkt").out, 2),
              ElementsAre(DoubleNear(16602.27, 0.01)));
}

TEST_F(Seeming, RealCoastsHaveNoHairlines) {
  if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  for (const std::string file : {"coast/aegean.fgb", "coast/british_isles_lonlat.fgb",
                                 "world/ne_10m_land.zip", "points/great_lakes_shoreline.zip"})
    EXPECT_THAT(run("info shared/data/" + file).err, ::testing::Not(HasSubstr("hairline"))) << file;
}

}  // namespace
}  // namespace nearway::testing
