// Points from GIS layers: their ids, their text, and what is kept of their fields.
#include "cli/at_sea.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class Layers : public AtSea {
 protected:
  /// With these members, one degree apart.
  static std::string features(const std::vector<std::string>& members) {
    std::string text;
    for (int latitude = 52; const std::string& own : members) {
      text += text.empty() ? R"({"type":"FeatureCollection","features":[)" : ",";
      text += R"({"type":"Feature","geometry":{"type":"Point","coordinates":[1,)" +
              std::to_string(latitude++) + "]}," + own + "}";
    }
    return write("p.geojson", text + "]}");
  }
};

TEST_F(Layers, FeaturesOwnIdsNameThemIfNoColumnDoes) {
  expect_rows(features({R"("id":2,"properties":null)", R"("id":1,"properties":null)"}), {"2", "1"});
  expect_rows(features({R"("id":5,"properties":{})", R"("id":"a","properties":{})"}), {"5", "a"});
  expect_rows(features({R"("properties":{})", R"("properties":{})"}), {"1", "2"});
  expect_rows(features({R"("id":0,"properties":null)", R"("id":70,"properties":null)"}),
              {"0", "70"});
  shell("ogr2ogr -preserve_fid p.gpkg p.geojson && ogr2ogr -preserve_fid p.geojsonl p.geojson");
  expect_rows("p.gpkg", {"0", "70"});
  expect_rows("p.geojsonl", {"0", "70"});
  expect_rows(features({R"("id":9,"properties":{"name":"n"})"}), {"n"});
  expect_rows("p.geojson --id-column id", {"9"});
}

TEST_F(Layers, LegacyTextBecomesUtf8) {
  features({R"("properties":{"name":"Málaga €","año":1})"});
  shell("ogr2ogr -lco ENCODING=CP1252 p.shp p.geojson");
  EXPECT_EQ(expect_rows("p.shp", {"Málaga €"}).err, "");
  std::filesystem::remove("p.cpg");
  const Outcome outcome = run(from("p.shp --keep año -o o.geojson"));
  EXPECT_THAT(outcome.err, HasSubstr("read as Windows-1252"));
  EXPECT_THAT(read("o.geojson"), AllOf(HasSubstr(R"("Málaga €")"), HasSubstr(R"("año":1)")));
  std::string table = read("p.dbf");
  table[29] = 87;  // "ANSI"
  write("p.dbf", table);
  EXPECT_EQ(expect_rows("p.shp", {"Málaga €"}).err, "");
  // A field's width may cut a character in two.
  features({"\"properties\":{\"name\":\"Łód\xC5\"}"});
  EXPECT_THAT(expect_rows("p.geojson", {"Łód\ufffd"}).err, HasSubstr("is replaced"));
}

TEST_F(Layers, GpxHasWaypointsOrTheFixesOfATrack) {
  const std::string start = R"(<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">)";
  const std::string mark = R"(<wpt lat="52" lon="1"><name>A</name></wpt>)";
  const std::string track = R"(<trk><trkseg><trkpt lat="52" lon="1"/></trkseg></trk>)";
  expect_rows(write("w.gpx", start + mark + "</gpx>"), {"A"});
  expect_rows(write("t.gpx", start + track + "</gpx>"), {"1"});
  expect_failure(from(write("b.gpx", start + mark + track + "</gpx>")), 1,
                 R"("waypoints" and "track_points" could each be meant)");
  expect_rows("b.gpx:waypoints", {"A"});
}

TEST_F(Layers, ADrawingGivesItsPointsAndNotItsLabels) {
  write("d.dxf",
        "0\nSECTION\n2\nENTITIES\n"
        "0\nLINE\n8\nroads\n10\n0\n20\n0\n11\n1\n21\n1\n"
        "0\nTEXT\n8\nlabels\n10\n1\n20\n52\n1\nWell\n"
        "0\nPOINT\n8\nwells\n10\n1\n20\n52\n"
        "0\nPOINT\n8\nO'Neill\n10\n1\n20\n53\n"
        "0\nENDSEC\n0\nEOF\n");
  EXPECT_THAT(expect_rows("d.dxf", {"1", "2"}).err, HasSubstr("without the 2 other entities"));
  EXPECT_EQ(expect_rows("d.dxf:wells", {"1"}).err, "");
  EXPECT_THAT(run(from("\"d.dxf:O'Neill\"")).out, HasSubstr("222390.16"));
  expect_failure(from("d.dxf:roads"), 1, "there are no points");
}

TEST_F(Layers, KeptFieldsComeOutAsTheyWentIn) {
  const std::string fields = R"("at":"2020-01-05T10:00:00.250+05:30","day":"2020-01-05",)"
                             R"("seen":true,"big":9007199254740993,"code":"12","depth":0.1)";
  const std::string keep = " --keep at,day,seen,big,code,depth";
  features({R"("properties":{)" + fields + "}"});
  shell("ogr2ogr p.gpkg p.geojson");
  for (const std::string input : {"p.geojson", "p.gpkg"}) {
    EXPECT_THAT(
        run(from(input + keep)).out,
        HasSubstr(",2020-01-05T10:00:00.250+05:30,2020-01-05,true,9007199254740993,12,0.1"));
  }
  for (const std::string output : {"o.geojson", "o.gpkg", "o.fgb"}) {
    ASSERT_EQ(run(from("p.gpkg -o " + output + keep)).status, 0);
    ASSERT_EQ(run(from(output + " -o again.geojson" + keep)).status, 0);
    std::string kept = fields;
    if (output == "o.gpkg") kept.replace(kept.find("10:00"), 18, "04:30:00.250Z");  // Always UTC.
    EXPECT_THAT(read("again.geojson"), HasSubstr(kept)) << output;
  }
}

TEST_F(Layers, KeptCodesStayText) {
  write("q.csv", "lon,lat,a,b,c,d,e,f,g\n1,52,-007,+44,12E3,NA,00.5,12345678901234567,1e+05\n");
  ASSERT_EQ(run(from("q.csv --keep a,b,c,d,e,f,g -o o.geojson")).status, 0);
  EXPECT_THAT(read("o.geojson"), HasSubstr(R"("a":"-007","b":"+44","c":"12E3","d":"NA","e":"00.5",)"
                                           R"("f":"12345678901234567","g":100000})"));
  write("d.csv", "lon,lat,day,text\n1,52,2020-01-05,2021/02/03\n");
  write("d.csvt", "Real,Real,Date,String");
  shell("ogr2ogr d.xlsx d.csv");
  EXPECT_THAT(run(from("d.xlsx --keep day,text")).out, HasSubstr(",2020-01-05,2021/02/03\n"));
}

}  // namespace
}  // namespace nearway::testing
