#include "io/gis/domain_file.h"

#include "io/scratch.h"

namespace nearway::io {
namespace {

using nearway::testing::fails_with;

class ReadDomain : public nearway::testing::InScratchFolder {
 protected:
  static auto reading(const std::string& name, const std::string& text) {
    return [=] { read_domain(write(name, text)); };
  }
};

TEST_F(ReadDomain, WktIsPlanarAndMayHoldManyShapes) {
  const DomainFile file = read_domain(write("d.WKT",
                                            "\ufeffpolygon ((0 0, 9 0, 0 9, 0 0),\r\n"
                                            "  (1 1, 2 1, 1 2, 1 1))\r\n\r\n"
                                            "MULTIPOLYGON Z (((20 0 5, 29 0 5, 20 9 5, 20 0 5)))"));
  ASSERT_EQ(file.polygons.size(), 2);
  EXPECT_EQ(file.polygons[0].holes, (std::vector<Ring>{{{1, 1}, {2, 1}, {1, 2}, {1, 1}}}));
  EXPECT_EQ(file.polygons[1].outer, (Ring{{20, 0}, {29, 0}, {20, 9}, {20, 0}}));
  EXPECT_FALSE(file.crs.known());
}

TEST_F(ReadDomain, GeoJsonIsLonLatUnlessOverridden) {
  write("d.geojson", R"({"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]]]})");
  EXPECT_TRUE(read_domain("d.geojson").crs.is_lonlat());
  EXPECT_FALSE(read_domain("d.geojson", Crs("EPSG:27700")).crs.is_lonlat());
}

TEST_F(ReadDomain, FaultsNameTheirPlace) {
  EXPECT_THAT([] { read_domain("d.fgb"); }, fails_with("d.fgb: No such file"));
  EXPECT_THAT(reading("d.gpkg", "junk"), fails_with("d.gpkg: this is not a vector file"));
  EXPECT_THAT(reading("d.wkt", "POLYGON ((0 0, 1 1"), fails_with("is not well-known text"));
  EXPECT_THAT(reading("d.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0)) 7"),
              fails_with("is not well-known"));
  EXPECT_THAT(reading("d.wkt", "POLYGON ((0 0, nan 0, 0 1, 0 0))"), fails_with("must be finite"));
  EXPECT_THAT(
      reading("d.json", R"({"type":"Polygon","coordinates":[[[0,0],[NaN,0],[0,9],[0,0]]]})"),
      fails_with("d.json, feature 1: vertex 2 is (nan, 0)"));
}

}  // namespace
}  // namespace nearway::io
