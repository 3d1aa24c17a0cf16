// Each of these stands for a kind of trouble that users of other tools have met. Case 1 is a test
// of the forest, and case 15 is also among those of analogs.
#include <fmt/format.h>

#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

std::string rectangle(double left, double right, double bottom, double top) {
  return fmt::format("({0} {2}, {1} {2}, {1} {3}, {0} {3}, {0} {2})", left, right, bottom, top);
}

class SmallCase : public CommandTest {
 protected:
  /// From the query "x,y" to the nearest of the sites "x,y\nx,y".
  static Outcome go(const std::string& wkt, const std::string& query, const std::string& sites,
                    const std::string& options = "") {
    write("d.wkt", wkt);
    write("q.csv", "x,y\n" + query);
    write("s.csv", "x,y\n" + sites);
    return run("nearest d.wkt s.csv q.csv " + options);
  }

  /// By `nearest` in both ways, and by `distance`.
  static void expect_way(const std::string& wkt, const std::string& from, const std::string& to,
                         double length, const std::string& options = "") {
    for (const Outcome& outcome :
         {go(wkt, from, to, options), go(wkt, from, to, options + " --no-shortcut"),
          run("distance d.wkt q.csv s.csv " + options)}) {
      ASSERT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_NEAR(numbers(outcome.out, 2).at(0), length, 1e-9 * length) << wkt;
    }
  }

  const std::string box_ = rectangle(0, 10, 0, 10);
  const std::string island_ = "POLYGON (" + box_ + "," + rectangle(4, 6, 3, 7) + ")";
};

TEST_F(SmallCase, 2RoundAnIsland) {
  const double way = 2 + 2 * std::sqrt(13);
  expect_way(island_, "1,5", "9,5", way);
  expect_way("POLYGON (" + rectangle(5e5, 5e5 + 10, 6e6, 6e6 + 10) + "," +
                 rectangle(5e5 + 4, 5e5 + 6, 6e6 + 3, 6e6 + 7) + ")",
             "500001,6000005", "500009,6000005", way);
  expect_way(
      "POLYGON ((0 0, 5 0, 10 0, 10 5, 10 10, 0 10, 0 0), (4 3, 5 3, 6 3, 6 5, 6 7, 5 7, 4 7, 4 5, "
      "4 3))",
      "1,5", "9,5", way);
  expect_way("POLYGON (" + rectangle(4, 6, 3, 6) + ")\nPOLYGON (" + rectangle(4, 6, 4, 7) + ")",
             "1,5", "9,5", way, "--barrier");
}

TEST_F(SmallCase, 3FromTheShore) { expect_way(island_, "4,5", "9,5", 4 + std::sqrt(13)); }

TEST_F(SmallCase, 4ThroughANarrowChannel) {
  expect_way("MULTIPOLYGON ((" + box_ + "),(" + rectangle(20, 30, 0, 10) + "),(" +
                 rectangle(10, 20, 4.9995, 5.0005) + "))",
             "5,5", "25,5", 20);
}

TEST_F(SmallCase, 5AnotherPartIsOutOfReach) {
  write("d.wkt", "MULTIPOLYGON ((" + box_ + "),(" + rectangle(11, 21, 0, 10) + "))");
  write("o.csv", "op,id,x,y\ninsert,a,12,5\ninsert,b,1,5\nquery,1,9,5\ndelete,b\nquery,2,9,5\n");
  for (const std::string mode : {"dynamic", "offline"}) {
    EXPECT_THAT(run("replay d.wkt o.csv --mode " + mode).out,
                HasSubstr("\n1,b,8,8,ok\n2,,,,no_match\n"));
  }
}

TEST_F(SmallCase, 6AThinBarrierHolds) {
  go("POLYGON ((-1 -1, 11 11, 11 11.001, -1 -0.999, -1 -1))", "2,8", "8,2");
  EXPECT_THAT(column(run("distance d.wkt q.csv s.csv --barrier --extent=0,0,10,10").out, 4),
              ElementsAre("unreachable"));
}

TEST_F(SmallCase, 7NoPathSlipsThroughAPointOfContact) {
  expect_way("POLYGON (" + box_ + ", (5 0, 6 4, 4 4, 5 0))", "3,1", "7,1", 2 + 2 * std::sqrt(10));
}

TEST_F(SmallCase, 8JustOutside) {
  const Outcome outside = go("POLYGON (" + box_ + ")", "-0.01,5", "4,5");
  EXPECT_THAT(column(outside.out, 4), ElementsAre("outside"));
  EXPECT_THAT(
      outside.err,
      HasSubstr("1 of 1 query lies outside the domain, by 0.01. --snap 0.01 would take it in."));
  EXPECT_EQ(go("POLYGON (" + box_ + ")", "-0.01,5", "4,5", "--snap 0.1").out,
            "query,site,distance,straight_distance,status,snapped_by,site_snapped_by\n1,1,4,4,ok,0."
            "01,0\n");
}

TEST_F(SmallCase, 9SnapsToTheNearerShore) {
  expect_way("POLYGON ((0 0, 4 0, 4 9, 6 9, 6 0, 10 0, 10 10, 0 10, 0 0))", "4.1,1", "7,1",
             10 + std::sqrt(65), "--snap 1");
}

TEST_F(SmallCase, 10AcrossTheAntimeridian) {
  for (const std::string& wkt : {"POLYGON (" + rectangle(170, 190, -5, 5) + ")",
                                 "POLYGON (" + rectangle(170, -170, -5, 5) + ")",
                                 "MULTIPOLYGON ((" + rectangle(170, 180, -5, 5) + "),(" +
                                     rectangle(-180, -170, -4, 3) + "))"}) {
    expect_way(wkt, "179,0", "-179,0", 222390.160467, "--crs EPSG:4326 --paths p.csv");
    EXPECT_THAT(read("p.csv"), HasSubstr("LINESTRING (179 0, 179."));
    EXPECT_THAT(read("p.csv"), HasSubstr(", 181 0)"));
    EXPECT_THAT(read("p.csv"), Not(HasSubstr(" -1")));
  }
}

TEST_F(SmallCase, 11SwappedAxes) {
  go("POLYGON (" + rectangle(4, 6, 51, 53) + ")", "5,52", "");
  write("s.csv", "lon,lat\n52,5\n52.5,4.5\n");
  expect_failure(
      "nearest d.wkt s.csv q.csv --crs EPSG:4326", 1,
      R"(s.csv: none of the 2 points lies in the domain. They would if "lon" and "lat" were swapped.)");
}

TEST_F(SmallCase, 12DegreesInColumnsForMetres) {
  go("POLYGON (" + rectangle(4e5, 6e5, 57e5, 58e5) + ")", "3,52", "3.1,52");
  expect_failure("nearest d.wkt s.csv q.csv --crs EPSG:32631", 1,
                 "like longitude and latitude: name the columns lon and lat, or add "
                 "--points-crs EPSG:4326");
  expect_failure("nearest d.wkt s.csv q.csv", 1, "Also name the domain's CRS");
  EXPECT_THAT(
      column(run("nearest d.wkt s.csv q.csv --crs EPSG:32631 --points-crs EPSG:4326").out, 4),
      ElementsAre("ok"));
}

TEST_F(SmallCase, 13NothingIsNoError) {
  EXPECT_THAT(column(go(island_, "1,5", "").out, 4), ElementsAre("no_match"));
  EXPECT_EQ(go(island_, "", "1,5").out, "query,site,distance,straight_distance,status\n");
  expect_way("POLYGON EMPTY", "0,0", "3,4", 5, "--barrier");
  write("none.geojson", R"({"type":"FeatureCollection","features":[]})");
  write("q.csv", "lon,lat\n0,60\n");
  write("s.csv", "lon,lat\n90,60\n");
  EXPECT_NEAR(numbers(run("distance none.geojson q.csv s.csv --barrier").out, 2).at(0),
              6371008.8 * std::acos(0.75), 1e-3);
}

TEST_F(SmallCase, 14TinyDistancesInAVastDomain) {
  expect_way(island_, "1,5", "1.001,5", 0.001);
  if (!link_shared()) GTEST_SKIP() << "The largest domain is not here.";
  write("s.csv", "x,y\n1234.5,-4321.5\n");
  write("q.csv", "x,y\n1234.5,-4321.5\n1234.501,-4321.5\n");
  EXPECT_THAT(numbers(run("nearest shared/data/coast/north_america.fgb s.csv q.csv").out, 2),
              ElementsAre(0, ::testing::DoubleNear(0.001, 1e-12)));
}

TEST_F(SmallCase, 15TheBoundaryInAFloat32Raster) {
  for (const auto& [name, value] : {std::pair("past", 0.3), {"now", 0.4}}) {
    write("grid.asc",
          fmt::format("ncols 1\nnrows 1\nxllcorner 1000\nyllcorner 0\ncellsize 1\n{}\n", value));
    shell(fmt::format("gdal_translate -q -ot Float32 grid.asc {}.tif", name));
  }
  EXPECT_THAT(run("analogs past.tif now.tif --tolerance 0.1").out, HasSubstr(",0.1,ok"));
  EXPECT_THAT(run("analogs past.tif now.tif --tolerance 0.1 --strict").out, HasSubstr(",no_match"));
}

TEST_F(SmallCase, 16ABowTieIsRepaired) {
  const Outcome outcome = go("POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))", "1,5\n9,5", "2,5");
  EXPECT_THAT(column(outcome.out, 4), ElementsAre("ok", "no_match"));
  EXPECT_THAT(outcome.err, HasSubstr("at (5, 5): the outer ring of polygon 1 crosses itself"));
}

}  // namespace
}  // namespace nearway::testing
