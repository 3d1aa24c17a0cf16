// The units of a CF grid's axes, and the datum of its mapping.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "nearway/cf.h"

namespace nearway {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using Attributes = decltype(CfVariable::attributes);

CfGrid mercator_grid(const std::string& units, Attributes mapping = {}) {
  mapping.insert({{"grid_mapping_name", {"mercator"}},
                  {"longitude_of_projection_origin", {"0"}},
                  {"standard_parallel", {"0"}}});
  const CfType type{CfType::kFloat, 8};
  const std::vector<CfVariable> variables{{"x", {"x"}, type, {{"units", {units}}}},
                                          {"y", {"y"}, type, {{"units", {units}}}},
                                          {"crs", {}, type, mapping},
                                          {"tas", {"y", "x"}, type, {{"grid_mapping", {"crs"}}}}};
  return find_grid(variables).value();
}

void expect_refusal(const std::string& units, const Attributes& mapping, const char* words) {
  EXPECT_THAT([&] { mercator_grid(units, mapping); }, ThrowsMessage<Error>(HasSubstr(words)));
}

void expect_warning(const std::string& units, const Attributes& mapping, const char* words) {
  EXPECT_THAT(mercator_grid(units, mapping).warnings.at(0).message, HasSubstr(words));
}

TEST(CfUnits, KnownLengthsAreRead) {
  for (const auto& [units, metres] : {std::pair("Meters", 1.0),
                                      {"metres_east", 1},
                                      {"cm", 0.01},
                                      {"100 km", 1e5},
                                      {"100km", 1e5},
                                      {"1e3 m", 1000},
                                      {"yards", 0.9144},
                                      {"US survey feet", 1200.0 / 3937},
                                      {"nautical_miles", 1852}}) {
    EXPECT_EQ(mercator_grid(units).x.metres, metres) << units;
  }
  EXPECT_THAT(mercator_grid("km", {{"false_easting", {"400"}}}).crs, HasSubstr("+x_0=400000 "));
  EXPECT_THAT(mercator_grid("m", {{"false_easting", {"-4 km"}}}).crs, HasSubstr("+x_0=-4000 "));
}

TEST(CfUnits, AnUnknownLengthEarnsAWarningUnlessTheCrsDefinesIt) {
  for (const char* units : {"furlong", "m-1", "Mm"}) expect_warning(units, {}, units);
  expect_refusal("m", {{"false_easting", {"3 leagues"}}}, "3 leagues");
  EXPECT_EQ(mercator_grid("link", {{"crs_wkt", {R"(PROJCS["a",UNIT["Link",0.2]])"}}}).x.scale(0.2),
            1);
  for (const char* none : {"", "1"}) EXPECT_EQ(mercator_grid(none).x.scale(1), 1);
}

TEST(CfDatums, KnownNamesAreRead) {
  const auto crs_with = [](const char* key, const char* name) {
    return mercator_grid("m", {{key, {name}}}).crs;
  };
  EXPECT_THAT(crs_with("horizontal_datum_name", "European Datum 1950"), HasSubstr("+towgs84=-87"));
  EXPECT_THAT(crs_with("horizontal_datum_name", "NAD27"), HasSubstr("+datum=NAD27"));
  EXPECT_THAT(crs_with("geographic_crs_name", "OSGB 1936"), HasSubstr("+datum=OSGB36"));
  EXPECT_THAT(crs_with("reference_ellipsoid_name", "Clarke 1866"), HasSubstr("+ellps=clrk66"));
  EXPECT_THAT(crs_with("prime_meridian_name", "Paris"), HasSubstr("+pm=paris"));
  for (const char* name : {"WGS_1984", "ETRS89", "unknown"})
    EXPECT_THAT(crs_with("horizontal_datum_name", name), HasSubstr("+datum=WGS84"));
}

TEST(CfDatums, AnUnknownOneEarnsAWarningUnlessSomethingPlacesIt) {
  Attributes mapping{{"horizontal_datum_name", {"Atlantis 1900"}}};
  expect_warning("m", mapping, "Atlantis 1900");
  expect_warning("m", {{"reference_ellipsoid_name", {"Potato"}}}, "Potato");
  expect_warning("m",
                 {{"geographic_crs_name", {"Pulkovo 1942"}},
                  {"semi_major_axis", {"6378245"}},
                  {"inverse_flattening", {"298.3"}}},
                 "Pulkovo");
  for (const char* name : {"EPSG:4326", "D_Sphere"})
    EXPECT_TRUE(mercator_grid("m", {{"geographic_crs_name", {name}}}).warnings.empty());
  mapping.insert({{"semi_major_axis", {"6378388"}}, {"inverse_flattening", {"297"}}});
  expect_warning("m", mapping, "Atlantis 1900");
  mapping.insert({"towgs84", {{}, {1, 2, 3}}});
  EXPECT_THAT(mercator_grid("m", mapping).crs, HasSubstr("+a=6378388 +rf=297 +towgs84=1,2,3"));
  EXPECT_TRUE(mercator_grid("m", mapping).warnings.empty());
}

}  // namespace
}  // namespace nearway
