// Domains and points in the forms that people have, and what the command says of them.
#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

/// Two counties that make an L in degrees, with heights.
class Files : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("land.geojson", R"({"type":"FeatureCollection","features":[
      {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0,9],[2,0,9],[2,1,9],[0,1,9],[0,0,9]]]}},
      {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,1,9],[0,2,9],[1,2,9],[1,1,9],[1,1,9],[0,1,9]]]}}]})");
    write("a.csv", "id,lon,lat\na,0.9,1.9\n");
    write("b.csv", "id,lon,lat\nb,1.9,0.9\n");
  }

  static Outcome measure(const std::string& domain) {
    return run("distance " + domain + " a.csv b.csv");
  }
};

TEST_F(Files, EveryFormatOfDomainGivesTheSameAnswer) {
  const std::string expected = measure("land.geojson").out;
  EXPECT_NEAR(numbers(expected, 2).at(0), 2 * 111195 * std::hypot(0.1, 0.9), 20);
  shell(
      "mkdir -p deep/er __MACOSX && for f in deep/er/land.shp land.gpkg land.fgb land.kml; do "
      "ogr2ogr $f land.geojson; done && "
      "ogr2ogr -update -nln towns -nlt POINT land.gpkg a.csv && echo junk > __MACOSX/._land.shp && "
      "cmake -E tar cf land.zip --format=zip deep __MACOSX");
  for (const char* domain : {"deep/er/land.shp", "land.zip", "land.gpkg", "land.fgb", "land.kml"}) {
    const Outcome outcome = measure(domain);
    EXPECT_EQ(outcome.out, expected) << domain;
    EXPECT_EQ(outcome.err, "");
  }
  std::filesystem::remove("deep/er/land.prj");
  const Outcome bare = measure("deep/er/land.shp");
  EXPECT_EQ(bare.out, expected);
  EXPECT_THAT(bare.err, HasSubstr("states no CRS, and is taken as longitude and latitude"));

  shell("ogr2ogr -update -nln lakes land.gpkg land.geojson");
  expect_failure("info land.gpkg", 1,
                 R"("land" and "lakes" could each hold the polygons. Choose one with --layer)");
  EXPECT_EQ(measure("land.gpkg --layer LAND").out, expected);
  expect_failure("info land.gpkg --layer sea", 1, "no layer \"sea\"");
}

TEST_F(Files, LinesAndPointsAreNoDomain) {
  expect_failure("info " + write("line.wkt", "LINESTRING (0 0, 1 1)"), 1,
                 "a domain is made of polygons");
  expect_failure("info " + write("p.geojson", R"({"type":"Point","coordinates":[0,0]})"), 1,
                 "this is a POINT");
}

TEST_F(Files, AWorkbookReadsLikeText) {
  write("sheet.csv", "Survey,of,2024\nName,Longitude,Latitude\na,0.9,1.9\n");
  shell("ogr2ogr a.xlsx sheet.csv");
  EXPECT_EQ(run("distance land.geojson a.xlsx b.csv").out, measure("land.geojson").out);
}

TEST_F(Files, OutsidePointsAreCountedMeasuredAndCured) {
  write("a.csv", "lon,lat\n-0.001,0.5\n-0.002,0.5\n-0.1,0.5\n0.5,0.5\n");
  EXPECT_THAT(run("nearest land.geojson b.csv a.csv").err,
              AllOf(HasSubstr("3 of 4 queries lie outside the domain, by 111 m to 11 km. --snap "
                              "500m would take in 2, and --snap 20km them all."),
                    HasSubstr("add --barrier")));
  const Outcome snapped = run("nearest land.geojson a.csv a.csv --snap 500m");
  EXPECT_THAT(column(snapped.out, 4), ElementsAre("ok", "ok", "outside", "ok"));
  EXPECT_NEAR(numbers(snapped.out, 5)[0], 111.19, 0.01);
  EXPECT_THAT(snapped.err, Not(HasSubstr("--barrier")));
}

TEST_F(Files, AnotherCrsIsNamed) {
  write("a.csv", "x,y\n55660,55660\n");
  shell("ogr2ogr -t_srs EPSG:32631 utm.fgb land.geojson");
  expect_failure("distance utm.fgb a.csv b.csv", 1, "add --points-crs EPSG:3857");
  expect_failure("distance land.geojson a.csv b.csv", 1,
                 "Projected points need the columns x and y, and --points-crs");
}

TEST_F(Files, ADistortingProjectionGetsAWarning) {
  write("north.wkt", "POLYGON ((0 8e6, 1e5 8e6, 0 8.1e6, 0 8e6))");
  EXPECT_THAT(run("info north.wkt --crs EPSG:3857").err,
              AllOf(HasSubstr("distorts lengths there by up to 9"), HasSubstr("-t_srs EPSG:4326")));
  EXPECT_EQ(run("info room.wkt --crs EPSG:3857").err, "");
}

TEST_F(Files, AnExtentClipsAndWarnsOfRoutesAlongIt) {
  write("wall.wkt", "POLYGON ((4 -9, 6 -9, 6 9.9, 4 9.9, 4 -9))");
  write("a.csv", "x,y\n3,5\n");
  write("b.csv", "x,y\n7,5\n");
  EXPECT_THAT(measure("wall.wkt --barrier --extent=0,-10,10,10").err,
              HasSubstr("1 route runs along the edge of the extent"));
  EXPECT_EQ(measure("wall.wkt --barrier --extent=-50,-50,50,50").err, "");
  EXPECT_THAT(run("info room.wkt --extent=5,1,9,9").out, HasSubstr("Area:     12\n"));
  expect_failure("info room.wkt --extent=50,50,60,60", 1, "no area within the extent");
}

TEST_F(Files, SmallHolesCanBeFilled) {
  write("lakes.wkt",
        "POLYGON ((0 0, 900 0, 900 900, 0 900, 0 0), (100 100, 200 100, 200 200, 100 200, 100 "
        "100), (500 500, 550 500, 500 550, 500 500))");
  EXPECT_THAT(run("info lakes.wkt --fill-holes 1ha --crs EPSG:27700").out,
              AllOf(HasSubstr("Holes:    1"), HasSubstr("wavefront")));
  EXPECT_THAT(run("info lakes.wkt --fill-holes 10001").out,
              AllOf(HasSubstr("Holes:    0"), HasSubstr("Voronoi forests")));
}

TEST_F(Files, KeptColumnsComeThroughAsTheyWere) {
  write("s.csv", "x,y,kind,depth\n3,0,=1+1,-2.50\n");
  write("q.csv", "id,x,y,kind,status,tag\n-7,3,12,@fish,new,007\n-x,9,9,,old,8\n");
  EXPECT_EQ(run("nearest room.wkt s.csv q.csv --keep kind,status --keep depth,tag").out,
            "query,site,distance,straight_distance,status,kind,query_status,tag,site_kind,depth\n"
            "-7,1,12,12,ok,'@fish,new,007,'=1+1,-2.50\n'-x,,,,outside,,old,8,,\n");
  ASSERT_EQ(run("nearest room.wkt s.csv q.csv --keep kind,depth -o r.geojson").status, 0);
  EXPECT_THAT(read("r.geojson"), HasSubstr(R"("site_kind":"=1+1","depth":-2.5})"));
  expect_failure("nearest room.wkt s.csv q.csv --keep colour", 1, "no column is named \"colour\"");
  write("o.csv", "op,id,x,y,kind\ninsert,a,3,0,pond\nquery,q,3,12,newt\n");
  EXPECT_THAT(run("replay room.wkt o.csv --keep kind").out, HasSubstr("q,a,12,12,ok,newt,pond"));
}

TEST_F(Files, AReplayAmongBarriersMakesRoomForItsPoints) {
  write("o.csv", "op,id,x,y\ninsert,a,-500,30\nquery,q,500,30\n");
  EXPECT_THAT(run("replay room.wkt o.csv --barrier").out, HasSubstr("q,a,1000,"));
  expect_failure("replay room.wkt - --barrier", 2, "need an --extent");
}

}  // namespace
}  // namespace nearway::testing
