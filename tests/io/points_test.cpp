#include "io/points.h"

#include "io/operations.h"
#include "io/scratch.h"

namespace nearway::io {
namespace {

using nearway::testing::fails_with;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// The central meridian of this UTM zone crosses the equator at (500000, 0).
constexpr const char* kUtm = "EPSG:32631";

class ReadPoints : public nearway::testing::InScratchFolder {
 protected:
  PointFile points(std::string_view text, const std::string& name = "p.csv") {
    return read_points(write(name, text), options_);
  }

  auto reading(const std::string& text, const std::string& name = "p.csv") {
    return [this, text, name] { points(text, name); };
  }

  static void expect_origin(const PointFile& file) {
    ASSERT_EQ(file.size(), 1);
    EXPECT_NEAR(file.points[0].x, 500'000, 1e-6);
    EXPECT_NEAR(file.points[0].y, 0, 1e-6);
  }

  static std::string feature(const std::string& geometry) {
    return R"({"type":"Feature","properties":{"Name":"a"},"geometry":)" + geometry + "}";
  }

  PointOptions options_{.domain_crs = Crs(kUtm)};
};

TEST_F(ReadPoints, IdIsChosenOrIdOrNameOrRow) {
  EXPECT_EQ(points("name,x,y,ID\nn,1,2,007\n").ids[0], "007");
  EXPECT_EQ(points("name,x,y\nn,1,2\n").ids[0], "n");
  EXPECT_EQ(points("x,y\n1,2\n\n3,4\n").ids[1], "2");
  options_.id_column = "code";
  EXPECT_EQ(points("id,x,y,Code\ni,1,2,c\n").ids[0], "c");
}

TEST_F(ReadPoints, ColumnNamesDecideTheCrs) {
  expect_origin(points("Northing,Easting\n0,500000\n"));
  expect_origin(points("LAT,lon\n0,3\n"));
  expect_origin(points("X,decimalLatitude,decimalLongitude\n1,0,3\n"));
  options_.points_crs = Crs("EPSG:32731");  // the southern twin, with a false northing
  expect_origin(points("x,y\n500000,10000000\n"));
  expect_origin(points("lon,lat\n3,0\n"));
  options_.points_crs = Crs::wgs84();  // whose official order is latitude first
  expect_origin(points("x,y\n3,0\n"));
}

TEST_F(ReadPoints, TwoPairsOfColumnsNeedAChoice) {
  const std::string text = "x,y,lon,lat\n1,2,3,0\n";
  EXPECT_THAT(reading(text), fails_with(R"(could be "lon" and "lat", or "x" and "y")"));
  options_.x_column = "lon";
  options_.y_column = "lat";
  expect_origin(points(text));
}

TEST_F(ReadPoints, UsualNamesAreKnown) {
  for (const char* names :
       {"long,lat", "LNG,Lat", "deploy_long,deploy_lat", "location-long,location-lat",
        "Longitude (°E),Latitude (°N)", "DECIMALLONGITUDE,DECIMALLATITUDE", "lon_dd,lat_dd"}) {
    expect_origin(points(std::string(names) + ",error_x,error_y\n3,0,1,1\n"));
  }
  expect_origin(points("POINT_X,POINT_Y\n500000,0\n"));
  expect_origin(points("WKT,name\nPOINT Z (500000 0 9),a\n"));
  expect_origin(points("geom\nSRID=4326;POINT(3 0)\n"));
  expect_origin(points("geometry\n\"c(500000, 0)\"\n"));
  expect_origin(points("intend_long,intend_lat,deploy_long,deploy_lat,x,y\n,,3,0,NA,NA\n"));
}

TEST_F(ReadPoints, OrdinaryLayoutsReadAlike) {
  for (const char* text : {
           "name x y\n  a   500000\t0\n",
           "# Made with x and y in metres\n# name x y\na 5.0e+05 0.0\n",
           "Survey of 2020 and 2021\n\nname;x;y\n;m;m\n# checked, twice\na;500 000,0;0\nname;x;y\n",
           "\"\",\"name\",\"x\",\"y\"\n\"1\",\"a\",5e+05,0\n",
           "\"name\" \"x\" \"y\"\n\"7\" \"a\" 500000 0\n",
           "sep=:\nname:x:y\na:500000:0\n",
           "#name,x,y\na,\"500,000.00\",0\n",
           "```\n| name | x | y |\n|---|--:|---|\n| a | 500000 | 0 |\n```\n",
           "a,500000,0\n",
           "a;500000,0;0,0\n",
           "a\t0°N\t3°E\n",
       }) {
    SCOPED_TRACE(text);
    const PointFile file = points(text);
    expect_origin(file);
    EXPECT_EQ(file.ids[0], "a");
  }
}

TEST_F(ReadPoints, DoubtfulLayoutsAreRefused) {
  EXPECT_THAT(reading("1,2,3\n"), fails_with(R"(among the columns "1", "2" and "3")"));
  EXPECT_THAT(reading("x y depth\n1 2 3\n4 5 6 7\n"), fails_with("line 3: there are 4 cells"));
  EXPECT_THAT(reading("a x y b\n1 2 3 4\n4 5 6\n"), fails_with("Write NA"));
  EXPECT_THAT(reading("id,x,y\n1,3,5,4\n"), fails_with("line 2: there are 4 cells"));
  options_.x_column = "3";
  options_.y_column = "1";
  expect_origin(points("0,7,500000\n"));
}

TEST_F(ReadPoints, DegreesComeInManySpellings) {
  options_.domain_crs = Crs::wgs84();
  for (const char* row : {"4.5W;51.2625N", "W 4,5;N 51,2625", "4°30'W;51°15'45\"N",
                          "-4 30;51 15.75", "4d30m0sW;51d15m45s", "-4:30:00;+51:15:45",
                          "4º 30′ 0″ w;51º 15′ 45″ n", "(4.5);５１．２６２５", "-4,500;51,2625"}) {
    const Point point = points(std::string("lon;lat\n") + row).points.at(0);
    EXPECT_NEAR(point.x, -4.5, 1e-12) << row;
    EXPECT_NEAR(point.y, 51.2625, 1e-12) << row;
  }
  EXPECT_EQ(points("lon;lat\n-0°30';0 30 S\n").points.at(0), (Point{-0.5, -0.5}));
  EXPECT_THAT(reading("lon,lat\n51N,4W\n"), fails_with("as if the columns were swapped"));
  for (const char* bad : {"4 61", "4.5 30", "-4E", "4°30'x"}) {
    EXPECT_THAT(reading(std::string("lon;lat\n") + bad + ";1\n"), fails_with("No row has usable"))
        << bad;
  }
}

TEST_F(ReadPoints, MissingColumnsOrCrsAreExplained) {
  EXPECT_THAT(reading("a;b\n1;2\n"), fails_with(R"(no coordinates among the columns "a" and "b")"));
  EXPECT_THAT(reading("x,y\n,\nu,v\n"), fails_with("No row has usable coordinates"));
  options_.domain_crs = {};
  EXPECT_THAT(reading("lon,lat\n3,0\n"), fails_with("the domain has no CRS"));
}

TEST_F(ReadPoints, UnusableRowsKeepTheirPlaceAndAreAnnounced) {
  std::vector<std::string> warnings;
  options_.warn = [&](const Warning& warning) { warnings.push_back(to_line(warning)); };
  const PointFile file = points("lon,lat\n3,NaN\n3,0\n3,91\n3\n");
  std::vector<bool> usable;
  for (const Point point : file.points) usable.push_back(has_coordinates(point));
  EXPECT_THAT(usable, ElementsAre(false, true, false, false));
  EXPECT_THAT(warnings, ElementsAre(R"(p.csv, line 2: "lat" is "NaN", which is not a finite )"
                                    "number. No usable coordinates in 3 of 4 rows."));
}

TEST_F(ReadPoints, LayersBringTheirOwnCrs) {
  const PointFile file = points(feature(R"({"type":"Point","coordinates":[3,0]})"), "p.geojson");
  expect_origin(file);
  EXPECT_EQ(file.ids[0], "a");
  expect_origin(points(feature(R"({"type":"MultiPoint","coordinates":[[3,0,9]]})"), "m.json"));
  EXPECT_THAT(reading(feature(R"({"type":"LineString","coordinates":[[3,0],[4,0]]})"), "l.geojson"),
              fails_with("l.geojson, feature 1: this is a line"));
}

TEST_F(ReadPoints, OperationsComeInAnyNumber) {
  OperationReader reader(write("o.csv", "Op,id,x,y\nINSERT,a,1,2\n\nquery,q,3,4\ndelete,a\n"), {});
  EXPECT_THAT(reader.read(1).points, ElementsAre(Point{1, 2}));
  const Operations rest = reader.read(9);
  EXPECT_THAT(rest.ops, ElementsAre(Op::kQuery, Op::kDelete));
  EXPECT_THAT(rest.positions, ElementsAre(4, 5));
  EXPECT_EQ(reader.read(9).size(), 0);
}

TEST(CrsTest, KnowsItsUnitAndKind) {
  const Crs feet("EPSG:2263");
  EXPECT_EQ(feet.unit(), "US survey foot");
  EXPECT_NEAR(feet.metres_per_unit().value_or(0), 1200.0 / 3937, 1e-15);
  EXPECT_THAT(feet.description(), HasSubstr("(EPSG:2263)"));
  EXPECT_FALSE(feet.is_lonlat());
  EXPECT_TRUE(Crs::wgs84().is_lonlat());
  EXPECT_THAT([] { Crs("EPSG:0"); }, fails_with("\"EPSG:0\" is not a known CRS"));
}

}  // namespace
}  // namespace nearway::io
