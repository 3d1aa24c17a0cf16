// Points in parts that no path joins, and --parts.
#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

class Ponds : public CommandTest {
 protected:
  /// "Mill" is nearer to the pond than to the sea.
  void SetUp() override {
    CommandTest::SetUp();
    write("water.wkt",
          "POLYGON ((0 0, 100 0, 100 300, 0 300, 0 0))\n"
          "POLYGON ((107 49, 109 49, 109 51, 107 51, 107 49))");
    write("ports.csv", "name,x,y\nMill,105,50\nNess,102,250\n");
    write("boat.csv", "name,x,y\nskiff,70,50\n");
    write("duck.csv", "name,x,y\nduck,108,50\n");
  }
};

TEST_F(Ponds, EveryCommandNamesWhatIsCutOff) {
  write("trips.csv", "from,to,x1,y1,x2,y2\nNess,Mill,102,250,105,50\n");
  write("ops.csv", "op,id,x,y\ninsert,Ness,102,250\nquery,Mill,105,50\n");
  write("reef.wkt", "LINESTRING (1 1, 2 2)");
  for (const std::string command :
       {"nearest water.wkt ports.csv boat.csv", "nearest water.wkt boat.csv ports.csv",
        "nearest water.wkt reef.wkt ports.csv", "distance water.wkt ports.csv --matrix --wide",
        "distance water.wkt boat.csv ports.csv --matrix", "distance water.wkt trips.csv",
        "replay water.wkt ops.csv", "legs water.wkt ports.csv", "cells water.wkt ports.csv",
        "surface water.wkt ports.csv --cell 50 -o a.tif"}) {
    EXPECT_THAT(run(command + " --snap 10").err,
                AllOf(HasSubstr("2 groups"), HasSubstr("\"Mill\""), HasSubstr("--parts 1"),
                      Not(HasSubstr("Ness"))))
        << command;
    EXPECT_THAT(run(command + " --snap 10 --parts 1").err, Not(HasSubstr("groups"))) << command;
  }
}

TEST_F(Ponds, TheLargestPartTakesTheSnap) {
  const Outcome found = run("nearest water.wkt ports.csv boat.csv --snap 10 --parts 1");
  EXPECT_THAT(column(found.out, 1), ElementsAre("Mill"));
  EXPECT_THAT(numbers(found.out, 2), ElementsAre(30));
  EXPECT_THAT(run("info water.wkt --parts 1").out, HasSubstr("Parts:    1"));
  expect_failure("info water.wkt --parts 0", 2, "at least 1");
}

TEST_F(Ponds, PairsWithinTheirOwnPartsAndFarSitesAreNoNews) {
  write("both.csv", "x,y\n70,50\n108,50\n");
  EXPECT_EQ(run("distance water.wkt both.csv both.csv").err, "");
  EXPECT_EQ(run("nearest water.wkt duck.csv duck.csv").err, "");
  write("far.csv", "x,y\n1,299\n");
  EXPECT_EQ(run("nearest water.wkt far.csv boat.csv --within 1").err, "");
}

}  // namespace
}  // namespace nearway::testing
