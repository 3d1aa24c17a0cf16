#include <gmock/gmock.h>

#include <algorithm>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

using WorldMaps = CommandTest;

TEST_F(WorldMaps, TheStraightLineMisleadsAcrossAContinent) {
  write("sites.csv", "name,lon,lat\nGulf,-94,27\nHawaii,-158,20\nJava,110,-10\n");
  write("ships.csv", "name,lon,lat\nCalifornia,-120,32\n");
  const Outcome outcome = run("nearest " NEARWAY_EXAMPLE_DATA
                              "/ne_110m_land.zip sites.csv ships.csv --barrier --map m.svg");
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(read("m.svg"), AllOf(HasSubstr("Equal Earth, centred on 170°W"),
                                   HasSubstr("California to Hawaii"), HasSubstr("To Gulf in a")));
}

TEST_F(WorldMaps, CellsAreCutAtTheEdgeAndStayOnThePage) {
  // Each row's cells have one value, so they are one box that goes round the Earth.
  write("grid.asc",
        "ncols 4\nnrows 2\nxllcorner 20\nyllcorner -90\ncellsize 90\n1 1 1 1\n2 2 2 2\n");
  ASSERT_EQ(run("analogs grid.asc grid.asc --tolerance 0 --crs EPSG:4326 --map m.svg").status, 0);
  const std::string svg = read("m.svg");
  EXPECT_THAT(svg, AllOf(HasSubstr("Equal Earth"), Not(HasSubstr("nan"))));
  const std::size_t cells = svg.find("fill-rule", svg.find("fill-rule") + 1);
  const std::string path = svg.substr(cells, svg.find("/>", cells) - cells);
  EXPECT_EQ(std::ranges::count(path, 'M'), 4);
  EXPECT_THAT(path, Not(::testing::ContainsRegex("[M ,]-")));
}

}  // namespace
}  // namespace nearway::testing
