#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Surfaces : public CommandTest {
 protected:
  /// A pond, with a wall from its south side up to y = 8.
  void SetUp() override {
    CommandTest::SetUp();
    write("pond.wkt", "POLYGON((400 0,404 0,404 8,406 8,406 0,410 0,410 10,400 10,400 0))");
    write("samples.csv", "id,x,y,salt\na,403.5,0.5,10\nb,406.5,0.5,30\n");
  }

  /// The cells that have data, as the table x,y,z.
  static std::string cells_of(const std::string& raster) {
    shell(fmt::format("gdal_translate -q -of AAIGrid -co SIGNIFICANT_DIGITS=17 {} cells.asc",
                      raster));
    std::istringstream words(read("cells.asc"));
    std::array<double, 5> head{};  // Columns, rows, west, south and size.
    std::string word;
    for (double& number : head) words >> word >> number;
    words >> word >> word;
    std::string table = "x,y,z\n";
    for (double i = 0; words >> word; ++i) {
      if (std::isnan(std::stod(word))) continue;
      table += fmt::format("{},{},{}\n", head[2] + (std::fmod(i, head[0]) + 0.5) * head[4],
                           head[3] + (head[1] - std::floor(i / head[0]) - 0.5) * head[4], word);
    }
    return table;
  }

  static double sum_of(const std::string& raster) {
    double sum = 0;
    for (const double value : numbers(cells_of(raster), 2)) sum += value;
    return sum;
  }
};

TEST_F(Surfaces, ATableHasTheValuesOfTheRaster) {
  const Outcome raster = run("interpolate pond.wkt samples.csv --value salt --cell 1 -o salt.tif");
  ASSERT_EQ(raster.status, 0);
  EXPECT_EQ(raster.err, "");
  write("cells.csv", cells_of("salt.tif"));
  const Outcome table = run("interpolate pond.wkt samples.csv --value salt --at cells.csv");
  EXPECT_EQ(numbers(table.out, 1).size(), 84U);
  EXPECT_THAT(numbers(table.out, 1),
              ::testing::Pointwise(DoubleNear(1e-6), numbers(read("cells.csv"), 2)));
}

TEST_F(Surfaces, ATableSaysWhyAPointHasNoValue) {
  write("nests.csv", "name,x,y,value\np,403.5,1.5,x\nq,405,1,y\nr,405,10,z\ns,,,w\n");
  const std::string start = "interpolate pond.wkt samples.csv --value salt --at nests.csv ";
  EXPECT_EQ(
      run(start + "--within 5 --keep value").out,
      "point,value,status,point_value\np,10,ok,x\nq,,outside,y\nr,,no_match,z\ns,,invalid,w\n");
  EXPECT_THAT(column(run(start + "--snap 1").out, 3), ElementsAre("0", "1", "0", ""));
  expect_failure(start + "--keep salt", 1, "salt");
  expect_failure(start + "-o salt.tif", 2, "--at writes a table");
  EXPECT_NE(run(start + "-o nests.csv").status, 0);
  EXPECT_THAT(read("nests.csv"), HasSubstr("p,403.5,1.5,x"));
}

TEST_F(Surfaces, SitesWithNoValueAreLeftOutAndWarnedOf) {
  write("at.csv", "x,y\n401,1\n");
  write("gaps.csv", "id,x,y,salt\na,401,2,NA\nb,401,3,7\nc,401,1,\nd,405,1,3\n");
  const Outcome outcome = run("interpolate pond.wkt gaps.csv --value salt --at at.csv");
  EXPECT_THAT(numbers(outcome.out, 1), ElementsAre(7));
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("2 of 4 sites are left out"), HasSubstr("outside")));
  write("marks.csv", "x,y,salt,note\n401,2,-9999,dry\n");
  EXPECT_THAT(run("interpolate pond.wkt marks.csv --value salt --at at.csv").err,
              HasSubstr("-9999, which counts as a value"));
  expect_failure("interpolate pond.wkt marks.csv --value note --at at.csv", 1,
                 "no row has a number");
  expect_failure("interpolate pond.wkt marks.csv --value slat --at at.csv", 1, "slat");
  expect_failure("interpolate pond.wkt marks.csv --value salt --cell 1", 2, "-o FILE.tif");
  expect_failure("density pond.wkt marks.csv --weight salt --bandwidth 1 --cell 1 -o d.tif", 1,
                 "none may be negative");
}

TEST_F(Surfaces, ADensitySumsToItsWeightsHoweverSmall) {
  write("tiny.csv", "x,y,w\n403.5,0.5,1e-60\n403.5,0.5,2e-60\n");
  const Outcome outcome =
      run("density pond.wkt tiny.csv --weight w --bandwidth 1.5 --cell 0.5 -o d.tif");
  EXPECT_EQ(outcome.err, "");
  EXPECT_NEAR(sum_of("d.tif") / 4, 3e-60, 1e-72);
  EXPECT_THAT(cells_of("d.tif"), HasSubstr("\n406.25,0.25,0\n"));
  EXPECT_THAT(run("density pond.wkt samples.csv --bandwidth 0.2 --cell 1 -o d.tif").err,
              HasSubstr("Take smaller cells"));
}

TEST_F(Surfaces, RoundBarriersTheRasterHoldsWholeKernels) {
  write("far.csv", "x,y\n500.5,50.5\n");
  ASSERT_EQ(run("density pond.wkt far.csv --barrier --bandwidth 10 --cell 1 -o d.tif").status, 0);
  EXPECT_NEAR(sum_of("d.tif"), 1, 1e-9);
  EXPECT_NEAR(std::ranges::max(numbers(cells_of("d.tif"), 2)), 1 / (200 * 3.14159), 1e-6);
}

TEST_F(Surfaces, AStrayTextDoesNotHideAMarkForNoData) {
  write("marked.csv", "x,y,salt\n401,1,<0.1\n402,1,-999\n403,1,3\n");
  EXPECT_THAT(run("interpolate pond.wkt marked.csv --value salt --at samples.csv").err,
              ::testing::AllOf(HasSubstr("not a number"), HasSubstr("-999, which counts")));
}

}  // namespace
}  // namespace nearway::testing
