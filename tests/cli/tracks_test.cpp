// The command `positions`, and the maps of tracks.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

class TracksTest : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("lake.wkt", "POLYGON ((0 0, 20 0, 20 4, 3 4, 3 20, 0 20, 0 0))");
    write("fish.csv",
          "fish,when,x,y,depth\n"
          "pike,2020-03-04 10:00,9,4,7\nperch,2020-03-04 09:00,1,1,8\npike,2020-03-04 "
          "10:14,3,12,9\n");
  }

  static constexpr std::string_view kFish =
      "lake.wkt fish.csv --crs EPSG:27700 --by fish --order when";

  static Outcome place(std::string_view more) {
    return run(fmt::format("positions {} {}", kFish, more));
  }

  static std::size_t count(std::string_view text, std::string_view part) {
    std::size_t found = 0;
    for (std::size_t at = 0; (at = text.find(part, at)) != std::string_view::npos; ++at) ++found;
    return found;
  }

  /// The map of so many animals, each with so many legs between random points of a square.
  static std::string map_of(int animals, int legs) {
    write("square.wkt", "POLYGON ((0 0, 1000 0, 1000 1000, 0 1000, 0 0))");
    std::string rows = "tag,x,y\n";
    for (int i = 0; i < animals * (legs + 1); ++i) {
      rows += fmt::format("tag{},{},{}\n", i % animals, 500 + 499 * std::sin(1.0 * i * i),
                          500 + 499 * std::sin(i));
    }
    write("tags.csv", rows);
    EXPECT_EQ(run("legs square.wkt tags.csv --by tag -o legs.csv --map map.svg").status, 0);
    return read("map.svg");
  }
};

TEST_F(TracksTest, PositionsComeByTimeOrByLength) {
  const Outcome timed = place("--every 5min");
  EXPECT_EQ(
      timed.out,
      "fish,time,x,y,total\npike,2020-03-04T10:00:00Z,9,4,0\npike,2020-03-04T10:05:00Z,4,4,5\n"
      "pike,2020-03-04T10:10:00Z,3,8,10\nperch,2020-03-04T09:00:00Z,1,1,0\n");
  EXPECT_EQ(timed.err, "");
  EXPECT_EQ(place("--every 5m").out, timed.out);
  EXPECT_EQ(
      run("positions lake.wkt fish.csv --crs EPSG:27700 --where fish=pike --every 7 --keep depth")
          .out,
      "x,y,total,depth\n9,4,0,7\n3,5,7,7\n3,12,14,9\n");
}

TEST_F(TracksTest, TimesKeepTheirKind) {
  const auto times = [](std::string_view first, std::string_view last, std::string_view step) {
    write("two.csv", fmt::format("t,x,y\n{},1,1\n{},4,1\n", first, last));
    return column(run(fmt::format("positions lake.wkt two.csv --order t --every {}", step)).out, 0);
  };
  EXPECT_THAT(times("0.1", "0.3", "0.1s"), ElementsAre("0.1", "0.2", "0.3"));
  EXPECT_THAT(times("10:00", "10:40", "30min"), ElementsAre("10:00:00", "10:30:00"));
  EXPECT_THAT(times("2019365", "2020001", "1d"),
              ElementsAre("2019-12-31T00:00:00Z", "2020-01-01T00:00:00Z"));
  EXPECT_THAT(times("1970-01-01 00:59:59+01:00", "1970-01-01 00:00Z", "2"),
              ElementsAre("1969-12-31T23:59:59.000Z", "1969-12-31T23:59:59.667Z"));
}

TEST_F(TracksTest, PositionsGoIntoLegsInEveryFormat) {
  for (const std::string name : {"p.csv", "p.geojson", "p.gpkg", "p.fgb"}) {
    ASSERT_EQ(place("--every 2min -o " + name).status, 0);
    const Outcome legs = run("legs lake.wkt --crs EPSG:27700 --by fish --order time " + name);
    EXPECT_EQ(legs.err, "") << name;
    EXPECT_EQ(numbers(legs.out, 3), std::vector(7, 2.0)) << name;
    EXPECT_EQ(numbers(legs.out, 7), std::vector(7, 120.0)) << name;
  }
}

TEST_F(TracksTest, PositionsAlongAnObliqueShoreAreInsideWhenReadAgain) {
  write("bay.wkt", "POLYGON ((0 50, 4 50, 4 53.1, 0 51.3, 0 50))");
  write("boat.csv", "lon,lat\n0,51.3\n4,53.1\n");
  for (const std::string name : {"p.csv", "p.geojson"}) {
    ASSERT_EQ(run("positions bay.wkt boat.csv --crs EPSG:4326 --every 500m -o " + name).status, 0);
    const Outcome legs = run("legs bay.wkt --crs EPSG:4326 " + name);
    EXPECT_EQ(legs.err, "");
    EXPECT_GT(numbers(legs.out, 2).size(), 600);
    EXPECT_THAT(numbers(legs.out, 2), Each(::testing::DoubleNear(500, 2)));
  }
}

TEST_F(TracksTest, ThePathsOfPositionsAreThoseOfLegs) {
  ASSERT_EQ(place("--every 5min --snap 1 --keep depth --paths placed.csv").status, 0);
  ASSERT_EQ(run(fmt::format("legs {} --snap 1 --keep depth --paths legs.csv", kFish)).status, 0);
  EXPECT_EQ(read("placed.csv"), read("legs.csv"));
}

TEST_F(TracksTest, APositionListsThePassagesOfItsLeg) {
  write("ship.csv", "lon,lat\n-9,36\n-2,36\n3,37.5\n");
  const Outcome outcome = run("positions world:ocean ship.csv --every 400km --passages");
  EXPECT_THAT(column(outcome.out, 3), ElementsAre("gibraltar", "gibraltar", ""));
}

TEST_F(TracksTest, ABadStepIsAnErrorOfUsage) {
  expect_failure("positions lake.wkt fish.csv --every soon", 2, "--every: \"soon\" is not a step");
  expect_failure("positions lake.wkt fish.csv --every 1h", 2, "--order");
  expect_failure(fmt::format("positions {} --every 1e-7", kFish), 1, "Give a longer step");
}

TEST_F(TracksTest, AMapNamesEachAnimalAndDrawsEachDistinctLegOnce) {
  std::string rows = "fish,x,y\n";
  for (int i = 0; i < 4000; ++i)
    rows += fmt::format("{},{},1\n", i % 2 == 0 ? "pike" : "<perch>", 1 + i / 2 % 2);
  write("fish.csv", rows + "pike,2,19\n");
  for (const std::string command : {"legs", "positions --every 100"}) {
    ASSERT_EQ(run(command + " lake.wkt fish.csv --by fish -o out.csv --map map.svg").status, 0);
    const std::string svg = read("map.svg");
    const std::size_t pike = svg.find("<title>pike</title>");
    const std::size_t perch = svg.find("<title>&#60;perch&#62;</title>");
    ASSERT_LT(pike, perch);
    // There and back is one line, and the last leg another: five vertices.
    EXPECT_EQ(count(svg.substr(pike, perch - pike), ","), 5);
    EXPECT_THAT(svg, HasSubstr(">pike</text>"));
    EXPECT_THAT(svg, Not(HasSubstr(">1</text>")));
  }
}

TEST_F(TracksTest, AMapServesManyAnimalsAndVeryManyLegs) {
  EXPECT_EQ(count(map_of(30, 3), "<clipPath"), 1 + 2 * 30);  // Each small map, and its name.
  EXPECT_EQ(count(map_of(300, 3), "<title>tag"), 300);
  EXPECT_LT(map_of(1, 100'000).size(), 2'000'000);
}

TEST_F(TracksTest, LegsThatAreTooShortToSeeStillMakeALine) {
  std::string rows = "x,y\n";
  for (int i = 0; i < 10'000; ++i) rows += fmt::format("{},1\n", i / 500.0);
  write("boat.csv", rows);
  ASSERT_EQ(run("legs lake.wkt boat.csv -o out.csv --map map.svg").status, 0);
  const std::string svg = read("map.svg");
  const std::size_t track = svg.find("<title>Track</title>");
  EXPECT_EQ(count(svg.substr(track, svg.find("</g>", track) - track), "<path"), 1);
}

TEST_F(TracksTest, WaterIsBlueWhereItIsKnown) {
  const auto has_blue = [](const std::string& arguments) {
    EXPECT_EQ(run(arguments + " -o out.csv --map map.svg").status, 0) << arguments;
    return read("map.svg").find("#e4eef5") != std::string::npos;
  };
  write("ports.csv", "lon,lat\n-3,50\n-5,51\n");
  const std::string region = " --extent -8,48,2,56 --snap 100km ports.csv";
  EXPECT_TRUE(has_blue("legs world:ocean" + region));
  EXPECT_TRUE(has_blue("cells world:land" + region));
  EXPECT_TRUE(has_blue("nearest world:ocean ports.csv" + region));
  EXPECT_FALSE(has_blue(fmt::format("legs {}", kFish)));
}

}  // namespace
}  // namespace nearway::testing
