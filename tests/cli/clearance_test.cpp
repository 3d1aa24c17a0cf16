// --clearance and --ellipsoid, and what maps show of the shore.
#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Offshore : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("ends.csv", "name,lon,lat\nPlymouth,-4.15,50.33\nHull,0.1,53.55\n");
  }
};

TEST_F(Offshore, AClearanceShutsAStraitUnlessThatIsOpened) {
  const std::string line = "distance world:ocean ends.csv --matrix --clearance 12nmi --snap 30km";
  EXPECT_NEAR(numbers(run(line + " --map round.svg").out, 2).at(1), 2341e3, 1e3);
  EXPECT_THAT(read("round.svg"), HasSubstr("Within the clearance"));
  EXPECT_LT(numbers(run(line + " --open dover").out, 2).at(1), 800e3);
}

TEST_F(Offshore, PointsWithinTheClearanceAreSaidToBe) {
  write("pool.wkt", "POLYGON ((0 0, 400 0, 400 200, 0 200, 0 0))");
  write("near.csv", "x,y\n4,100\n396,100\n");
  const Outcome outcome = run("distance pool.wkt near.csv --matrix --clearance 10");
  EXPECT_THAT(outcome.err, HasSubstr("or within its clearance"));
  EXPECT_THAT(outcome.err, Not(HasSubstr("--barrier")));
  EXPECT_EQ(
      numbers(run("distance pool.wkt near.csv --matrix --clearance 10 --snap 10").out, 2).at(1),
      380);
  expect_failure("distance pool.wkt near.csv --matrix --ellipsoid", 1, "longitude and latitude");
}

TEST_F(Offshore, EachCommandMeasuresOnTheEllipsoid) {
  constexpr double kDegreeNorth = 110574.38856;  // By GeographicLib.
  write("sea.wkt", "POLYGON ((-1 -1, 1 -1, 1 2, -1 2, -1 -1))");
  write("south.csv", "lon,lat,heat\n0,0,5\n");
  write("north.csv", "lon,lat,heat\n0,1,5\n");
  write("both.csv", "lon,lat\n0,0\n0,1\n");
  for (const auto& [line, distance] :
       {std::pair("distance sea.wkt south.csv north.csv", 2),
        {"nearest sea.wkt south.csv north.csv", 2},
        {"legs sea.wkt both.csv", 2},
        {"analogs south.csv north.csv --domain sea.wkt --tolerance 1", 6}}) {
    const std::string out = run(std::string(line) + " --crs EPSG:4326 --ellipsoid").out;
    EXPECT_NEAR(numbers(out, distance).at(0), kDegreeNorth, 1e-4) << line;
    EXPECT_NEAR(numbers(out, distance + 1).at(0), kDegreeNorth, 1e-4) << line;
  }
}

TEST_F(Offshore, ALargeDomainOnTheWorldsWaterIsBlue) {
  write("biscay.wkt", "POLYGON ((-9 44, -3 44, -3 47, -9 47, -9 44))");
  write("spain.wkt", "POLYGON ((-6 38, -2 38, -2 42, -6 42, -6 38))");
  write("buoy.csv", "lon,lat\n-5,45\n");
  write("town.csv", "lon,lat\n-4,40\n");
  run("distance biscay.wkt buoy.csv --matrix --crs EPSG:4326 --map wet.svg");
  run("distance spain.wkt town.csv --matrix --crs EPSG:4326 --map dry.svg");
  EXPECT_THAT(read("wet.svg"), HasSubstr("#e4eef5"));
  EXPECT_THAT(read("dry.svg"), Not(HasSubstr("#e4eef5")));
}

}  // namespace
}  // namespace nearway::testing
