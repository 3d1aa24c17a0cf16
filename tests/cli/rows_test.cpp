// Which rows count, and what they are called.
#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Rows : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("sea.geojson",
          R"({"type":"Polygon","coordinates":[[[10,-10],[10,50],[-40,50],[-40,-10],[10,-10]]]})");
    write("kinds.csv",
          "x,y,kind,year,tag,ok\n1,1,cod,2000,007,TRUE\n2,1,eel,2000.0,7,false\n"
          "3,1,,2001,7,true\n4,1,cod,2001,8,true\n");
    write("home.csv", "x,y\n0,1\n");
  }

  static std::vector<std::string> chosen(const std::string& options) {
    return column(run("nearest room.wkt home.csv kinds.csv " + options).out, 0);
  }

  static auto degrees(double count) { return DoubleNear(count * 111195.08, 0.01); }
};

TEST_F(Rows, WhereChoosesThemAndTheyKeepTheirNumbers) {
  EXPECT_THAT(chosen("--where kind=cod"), ElementsAre("1", "4"));
  EXPECT_THAT(chosen("--where KIND=cod --where kind=eel --where year!=2001"),
              ElementsAre("1", "2"));
  EXPECT_THAT(chosen("--where kind!= --where kind!=cod"), ElementsAre("2"));
  EXPECT_THAT(chosen("--where year=2000"), ElementsAre("1", "2"));
  EXPECT_THAT(chosen("--where tag=7 --where ok=True"), ElementsAre("3"));

  EXPECT_THAT(run("nearest room.wkt home.csv kinds.csv --where kind!=cot").err,
              HasSubstr("no row has \"cot\""));
  write("mixed.csv", "x,y,kind\n1,1,cod\n2,1,Cod.\n");
  EXPECT_THAT(run("nearest room.wkt home.csv mixed.csv --where kind=cod").err,
              HasSubstr("also has \"Cod.\""));
  write("days.csv", "x,y,day\n1,1,2090-01-01T01:00+01:00\n2,1,2090-01-02\n3,1,1 Jan 2090\n");
  EXPECT_THAT(column(run("nearest room.wkt home.csv days.csv --where day=2090-01-01").out, 0),
              ElementsAre("1", "3"));

  ASSERT_EQ(run("surface room.wkt kinds.csv --where tag=8 --cell 1 -o a.tif").status, 0);
  shell("test \"$(gdallocationinfo -valonly -b 2 -geoloc a.tif 1.5 1.5)\" = 4");
}

TEST_F(Rows, StayPairedWhenSomeAreLeftOut) {
  write("from.csv", "id,x,y,ok\np,1,1,0\nq,2,1,1\nr,3,1,1\n");
  write("to.csv", "id,x,y,ok\nP,1,2,true\nQ,2,2,false\nR,3,2,true\n");
  const std::string pairs = run("distance room.wkt from.csv to.csv --where ok=1").out;
  EXPECT_THAT(column(pairs, 0), ElementsAre("r"));
  EXPECT_THAT(column(pairs, 1), ElementsAre("R"));
  EXPECT_THAT(column(run("distance room.wkt from.csv to.csv --where id!=Q").out, 0),
              ElementsAre("p", "r"));
}

TEST_F(Rows, OfOperationsAreCheckedToo) {
  write("ops.csv", "op,id,lon,lat,Location Class\ninsert,a,0,0,Z\nquery,q,-30,40,1\n");
  EXPECT_THAT(run("replay sea.geojson ops.csv").err,
              AllOf(HasSubstr("--where 'Location Class!=Z'"), HasSubstr("at (0, 0)")));
}

TEST_F(Rows, WithWideLettersAreOtherTracksButEarnAWarning) {
  write("wide.csv", "tag,x,y\nAda,1,1\n\uff21da,2,1\n");
  EXPECT_THAT(run("legs room.wkt wide.csv --by tag").err, HasSubstr("taken as two tracks"));
}

TEST_F(Rows, WhereIsRefusedIfItCannotBeMeant) {
  const std::string command = "nearest room.wkt home.csv kinds.csv --where ";
  expect_failure(command + "sort=cod", 1, "no column is named \"sort\"");
  expect_failure(command + "kind=Cod", 1, R"(Among the cells of "kind" are "cod", "eel" and "")");
  for (const char* condition : {"kind", "=cod", "kind==cod", "'year>=2001'"})
    expect_failure(command + condition, 2, "is not COLUMN=VALUE");
  expect_failure("legs room.wkt kinds.csv --where sort=cod", 1, "\"sort\"");
  expect_failure("cells room.wkt kinds.csv --where sort=cod", 1, "\"sort\"");
}

TEST_F(Rows, ThatAreMarkedAsBadEarnAWarningUntilTheyAreLeftOut) {
  write("tern.csv", "visible,lon,lat\ntrue,-30,40\nfalse,-12,22\ntrue,-30,41\n");
  shell(
      "ogr2ogr tern.gpkg tern.csv -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat "
      "-oo AUTODETECT_TYPE=YES -a_srs EPSG:4326");
  for (const std::string file : {"tern.csv", "tern.gpkg"}) {
    EXPECT_THAT(run("legs sea.geojson " + file).err, HasSubstr("--where visible!=false"));
    const Outcome mended = run("legs sea.geojson " + file + " --where visible!=false");
    EXPECT_THAT(numbers(mended.out, 2), ElementsAre(degrees(1)));
    EXPECT_EQ(mended.err, "");
  }
}

TEST_F(Rows, AreCountedAlikeOnAnyNumberOfThreads) {
  std::string text = "lon,lat,lc\n";
  for (int i = 1; i <= 200'000; ++i) text += i % 50'000 == 0 ? "0,0,Z\n" : "-30.000,40.000,3\n";
  write("many.csv", text);
  write("one.csv", "lon,lat\n-30,41\n");
  for (const std::string threads : {"1", "3"}) {
    EXPECT_THAT(run("nearest sea.geojson one.csv many.csv -o a.csv --threads " + threads).err,
                AllOf(HasSubstr("marks 4 of 200,000 rows"), HasSubstr("4 points are at (0, 0)")));
  }
}

TEST_F(Rows, ThatRepeatAPlaceNameTheColumnThatTellsThemApart) {
  write("past.csv", "lon,lat,sst\n-30,40,20\n");
  write("later.csv",
        "lon,lat,salt,year,sst\n-30,40,35,2020,20\n-30,40,36,2090,23\n"
        "-30,43,35,2020,17\n-30,43,36,2090,20\n");
  const std::string command = "analogs past.csv later.csv --domain sea.geojson --tolerance sst=0.1";
  EXPECT_THAT(run(command).err, AllOf(HasSubstr("2 of 4 rows"), HasSubstr("--where year=2090")));
  const Outcome mended = run(command + " --where year=2090");
  EXPECT_THAT(column(mended.out, 1), ElementsAre("4"));
  EXPECT_THAT(numbers(mended.out, 6), ElementsAre(degrees(3)));
}

TEST_F(Rows, OfUnitsAreCompared) {
  write("past.csv", "lon,lat,sst\ndegrees_east,degrees_north,degree_C\n-30,40,20\n");
  write("later.csv", "lon,lat,sst\ndegrees_east,degrees_north,K\n-30,40,293\n");
  EXPECT_THAT(run("analogs past.csv later.csv --domain sea.geojson --tolerance 1").err,
              HasSubstr(R"("sst" is in K, but "sst" of past.csv is in degree_C)"));
}

TEST_F(Rows, HaveNamesInAnyUnicodeForm) {
  const std::string one = "Zo\u00e9";
  const std::string other = "Zoe\u0301";
  write("fixes.csv", other + ",x,y\n" + one + ",1,1\n" + other + ",2,1\nAda,3,1\n");
  for (const std::string& name : {one, other}) {
    EXPECT_THAT(numbers(run("legs room.wkt fixes.csv --by " + name).out, 3), ElementsAre(1));
    EXPECT_THAT(numbers(run("legs room.wkt fixes.csv --where " + name + "=" + name).out, 2),
                ElementsAre(1));
  }
  write("ops.csv",
        "op,id,x,y\ninsert," + other + ",1,1\nquery,q,2,1\ndelete," + one + "\nquery,q,2,1\n");
  for (const std::string mode : {"dynamic", "offline"})
    EXPECT_THAT(column(run("replay room.wkt ops.csv --mode " + mode).out, 1),
                ElementsAre(other, ""));
}

TEST_F(Rows, AreNumberedIfTheirIdsTellNoneApart) {
  const auto starts = [](const std::string& table, const std::string& options = {}) {
    write("fixes.csv", table);
    return column(run("legs room.wkt fixes.csv " + options).out, 0);
  };
  EXPECT_THAT(starts("x,y,Name\n1,1,\n2,1,\n3,1,\n"), ElementsAre("1", "2"));
  EXPECT_THAT(starts("x,y,Name\n1,1,Ada\n2,1,\n3,1,Ada\n"), ElementsAre("1", "2"));
  EXPECT_THAT(starts("x,y,Name\n1,1,Ada\n2,1,Ada\n", "--id-column name"), ElementsAre("Ada"));
  EXPECT_THAT(starts("x,y,Name\n1,1,R1\n1,1,R1\n"), ElementsAre("R1"));
  EXPECT_THAT(starts("x,y,Id,Id,name\n1,1,5,6,a\n2,1,7,8,b\n"), ElementsAre("a"));
}

TEST_F(Rows, ThatAreNoPointsAreLeftOut) {
  write("scene.csv",
        "WKT,what\n\"POINT (1 1)\",a\n\"LINESTRING (0 0, 1 1)\",b\n\"POINT (2 1)\",c\n");
  shell("ogr2ogr scene.fgb scene.csv -lco SPATIAL_INDEX=NO");
  const Outcome found = run("nearest room.wkt home.csv scene.fgb");
  EXPECT_THAT(column(found.out, 0), ElementsAre("1", "3"));
  EXPECT_THAT(found.err, HasSubstr("feature 2: this is no point"));
  expect_failure("nearest room.wkt home.csv scene.fgb --where what=b", 1,
                 "where one point is needed");
}

TEST_F(Rows, MayAbbreviateTheCompass) {
  write("ports.csv", "lat,lon\n40°00'N.,30°W.\nN. 41,W. 30\n");
  EXPECT_THAT(numbers(run("legs sea.geojson ports.csv").out, 2), ElementsAre(degrees(1)));
}

TEST_F(Rows, AreSpokenOfInTheSingularIfThereIsOne) {
  write("swapped.csv", "lon,lat\n40,-30\n");
  expect_failure("distance sea.geojson swapped.csv --matrix", 1,
                 "the one point does not lie in the domain. It would");
}

}  // namespace
}  // namespace nearway::testing
