// world:ocean and world:land.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::SizeIs;

class BuiltInCoast : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("places.csv", "name,lon,lat\nChannel,-1,50.1\nLondon,-0.1,51.5\n");
    write("box.geojson",
          R"({"type":"Polygon","coordinates":[[[-2,49],[2,49],[2,52],[-2,52],[-2,49]]]})");
  }

  /// Those of the Channel and of London.
  static std::vector<std::string> statuses(const std::string& domain) {
    return column(run("distance " + domain + " places.csv places.csv").out, 4);
  }
};

TEST_F(BuiltInCoast, TheExamplePortsNeedNoOption) {
  // One row of the matrix shows that every port can be reached.
  write("home.csv", "name,lon,lat\nChannel,-1,50.1\n");
  const Outcome outcome =
      run("distance world:ocean home.csv " NEARWAY_EXAMPLE_DATA "/ports.csv --matrix");
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(column(outcome.out, 4), AllOf(SizeIs(23), Each("ok")));
}

TEST_F(BuiltInCoast, MapsCreditIt) {
  statuses("world:land --extent=-2,49,2,52 --map m.svg --credit 'Places: ours.'");
  EXPECT_THAT(read("m.svg"), HasSubstr("Coast: Natural Earth. Places: ours."));
}

TEST_F(BuiltInCoast, EachNameIsOneSide) {
  std::filesystem::create_directory("world");  // which is no file of layers
  for (const std::string sea :
       {"World:Ocean --crs EPSG:4326", "world:land --barrier", "box.geojson --close world:land"})
    EXPECT_THAT(statuses(sea + " --extent=-2,49,2,52"), ElementsAre("ok", "outside")) << sea;
  EXPECT_THAT(statuses("world:land --extent=-2,49,2,52"), ElementsAre("outside", "ok"));
}

TEST_F(BuiltInCoast, ClipsAProjectedDomain) {
  write("zone.wkt",
        "POLYGON ((600000 5500000, 800000 5500000, 800000 5800000, 600000 5800000, "
        "600000 5500000))");
  EXPECT_THAT(statuses("zone.wkt --crs EPSG:32630 --extent world:ocean"),
              ElementsAre("ok", "outside"));
}

TEST_F(BuiltInCoast, NoRouteGoesRoundWhereItWasCut) {
  write("rock.wkt", "POLYGON ((6e5 41e5, 6.1e5 41e5, 6.1e5 41.1e5, 6e5 41e5))");
  write("ships.csv", "name,lon,lat\nBiscay,-3,44\nAlboran,-3,36.3\n");
  EXPECT_THAT(run("legs rock.wkt ships.csv --crs EPSG:32630 --barrier --close world:land").out,
              HasSubstr("unreachable"));
}

TEST_F(BuiltInCoast, AFileOfThatNameIsStillRead) {
  shell("ogr2ogr -q -nln land -f GPKG world.gpkg box.geojson && mv world.gpkg world:land");
  EXPECT_THAT(statuses("world:land"), ElementsAre("ok", "ok"));
}

TEST_F(BuiltInCoast, RefusesWhatOnlyAFileCanTake) {
  for (const std::string line : {"info world:sea", "info box.geojson --close world:sea"})
    expect_failure(line, 1, "the built-in coast is world:ocean or world:land");
  expect_failure("info world:ocean --barrier", 2, "Leave out --barrier");
  expect_failure("info world:ocean --crs EPSG:3857", 2, "--points-crs");
  expect_failure("info world:land --layer land", 2, "has no layers");
  expect_failure("info world:land --inside 1", 2, "is not a raster");
}

// All 6,390 pairs take half a minute, so without NEARWAY_ALL_PORTS every twentieth stands for them.
TEST_F(BuiltInCoast, VoyagesAreThoseOfNaturalEarthAndNearThoseSailed) {
  if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  const int stride = std::getenv("NEARWAY_ALL_PORTS") != nullptr ? 1 : 20;
  // The ports' names come first, in quotes.
  std::string pairs = "lon1,lat1,lon2,lat2,nmi\n";
  std::istringstream lines(read("shared/cases/ports/pairs.csv"));
  int row = 0;
  for (std::string line; std::getline(lines, line); ++row) {
    std::size_t numbers_start = line.size();
    for (int i = 0; i < 5; ++i) numbers_start = line.rfind(',', numbers_start - 1);
    if (row > 0 && row % stride == 0) pairs += line.substr(numbers_start + 1) + "\n";
  }
  write("pairs.csv", pairs);
  const auto voyages = [](const std::string& domain) {
    return numbers(run("distance " + domain +
                       " pairs.csv --from-columns lon1,lat1 --to-columns lon2,lat2 --snap 50km "
                       "--open suez --open panama --open kiel --open corinth "
                       "--close northeast --close northwest")
                       .out,
                   2);
  };
  const std::vector<double> built_in = voyages("world:ocean");
  const std::vector<double> from_file = voyages("shared/data/world/ne_10m_land.zip --barrier");
  const std::vector<double> miles = numbers(pairs, 4);
  ASSERT_THAT(built_in, SizeIs(miles.size()));
  ASSERT_THAT(from_file, SizeIs(miles.size()));

  std::size_t alike = 0;
  std::vector<double> shares;
  for (std::size_t i = 0; i < miles.size(); ++i) {
    ASSERT_EQ(std::isnan(built_in[i]), std::isnan(from_file[i])) << "pair " << i;
    if (std::isnan(built_in[i])) continue;
    alike += std::abs(built_in[i] - from_file[i]) <= 0.001 * from_file[i] ? 1 : 0;
    shares.push_back(built_in[i] / (1852 * miles[i]));
  }
  ASSERT_GT(shares.size(), 0.95 * miles.size());
  EXPECT_GE(alike, 0.99 * shares.size());
  std::ranges::sort(shares);
  EXPECT_THAT(shares[shares.size() / 2], DoubleNear(0.98, 0.01));
}

TEST_F(BuiltInCoast, PointsAshoreEarnNoAdviceAboutBarriers) {
  write("ashore.csv", "lon,lat\n-1.5,52\n-1.4,52.5\n");
  const Outcome outcome = run("distance world:ocean ashore.csv --matrix --extent=-6,49,3,56");
  EXPECT_THAT(outcome.err, HasSubstr("outside the domain"));
  EXPECT_THAT(outcome.err, ::testing::Not(HasSubstr("--barrier")));
}

}  // namespace
}  // namespace nearway::testing
