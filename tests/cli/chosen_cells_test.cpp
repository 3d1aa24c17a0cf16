// Rasters that open and close a domain.
#include <gmock/gmock.h>

#include <random>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class ChosenCells : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("pool.wkt", "POLYGON ((0 0, 400 0, 400 200, 0 200, 0 0))");
  }

  /// Four cells of 100 by 100, along the pool's south side. 9 is no data.
  static void write_strip(const std::string& values) {
    write("ice.asc",
          "ncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 100\nnodata_value 9\n" + values);
  }

  /// Writes mask.tif, with a random 1 or 0 in each cell, and gives the values row by row.
  static std::vector<int> write_mask(int columns, int rows, const std::string& placing) {
    std::mt19937 random(26);
    std::vector<int> values;
    std::string text = "ncols " + std::to_string(columns) + "\nnrows " + std::to_string(rows) +
                       "\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    for (int i = 0; i < columns * rows; ++i)
      text += std::to_string(values.emplace_back(random() % 10 < 7 ? 1 : 0)) + "\n";
    write("mask.asc", text);
    shell("gdal_translate -q " + placing + " mask.asc mask.tif");
    return values;
  }
};

TEST_F(ChosenCells, AreThoseWithData) {
  write_strip("5 9 7 9");
  const Outcome closed = run("info pool.wkt --close ice.asc");
  EXPECT_THAT(closed.out, HasSubstr("Area:     60000\n"));
  EXPECT_EQ(closed.err, "");
  write("pond.wkt", "POLYGON ((0 100, 400 100, 400 200, 0 200, 0 100))");
  EXPECT_THAT(run("info pond.wkt --open ice.asc").out, HasSubstr("Area:     60000\n"));
}

TEST_F(ChosenCells, OfAMaskAreItsOnes) {
  for (const std::string values : {"0 0 1 0", "0 9 1 0"}) {
    write_strip(values);
    const Outcome closed = run("info pool.wkt --close ice.asc");
    EXPECT_THAT(closed.out, HasSubstr("Area:     70000\n"));
    EXPECT_EQ(closed.err, "");
  }
}

TEST_F(ChosenCells, AFieldAsksForARange) {
  for (const std::string values : {"0 0.1 1 9", "0.1 0.2 0.9 0.3"}) {
    write_strip(values);
    EXPECT_THAT(run("info pool.wkt --close ice.asc").err, HasSubstr("--close ice.asc=0.5..\""));
    const Outcome chosen = run("info pool.wkt --close ice.asc=0.5..");
    EXPECT_THAT(chosen.out, HasSubstr("Area:     70000\n"));
    EXPECT_EQ(chosen.err, "");
  }
  write_strip("0 0 9 0");
  EXPECT_THAT(run("info pool.wkt --close ice.asc").err, HasSubstr("is 0, so none counts"));
  write_strip("1 1 1 1");
  EXPECT_EQ(run("info pool.wkt --close ice.asc").err, "");
}

TEST_F(ChosenCells, MistakesAreExplained) {
  write_strip("0 0 1 0");
  expect_failure("info pool.wkt --close ice.asc=15..", 1, "The values run from 0 to 1.");
  expect_failure("info pool.wkt --close ice.asc=much", 1, "is not a range");
  shell("gdal_translate -q -b 1 -b 1 ice.asc two.tif");
  expect_failure("info pool.wkt --close two.tif=1", 1, "Choose one, as in \"two.tif:1=1\"");
  EXPECT_THAT(run("info pool.wkt --close two.tif:2=1").out, HasSubstr("Area:     70000\n"));
  shell("gdal_translate -q -ot Byte ice.asc ice.png && rm ice.png.aux.xml");
  expect_failure("info pool.wkt --crs EPSG:32630 --close ice.png", 1, "nothing says where it lies");
  write_strip("9 9 9 9");
  expect_failure("info pool.wkt --close ice.asc", 1, "no cell has data");
}

TEST_F(ChosenCells, NetcdfNeedsAStep) {
  if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  write("sea.wkt", "POLYGON ((-40 50, -30 50, -30 60, -40 60, -40 50))");
  write("buoy.csv", "lon,lat\n-35,57\n");
  const std::string line =
      "distance sea.wkt buoy.csv buoy.csv --crs EPSG:4326 "
      "--close shared/data/world/coads_climatology.cdf:SST=..7.5";
  expect_failure(line, 1, "--step");
  EXPECT_THAT(run(line + " --step @2").out, HasSubstr(",outside"));
  EXPECT_THAT(run(line + " --step @8").out, HasSubstr(",ok"));
}

TEST_F(ChosenCells, APolarGridClosesItsOwnCellsOfTheGlobe) {
  const std::vector<int> mask =
      write_mask(40, 40, "-a_srs EPSG:3413 -a_ullr -490000 510000 510000 -490000");
  std::string points = "x,y\n";
  std::vector<std::string> expected;
  for (int i = 0; i < 40 * 40; ++i) {
    points += std::to_string(-477500 + 25000 * (i % 40)) + "," +
              std::to_string(497500 - 25000 * (i / 40)) + "\n";
    expected.emplace_back(mask[i] == 1 ? "outside" : "ok");
  }
  write("points.csv", points);
  write("arctic.wkt", "POLYGON ((-180 80, 0 80, 180 80, 180 90, 0 90, -180 90, -180 80))");
  const Outcome outcome =
      run("distance arctic.wkt points.csv points.csv --crs EPSG:4326 --points-crs EPSG:3413 "
          "--close mask.tif=1");
  EXPECT_EQ(column(outcome.out, 4), expected);
  EXPECT_THAT(outcome.err, Not(HasSubstr("repair")));
}

TEST_F(ChosenCells, AGridOfTheWorldClosesAProjectedDomainAcrossTheAntimeridian) {
  const std::vector<int> mask = write_mask(180, 90, "-a_srs EPSG:4326 -a_ullr -180 90 180 -90");
  std::string points = "lon,lat\n";
  std::vector<std::string> expected;
  for (const int column : {177, 178, 179, 0, 1}) {
    for (int row = 20; row < 26; ++row) {
      points += std::to_string(2 * column - 179) + "," + std::to_string(89 - 2 * row) + "\n";
      expected.emplace_back(mask[180 * row + column] == 1 ? "outside" : "ok");
    }
  }
  write("points.csv", points);
  write("zone.wkt", "POLYGON ((2e5 42e5, 12e5 42e5, 12e5 56e5, 2e5 56e5, 2e5 42e5))");
  const Outcome outcome =
      run("distance zone.wkt points.csv points.csv --crs EPSG:32660 --close mask.tif=1");
  EXPECT_EQ(column(outcome.out, 4), expected);
  EXPECT_THAT(outcome.err, Not(HasSubstr("repair")));
}

}  // namespace
}  // namespace nearway::testing
