// Tables as they are downloaded: packed, described by other files, and among other tables.
#include "cli/at_sea.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Downloads : public AtSea {
 protected:
  void SetUp() override {
    AtSea::SetUp();
    write("fixes.csv", "id,lon,lat\na,1,52\n");
  }

  static std::string field(int index, const std::string& term, const std::string& more = {}) {
    return "<field index='" + std::to_string(index) + "' term='http://rs.tdwg.org/dwc/terms/" +
           term + "' " + more + "/>";
  }

  static std::string located(const std::string& name) {
    return "<files><location>" + name + "</location></files>";
  }

  static void describe(const std::string& tables) {
    write("meta.xml", "<?xml version='1.0'?><archive xmlns='http://rs.tdwg.org/dwc/text/'>" +
                          tables + "</archive>");
  }

  std::string place_ = field(1, "decimalLatitude") + field(2, "decimalLongitude");
};

TEST_F(Downloads, PackingIsKnownByContent) {
  write("README.txt", "Columns\nlongitude latitude\n1 2\n");
  write("notes.txt", "Version 2 3\n");
  shell("gzip -k fixes.csv && cp fixes.csv.gz gzip.csv && cp fixes.csv plain.zip");
  shell("ogr2ogr -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat f.geojson fixes.csv");
  shell("gzip f.geojson && ogr2ogr book.xlsx fixes.csv && cp book.xlsx book");
  zip("download", "README.txt notes.txt fixes.csv");
  zip("twice.zip", "fixes.csv.gz");
  zip("book.zip", "book.xlsx");
  const std::set<std::string> before = files();
  for (const char* name : {"fixes.csv.gz", "gzip.csv", "- < gzip.csv", "plain.zip", "f.geojson.gz",
                           "book", "download", "twice.zip", "book.zip"}) {
    EXPECT_EQ(expect_rows(name, {"a"}).err, "");
  }
  EXPECT_EQ(files(), before);
  shell("echo b,1,53 | gzip >> fixes.csv.gz");
  expect_rows("fixes.csv.gz", {"a", "b"});
}

TEST_F(Downloads, OperationsAndClimatesMayBePacked) {
  write("o.csv", "op,id,x,y\ninsert,a,3,0\nquery,q,3,12\n");
  write("c.csv", "x,y,heat\n3,0,1\n");
  zip("all.zip", "o.csv c.csv");
  EXPECT_THAT(run("replay room.wkt all.zip").out, HasSubstr("q,a,12,"));
  EXPECT_THAT(run("analogs all.zip all.zip --domain room.wkt --tolerance heat=0").err,
              HasSubstr("1 matched"));
}

TEST_F(Downloads, DamageAndOtherPackingsAreNamed) {
  shell("gzip -k fixes.csv && cmake -E tar cJf fixes.xz fixes.csv");
  std::string bytes = read("fixes.csv.gz");
  expect_failure(from(write("cut.gz", bytes.substr(0, bytes.size() - 4))), 1, "is cut short");
  bytes[bytes.size() - 6] ^= 1;
  expect_failure(from(write("bad.gz", bytes)), 1, "is damaged");
  zip("fixes.zip", "fixes.csv");
  expect_failure(from(write("cut.zip", read("fixes.zip").substr(0, 60))), 1, "cut short");
  expect_failure(from("- < fixes.zip"), 1, "cannot be read from a pipe");
  expect_failure(from("fixes.xz"), 1, "packed with xz");
}

TEST_F(Downloads, UnpackedSizeHasALimit) {
  std::string text = "lon,lat\n";
  for (int i = 0; i < 70; ++i) text += "#" + std::string(1 << 20, 'a') + "\n";
  zip("big.zip", write("big.csv", text));
  shell("gzip big.csv");
  for (const char* name : {"big.zip", "big.csv.gz"})
    expect_failure(from(name), 1, "more than 64 MiB and 200 times its size, which is the limit");
}

TEST_F(Downloads, ADarwinCoreArchiveIsReadAsItIsDescribed) {
  write("one.txt", "Title\nlon\tlat\tx\ty\n007\t52\t1\t\"\xA3\xF3\x64\xBC\"\n");
  write("two.txt", "Title\n\n8\t53\t1\t\n");
  write("more.txt", "007,52,1\n");
  describe(
      R"(<core encoding="ISO-8859-2" fieldsTerminatedBy="\t" fieldsEnclosedBy="" ignoreHeaderLines="2">)"
      "<files><location>./one.txt</location><location>two.txt</location></files><id index='0'/>" +
      place_ + field(3, "locality", "default='none'") + "<field term='country' default='PL'/>" +
      "</core><extension>" + located("more.txt") + place_ + "</extension>");
  zip("dwca.zip", "meta.xml one.txt two.txt more.txt");
  const Outcome outcome = expect_rows("dwca.zip --keep locality,country", {"007", "8"});
  EXPECT_THAT(column(outcome.out, 5), ElementsAre(R"("""Łódź""")", "none"));
  EXPECT_THAT(column(outcome.out, 6), ElementsAre("PL", "PL"));
  EXPECT_EQ(outcome.err, "");
  expect_rows("dwca.zip:more", {"1"});
}

TEST_F(Downloads, AnExtensionServesIfTheCoreHasNoCoordinates) {
  write("taxa.txt", "1,Cod\n");
  write("seen.txt", "'a,\nb',52,1,52N,2E\n");
  describe("<core>" + located("taxa.txt") + "</core><extension fieldsEnclosedBy=\"'\">" +
           located("seen.txt") + place_ + field(3, "verbatimLatitude") +
           field(4, "verbatimLongitude") + "</extension>");
  zip("dwca.zip", "meta.xml taxa.txt seen.txt");
  expect_rows("dwca.zip", {"1"});
}

TEST_F(Downloads, AnUnsoundDescriptionIsRefused) {
  write("a.txt", "a,52,1\nb,c,53,1\n");
  const std::string sound = located("a.txt") + place_ + "</core>";
  for (const auto& [core, message] : std::vector<std::pair<std::string, std::string>>{
           {"<core>" + sound, "a.txt, line 2: there are 4 cells"},
           {"<core>" + located("../fixes.csv") + place_ + "</core>", "not in the archive"},
           {"<core encoding='runes'>" + sound, "cannot decode \"runes\""},
           {"<core fieldsTerminatedBy='||'>" + sound, "must be one character"},
           {"<core ignoreHeaderLines='-1'>" + sound, "ignoreHeaderLines cannot be"},
           {"<core>", "meta.xml: this is not sound XML"}}) {
    describe(core);
    zip("dwca.zip", "meta.xml a.txt");
    expect_failure(from("dwca.zip"), 1, message);
  }
}

TEST_F(Downloads, ExportsThatNeverQuote) {
  write("places.tsv",
        "id\tother_names\tlat\tlon\n1\t\"Old Quay,Quay\t52\t1\n2\tthe \"Point\"\t53\t1\n");
  expect_rows("places.tsv", {"1", "2"});
  write("GB.txt",
        "77\t\"Quay\"\tQuay\ta,b\t52\t1\tP\tPPL\tGB\t\tENG\t\t\t\t0\t\t5\tEurope/"
        "London\t2020-01-31\n");
  zip("GB.zip", "GB.txt " + write("readme.txt", "latitude : in degrees, like longitude\n"));
  EXPECT_THAT(column(expect_rows("GB.zip --keep name", {"77"}).out, 5),
              ElementsAre(R"("""Quay""")"));
}

TEST_F(Downloads, TheOnlySheetThatCanServeDoesAndAnyCanBeNamed) {
  write("Deployment.csv", "DEPLOY_LONG,DEPLOY_LAT\n1,52\n");
  write("Recovery.csv", "id,RECOVER_LONG,RECOVER_LAT\nr,1,52\n");
  write("Planned.csv", "id,lon,lat\np,,\n");
  shell("ogr2ogr book.xlsx Planned.csv && ogr2ogr -update book.xlsx Deployment.csv");
  expect_rows("book.xlsx", {"1"});
  shell("ogr2ogr -update book.xlsx Recovery.csv");
  expect_failure(from("book.xlsx"), 1,
                 R"("Deployment" and "Recovery" could each be meant. Name one, as in )"
                 R"("book.xlsx:Deployment")");
  expect_rows("book.xlsx --x-column DEPLOY_LONG --y-column DEPLOY_LAT", {"1"});
  expect_rows("book.xlsx:recovery", {"r"});
  expect_failure(from("book.xlsx:Loss"), 1, R"(no "Loss" among "Planned", )");
  shell("ogr2ogr book.gpkg Recovery.csv");
  expect_failure(from("book.gpkg:Recovery -o book.gpkg"), 1, "this is also an input");
}

}  // namespace
}  // namespace nearway::testing
