// What the command advises must be the cause, and must help.
#include "cli/at_sea.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

class Advice : public AtSea {
 protected:
  static std::string about(const std::string& rows, const std::string& options = {}) {
    return run(from(write("q.csv", "lon,lat\n" + rows) + " " + options)).err;
  }
};

TEST_F(Advice, SwappedPointsOnTheShore) {
  write("sites.txt", "A,51,-0.01\nB,52,4.01\nC,53,-0.02\nD,53.5,2\n");
  expect_failure(from("sites.txt --snap 5km"), 1,
                 R"(They would fit, within the snap, if "x" and "y" were swapped.)");
  EXPECT_THAT(run(from("sites.txt")).err,
              AllOf(HasSubstr("would be in or near it if"), Not(HasSubstr("--"))));
  EXPECT_THAT(about("1,52\n2,52\n52,1\n"),
              EndsWith("km. Those far away would be in or near it if \"lon\" and \"lat\" were "
                       "swapped.\n"));
}

TEST_F(Advice, SwappedPointsAreFoundFarAcrossAMapOfTheWorld) {
  std::string land = "POLYGON ((45 0";
  for (int i = 1; i <= 40; ++i) land += "," + std::to_string(45 + i / 4.0) + " 0";
  write("world.wkt",
        land + ", 55 6, 45 6, 45 0))\nPOLYGON ((-170 -60, -40 60, -170 60, -170 -60))");
  std::string rows = "lon,lat\n";
  for (int i = 0; i < 10; ++i) rows += "50." + std::to_string(i) + ",2\n";
  write("p.csv", rows);
  expect_failure("distance world.wkt p.csv p.csv --crs EPSG:4326 --barrier", 1, "were swapped");
  // Nor is a projection named, though its origin is at sea.
  write("world.wkt", read("world.wkt") + "\nPOLYGON ((0 45, 5 45, 5 55, 0 55, 0 45))");
  EXPECT_THAT(run("distance world.wkt p.csv p.csv --crs EPSG:4326 --barrier").err,
              EndsWith("leave out --barrier.\n"));
}

TEST_F(Advice, TheExtentIsNamed) {
  write("past.asc", "ncols 6\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3 4 5 6\n");
  EXPECT_THAT(
      run("analogs past.asc past.asc --tolerance 0.1 --crs EPSG:4326 --extent=0,0,10,10").err,
      AllOf(HasSubstr("5 of 6 places lie outside the domain, beyond the extent.\n"),
            Not(HasSubstr("--"))));
  EXPECT_THAT(
      about("-0.001,51\n2.001,51\n3,51\n", "--extent=-1,50,2,54"),
      EndsWith("2 beyond the extent and 1 within it by 70 m. --snap 100m would take 1 in.\n"));
}

TEST_F(Advice, SnapAndBarrierOnlyWhereTheyHelp) {
  EXPECT_THAT(about("5,52\n"), AllOf(HasSubstr("--snap 100km"), HasSubstr("add --barrier")));
  EXPECT_EQ(run("nearest sea.geojson q.csv q.csv --barrier").err, "");
  EXPECT_THAT(about("100,-30\n"), EndsWith(" km.\n"));
  write("shut.wkt", "POLYGON ((2 52, 3 52, 3 53, 2 53, 2 52))");
  EXPECT_THAT(about("2.5,52.5\n", "--close shut.wkt"), EndsWith("Some lie in what was closed.\n"));
}

TEST_F(Advice, AMissingFileComesFirst) {
  write("bad.wkt", "nonsense");
  for (const char* arguments :
       {"nearest bad.wkt bad.wkt gone.csv", "nearest bad.wkt site.csv gone.xlsx:Sheet",
        "info bad.wkt --close gone.shp", "analogs gone.tif gone.tif --tolerance 1",
        "analogs site.csv site.csv --tolerance gone.tif", "replay bad.wkt gone.csv",
        "surface bad.wkt gone.csv -o s.tif", "distance room.wkt site.csv gone.csv -o site.csv"}) {
    const Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, ::testing::MatchesRegex("nearway: gone[^ ]*: No such file[^\n]*\n"));
  }
}

}  // namespace
}  // namespace nearway::testing
