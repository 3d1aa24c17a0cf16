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

TEST_F(ReadPoints, MissingColumnsOrCrsAreExplained) {
  EXPECT_THAT(reading("a;b\n1;2\n"), fails_with(R"(no coordinates among the columns "a" and "b")"));
  EXPECT_THAT(reading("x,y\n,\nu,v\n"), fails_with("No row has usable coordinates"));
  options_.domain_crs = {};
  EXPECT_THAT(reading("lon,lat\n3,0\n"), fails_with("the domain has no CRS"));
}

TEST_F(ReadPoints, UnusableRowsKeepTheirPlaceAndAreAnnounced) {
  std::vector<std::string> warnings;
  options_.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  const PointFile file = points("lon,lat\n3,NaN\n3,0\n3,91\n3\n");
  std::vector<bool> usable;
  for (const Point point : file.points) usable.push_back(is_usable(point));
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
              fails_with("l.geojson, feature 1: this is a LINESTRING"));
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
