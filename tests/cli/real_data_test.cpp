// The command on real coasts, climates and points.
#include <algorithm>
#include <tuple>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

using Britain = CommandTest;

TEST_F(Britain, BarnstapleIsNearestToPlymouth) {
  std::filesystem::create_directory_symlink(NEARWAY_EXAMPLE_DATA, "data");
  const Outcome outcome = run("nearest data/britain.fgb data/cities.csv data/towns.csv");
  EXPECT_THAT(outcome.out, HasSubstr("\nBarnstaple,Plymouth,79"));
  EXPECT_THAT(outcome.err, HasSubstr("11 of 691 queries lie outside"));
}

using GlobalGrid = CommandTest;

TEST_F(GlobalGrid, AnAnalogLiesAcrossTheSeam) {
  for (const std::string west : {"-180", "0", "20"}) {
    const auto grid = [&](int warm, const char* rest) {
      std::string text = "ncols 12\nnrows 6\nxllcorner " + west +
                         "\nyllcorner -90\ncellsize 30\nNODATA_value -9\n";
      for (int cell = 0; cell < 72; ++cell) text += cell == warm ? "5 " : cell == 30 ? "-9 " : rest;
      return text;
    };
    write("past.asc", grid(24, "0 "));
    write("present.asc", grid(35, "1 "));
    const Outcome outcome = run("analogs past.asc present.asc --tolerance 0.1 --crs EPSG:4326");
    EXPECT_NEAR(numbers(outcome.out, 6).at(24), 3219656.258, 1e-3) << west;
  }
}

class SharedData : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  }

  static std::string nearest_in_case(const std::string& coast, const std::string& folder) {
    return "nearest shared/data/coast/" + coast + " shared/cases/" + folder +
           "/sites.csv shared/cases/" + folder + "/queries.csv ";
  }

  static void expect_known(const Outcome& outcome, const std::string& folder, double share) {
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const std::string known = read("shared/cases/" + folder + "/expected.csv");
    const auto found = numbers(outcome.out, 2);
    const auto expected = numbers(
        known, static_cast<int>(std::ranges::count(known.substr(0, known.find("distance")), ',')));
    ASSERT_EQ(found.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i)
      ASSERT_NEAR(found[i], expected[i], share * expected[i]) << "row " << i + 1;
  }
};

TEST_F(SharedData, TheWorldsOceanHasItsKnownDistances) {
  expect_known(run("distance shared/data/world/ne_110m_land.zip shared/cases/world/from.csv "
                   "shared/cases/world/to.csv --barrier"),
               "world", 1e-6);
}

TEST_F(SharedData, LocalPointsOnAWorldFile) {
  std::filesystem::create_directory_symlink("shared/cases/reported/world-land-local-points",
                                            "case");
  const Outcome outcome = run("distance case/world.geojson case/a.csv case/b.csv --barrier");
  EXPECT_THAT(numbers(outcome.out, 2),
              ::testing::ElementsAre(::testing::DoubleNear(111195.08, 0.01)));
  EXPECT_EQ(outcome.err, "");
}

TEST_F(SharedData, AGlobalGridsCellsAreTheirOwnAnalogs) {
  std::filesystem::create_directory_symlink("shared/cases/reported/global-ocean", "case");
  const Outcome outcome =
      run("analogs case/past.asc case/present.asc --tolerance 0.1 --crs EPSG:4326");
  EXPECT_EQ(numbers(outcome.out, 6), std::vector<double>(72, 0));
}

using Case = std::tuple<std::string, std::string>;  // a folder, and options

class KnownAnswers : public SharedData, public ::testing::WithParamInterface<Case> {};

TEST_P(KnownAnswers, MatchOnAnyNumberOfThreads) {
  const auto& [folder, options] = GetParam();
  const std::string command =
      nearest_in_case(folder.substr(0, folder.find('_')) + ".fgb", folder) + options;
  const Outcome outcome = run(command + " --threads 1");
  expect_known(outcome, folder, 1e-9);
  EXPECT_TRUE(run(command + " --threads 2").out == outcome.out);
}

INSTANTIATE_TEST_SUITE_P(SharedData, KnownAnswers,
                         ::testing::Combine(::testing::Values("britain_coastal", "britain_range",
                                                              "aegean_coastal", "aegean_range"),
                                            ::testing::Values("", "--no-shortcut")),
                         [](const auto& test) {
                           const bool shortcut = std::get<1>(test.param).empty();
                           return std::get<0>(test.param) + (shortcut ? "" : "_no_shortcut");
                         });

TEST_F(SharedData, PairsOnAGameMapMatch) {
  std::filesystem::create_directory_symlink("shared/cases/game_map", "map");
  expect_known(run("distance map/domain.wkt map/from.csv map/to.csv"), "game_map", 1e-9);
}

TEST_F(SharedData, TheAegeanInDegreesAgreesWithItsProjectedTwin) {
  expect_known(run(nearest_in_case("aegean_lonlat.geojson", "aegean_coastal") +
                   "--points-crs EPSG:32635 --snap 1m"),
               "aegean_coastal", 0.005);
}

TEST_F(SharedData, OtherIslesAreOutOfReach) {
  const Outcome outcome =
      run("nearest shared/data/coast/british_isles_lonlat.fgb shared/data/sample/cities.csv "
          "shared/data/sample/towns.csv");
  EXPECT_THAT(outcome.out, HasSubstr("\nBarnstaple,Plymouth,790"));
  EXPECT_THAT(outcome.out, HasSubstr("\nIsle of Lewis,,,,no_match"));
}

TEST_F(SharedData, JapansCellsFindAnalogsOnTheirOwnIslands) {
  const Outcome outcome =
      run("analogs shared/data/climate/japan_temperature_1960s.tif "
          "shared/data/climate/japan_temperature_2010s.tif "
          "--tolerance 0.25 --years 48 -o japan.tif");
  EXPECT_THAT(outcome.err, HasSubstr("24,382 places: 23,899 matched, 483 unmatched, 0 outside"));
}

TEST_F(SharedData, PublishedPointsRunAsTheyAre) {
  const Outcome birds =
      run("nearest shared/data/coast/britain.fgb shared/data/points/rail_stations.csv "
          "shared/data/points/corn_bunting.csv");
  EXPECT_GT(std::ranges::count(column(birds.out, 4), "ok"), 4000);
  const std::string fish =
      "distance shared/data/points/great_lakes_shoreline.zip "
      "shared/data/points/great_lakes_receivers.csv "
      "shared/data/points/great_lakes_receivers.csv";
  EXPECT_THAT(run(fish).err, HasSubstr("172 of 898 points lie outside"));
  const auto statuses = column(run(fish + " --snap 1km").out, 4);
  EXPECT_THAT(std::ranges::count(statuses, "outside"),
              ::testing::AllOf(::testing::Gt(0), ::testing::Lt(172)));
}

}  // namespace
}  // namespace nearway::testing
