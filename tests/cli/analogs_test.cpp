#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Analogs : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write(
        "past.csv",
        "id,x,y,heat,rain,spread\nnorth,3,12,0.3,100,0.6\nstays,3,0,0.9,100,0\ncold,1,1,-9,100,1\n"
        "adrift,9,9,0.3,100,1\nblank,2,2,NA,100,1\n");
    write("now.csv", "id,x,y,heat,rain\neast,9,4,0.4,300\nsouth,3,0,0.9,110\nsea,4,12,0.3,100\n");
  }

  static Outcome find(const std::string& options) { return run(kCommand + options); }

  static constexpr const char* kCommand = "analogs past.csv now.csv --domain room.wkt ";
};

TEST_F(Analogs, EveryPlaceGetsARowAndTheRunASummary) {
  const Outcome outcome = find("--tolerance heat=0.1 --years 7 --paths p.csv --map m.svg");
  EXPECT_EQ(outcome.out,
            "source,analog,x,y,analog_x,analog_y,distance,straight_distance,bearing,velocity,"
            "heat_change,status\n"
            "north,east,3,12,9,4,14,10,143.13010235415595,2,0.1,ok\n"
            "stays,south,3,0,3,0,0,0,,0,0,ok\n"
            "cold,,1,1,,,,,,,,no_match\nadrift,,9,9,,,,,,,,outside\nblank,,2,2,,,,,,,,invalid\n");
  EXPECT_THAT(outcome.err, HasSubstr("5 places: 2 matched, 1 unmatched, 1 outside the domain, 1 "
                                     "invalid. The median distance is 7, and 1 path is a detour."));
  EXPECT_THAT(outcome.err, HasSubstr("now.csv: 1 of 3 places lies outside"));
  EXPECT_THAT(read("p.csv"), HasSubstr("LINESTRING (3 12, 3 4, 9 4)"));
  EXPECT_THAT(read("m.svg"), HasSubstr("No analog within reach (1)"));
}

TEST_F(Analogs, SmallCase15TheBoundaryCountsUnlessStrict) {
  EXPECT_EQ(column(find("--tolerance heat=0.1").out, 1)[0], "east");
  EXPECT_EQ(column(find("--tolerance heat=0.1 --strict").out, 11)[0], "no_match");
}

TEST_F(Analogs, OnlyTheNamedVariablesCount) {
  EXPECT_EQ(column(find("--tolerance HEAT=0.6 --tolerance rain=10").out, 1)[0], "south");
  EXPECT_EQ(column(find("--tolerance heat=0.1 --tolerance rain=10").out, 1)[0], "");
  EXPECT_EQ(column(find("--tolerance rain=10").out, 1)[4], "south");
}

TEST_F(Analogs, AToleranceMayBeAColumnOfThePastInEitherDirection) {
  EXPECT_THAT(column(find("--tolerance heat=spread").out, 1),
              ElementsAre("south", "south", "", "", ""));
  const Outcome backward = find("--tolerance heat=spread --backward");
  EXPECT_THAT(column(backward.out, 1), ElementsAre("north", "stays", ""));
  EXPECT_EQ(column(backward.out, 10)[0], "0.1");
}

TEST_F(Analogs, WithinIsInclusive) {
  EXPECT_EQ(column(find("--tolerance heat=0.1 --within 14").out, 1)[0], "east");
  EXPECT_EQ(column(find("--tolerance heat=0.1 --within 13.9").out, 1)[0], "");
}

TEST_F(Analogs, ABareToleranceServesForTheOnlyVariable) {
  expect_failure(std::string(kCommand) + "--tolerance 0.1", 1, R"(could be for "heat" and "rain")");
  write("now.csv", "x,y,region,heat\n9,4,east,0.4\n");
  EXPECT_EQ(column(find("--tolerance 0.1").out, 6)[0], "14");
}

TEST_F(Analogs, MistakesAreNamed) {
  const std::string command = kCommand;
  expect_failure(command + "--tolerance haet=1", 1, "no variable \"haet\"");
  expect_failure(command + "--tolerance heat=1 --tolerance heat=2", 1, "two tolerances");
  expect_failure(command + "--tolerance rain=heat", 1, "is -9 for the place \"cold\"");
  expect_failure(command + "--tolerance heat=-1", 2, "not a tolerance");
  expect_failure(command + "--tolerance heat=1 --years 0", 2, "not a number above 0");
  write("now.csv", "x,y,heat\n9,4,warm\n3,0,1\n");
  EXPECT_THAT(find("--tolerance heat=1").err, HasSubstr(R"(now.csv, line 2: "heat" is "warm")"));
}

}  // namespace
}  // namespace nearway::testing
