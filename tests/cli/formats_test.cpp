// Formats that are known by their content, FILE:NAME, and what rasters say of their values.
#include <fmt/format.h>
#include <unistd.h>

#include <cmath>

#include "cli/command.h"
#include "cli/listener.h"

namespace nearway::testing {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

class Formats : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("a.csv", "x,y\n1,5\n");
    write("b.csv", "x,y\n9,5\n");
  }

  /// Three rows of two cells, one degree apart. The values rise by 1 with each row from the north.
  static std::string strip(const std::string& name, int first) {
    write(name + ".prj",
          R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,)"
          R"(298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]])");
    return write(name + ".asc",
                 fmt::format("ncols 2\nnrows 3\nxllcorner 0.5\nyllcorner 39.5\ncellsize 1\n"
                             "{0} {0}\n{1} {1}\n{2} {2}\n",
                             first, first + 1, first + 2));
  }

  static void zip(const std::string& name, const std::string& files) {
    shell(fmt::format("cmake -E tar cf {} --format=zip {}", name, files));
  }

  /// Expects that each row but the first finds its analogs in the one before. Gives the messages.
  static std::string expect_one_north(const std::string& arguments) {
    const Outcome outcome = run("analogs " + arguments);
    EXPECT_THAT(column(outcome.out, 1), ElementsAre("", "", "1", "2", "3", "4"))
        << arguments << outcome.err;
    return outcome.err;
  }

  /// Expects that distance from a.csv to b.csv. Gives the messages.
  static std::string expect_distance(const std::string& domain, double distance) {
    const Outcome outcome = run("distance " + domain + " a.csv b.csv");
    EXPECT_THAT(numbers(outcome.out, 2), ElementsAre(::testing::DoubleNear(distance, 1e-9)))
        << domain << outcome.err;
    return outcome.err;
  }

  /// A Zarr store as xarray writes one, with two years of "tas" that has these attributes.
  static void zarr(const std::string& name, const std::string& attributes, int rows = 3) {
    const auto add = [&](const std::string& array, const std::string& shape, const char* along,
                         const std::string& more, const char* chunk, const std::string& bytes) {
      const std::string folder = name + "/" + array + "/";
      std::filesystem::create_directories(folder);
      write(
          folder + ".zarray",
          fmt::format(R"({{"zarr_format":2,"shape":[{0}],"chunks":[{0}],"dtype":"|u1","order":"C",)"
                      R"("compressor":null,"filters":null,"fill_value":null}})",
                      shape));
      write(folder + ".zattrs", fmt::format(R"({{"_ARRAY_DIMENSIONS":[{}]{}}})", along, more));
      write(folder + chunk, bytes);
    };
    add("lon", "2", R"("lon")", "", "0", "\1\2");
    add("lat", std::to_string(rows), R"("lat")", "", "0", "\52\51\50");
    add("time", "2", R"("time")", R"(,"units":"days since 1990-12-30")", "0", "\1\2");
    add("tas", fmt::format("2,{},2", rows), R"("time","lat","lon")", attributes, "0.0.0",
        "\1\1\2\2\3\3\2\2\3\3\4\4");
    write(name + "/.zgroup", R"({"zarr_format":2})");
  }

  static inline const double kRoundTheWall = 2 + 6 * std::sqrt(2.0);

  /// Ten pixels square and white, with a black wall between a.csv and b.csv.
  static std::string picture() {
    std::string pixels(100, '\xFF');
    for (std::size_t row = 2; row < 8; ++row) pixels.replace(10 * row + 4, 2, 2, '\0');
    return write("map.pgm", "P5\n10 10\n255\n" + pixels);
  }
};

TEST_F(Formats, GribMessagesAreTheStepsOfVariables) {
  const auto message = [](int first, int year, int parameter, const char* more = "") {
    shell(
        fmt::format("gdal_translate -q -of GRIB -co DATA_ENCODING=IEEE_FLOATING_POINT "
                    "-co INPUT_UNIT=K -co IDS=REF_TIME={}-01-01T00:00:00Z -co PDS_PDTN=0 "
                    "-co PDS_TEMPLATE_ASSEMBLED_VALUES='{} 0 0 0 0 0 0 1 0 1 0 0 255 0 0' "
                    "{} {} one && cat one >> all.grb",
                    year, parameter, more, strip("s", first)));
  };
  message(281, 1990, 0);
  message(7, 1990, 3);
  message(282, 2020, 0);
  expect_one_north("all.grb all.grb --tolerance TMP=0.1 --past-step 1990 --present-step 2020");
  // Bands have GDAL's numbers, and kelvins stay kelvins.
  shell("gzip -k all.grb");
  expect_one_north("all.grb.gz s.asc --pair 1=1 --tolerance 1=0.1");
  expect_one_north("all.grb all.grb --pair 1=3 --tolerance 1=0.1");
  expect_failure("analogs all.grb s.asc --tolerance tas=1", 1, R"(among "TMP" and "PRES")");
  expect_failure("info " + write("cut.grb", read("all.grb").substr(0, 300)), 1, "cut short");
  write("all.grb", read("all.grb") + std::string(5000, '\0'));
  message(1, 2021, 0, "-a_ullr 5 43 6 40");
  expect_failure("info all.grb", 1, "different grids");
}

TEST_F(Formats, InAnArchiveOnlyATableOfPlacesGoesBeforeTheNewFormats) {
  write("c.dat", "x,y,v\n1,1,5\n2,1,6\n");
  write("legend.csv", "code,label\n1,sea\n");
  shell("gdal_translate -q -of netCDF " + strip("s", 1) + " s.nc");
  zip("table.zip", "c.dat s.nc " + picture());
  zip("grid.zip", "legend.csv s.nc");
  EXPECT_THAT(run("analogs table.zip table.zip --domain room.wkt --tolerance 0").err,
              HasSubstr("2 places"));
  expect_one_north("grid.zip " + strip("later", 2) + " --tolerance 0.1");
  expect_failure("analogs map.pgm map.pgm --tolerance 0", 1, "world file");
}

TEST_F(Formats, AnImageOfOneBitIsBlackAndWhite) {
  shell("gdal_translate -q -scale 0 255 0 1 -co NBITS=1 " + picture() + " bits.png");
  expect_distance("bits.png --inside 128..", kRoundTheWall);
}

TEST_F(Formats, ZarrFollowsTheRulesOfNetcdf) {
  zarr("c.zarr", R"(,"scale_factor":1.01,"add_offset":10,"units":"K")");
  zip("c.zip", "c.zarr");
  expect_one_north("c.zarr c.zip:tas --past-step 1990 --present-step 1991 --tolerance 0.1");
  shell("gdal_translate -q -mo units=degC " + strip("s", 12) + " now.tif");
  EXPECT_THAT(expect_one_north("c.zarr now.tif --step 1990 --tolerance 0.1"),
              AllOf(HasSubstr("is in degC"), HasSubstr("is in K")));
  shell("gdalwarp -q -t_srs EPSG:32631 -ts 1 1 now.tif utm.tif");
  EXPECT_THAT(run("analogs utm.tif utm.tif --step 1990 --tolerance c.zarr:tas").err,
              HasSubstr("1 matched"));
  shell("gdal_translate -q -of Zarr -a_srs EPSG:27700 s.asc grid.zarr");
  EXPECT_THAT(run("info grid.zarr").out, HasSubstr("EPSG:27700"));
  zarr("huge.zarr", "", 1'000'000'001);
  expect_failure("info huge.zarr", 1, "which is the limit");
}

TEST_F(Formats, PackedRastersAreReadAndNamed) {
  shell(
      fmt::format("gdal_translate -q -of netCDF {} data.nc && gdal_translate -q -of netCDF -co "
                  "FORMAT=NC4 {} now.nc && gzip now.nc && gdal_translate -q -of PNG -ot Byte {} "
                  "preview.png",
                  strip("past", 1), strip("now", 2), picture()));
  zip("past.nc", "preview.png data.nc " + write("notes.txt", "From a model.\n"));
  expect_one_north("past.nc now.nc.gz --tolerance 0.1");
  zip("both.zip", "past.asc past.prj now.asc now.prj");
  expect_one_north("both.zip:past both.zip:now.asc --tolerance 0.1");
  expect_one_north("both.zip both.zip --pair past=now --tolerance 0.1");
  expect_one_north("heat=both.zip:past heat=now.nc.gz:Band1 --tolerance 0.1");
  expect_failure("info past.nc:rain", 1, R"(no band or variable "rain" among "Band1")");
  EXPECT_THAT(column(run("analogs past.asc now.asc --tolerance both.zip:past").out, 1),
              ElementsAre("1", "2", "3", "4", "5", "6"));
  shell("(cat data.nc && head -c 70000000 /dev/zero) | gzip -1 > vast.nc.gz");
  expect_failure("info vast.nc.gz", 1, "which is the limit");
}

TEST_F(Formats, ATableStaysOneBesidePicturesOrWithTheLettersOfAFormat) {
  const std::string table = write("t.dat", "PAR1,name,x,y,heat\n1,GRIB,1,1,5\n");
  zip("t.zip", picture() + " " + write("t.csv", read(table)));
  zip("u.zip", write("manual.pdf", "%PDF-1.4\n") + " t.dat");
  for (const std::string name : {"t.dat", "t.zip", "t.zip:t", "u.zip"}) {
    EXPECT_THAT(
        column(run("analogs t.csv " + name + " --domain room.wkt --tolerance heat=0").out, 1),
        ElementsAre("GRIB"))
        << name;
  }
  EXPECT_EQ(run("distance room.wkt --matrix " + write("p", "P5 1 1\nP6 2 2\n")).status, 0);
}

TEST_F(Formats, AnImageIsAMaskInPixelsThatCountsAsItLooks) {
  shell("gdal_translate -q -b 1 -b 1 -b 1 " + picture() +
        " rgb.png && gdal_translate -q map.pgm map.bmp && gdal_translate -q map.pgm map.jpg");
  for (const std::string image : {"map.pgm", "map.bmp", "rgb.png", "rgb.png:green", "map.jpg"})
    EXPECT_EQ(expect_distance(image + " --inside 128..", kRoundTheWall), "");
  EXPECT_THAT(run("info map.jpg --inside 255").err, HasSubstr("JPEG"));
  EXPECT_THAT(expect_distance("map.jpg", 8), HasSubstr("--inside"));

  write("map.wld", "2\n0\n0\n-2\n1001\n2019\n");
  EXPECT_THAT(run("info map.pgm --inside 255").out, HasSubstr("(1000, 2000) to (1020, 2020)"));
  expect_failure("info rgb.png --crs EPSG:27700", 1, "world file");
  expect_failure("info --inside 255 " + write("red.ppm", "P6\n2 1\n255\n\xFF\0\0\xFF\xFF\xFF"s), 1,
                 R"("red", "green" and "blue")");
}

TEST_F(Formats, APalettesColoursCountAndNotItsNumbers) {
  // The first colour is white, and the second black.
  const std::string header = "BM\102\0\0\0\0\0\0\0\76\0\0\0\50\0\0\0\4\0\0\0\1\0\0\0\1\0\10\0"s +
                             std::string(16, '\0') + "\2\0\0\0\0\0\0\0"s;
  write("p.bmp", header + "\xFF\xFF\xFF\0\0\0\0\0"s + "\0\0\0\1"s);
  EXPECT_THAT(run("info p.bmp --inside 255").out, HasSubstr("Area:     3\n"));
  EXPECT_THAT(run("info p.bmp --inside 0").out, HasSubstr("Area:     1\n"));
}

TEST_F(Formats, AFormatThatCannotBeReadIsNamedInEveryRole) {
  shell("gdal_translate -q -of GSBG " + strip("s", 1) + " surfer");
  write("r", "X\n\0\0\0\3"s);
  shell("gzip r");
  for (const auto& [file, format] : {std::pair(write("t.csv", "PAR1\x15\4\0"s), "Parquet"),
                                     {write("p", "%PDF-1.4\n"), "PDF"},
                                     {"r.gz", "RDS"},
                                     {"surfer", "GSBG"}}) {
    expect_failure("info " + file, 1, format);
    expect_failure("distance room.wkt a.csv " + file, 1, format);
    expect_failure(fmt::format("analogs {0} {0} --tolerance 1", file), 1, format);
  }
  expect_failure("info " + write("h", "\211HDF\r\n\32\n"), 1, "HDF5");
  expect_failure("distance room.wkt a.csv " + picture(), 1, "this is a raster");
}

TEST_F(Formats, ParquetIsReadWhereGdalHasIt) {
  if (std::system("ogr2ogr -f Parquet b.parquet b.csv 2>/dev/null") != 0) GTEST_SKIP();
  write("hall.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
  EXPECT_THAT(numbers(run("distance hall.wkt a.csv b.parquet").out, 2), ElementsAre(8));
}

TEST_F(Formats, ADrawingsLayersAreNamedAndChosen) {
  const auto box = [](const char* layer, int x0, int y0, int x1, int y1) {
    return fmt::format(
        "0\nLWPOLYLINE\n8\n{0}\n90\n4\n70\n1\n10\n{1}\n20\n{2}\n10\n{3}\n20\n{2}\n"
        "10\n{3}\n20\n{4}\n10\n{1}\n20\n{4}\n",
        layer, x0, y0, x1, y1);
  };
  write("d.dxf", "0\nSECTION\n2\nENTITIES\n" + box("WALLS", 0, 0, 10, 10) + box("RUG", 4, 2, 6, 8) +
                     "0\nTEXT\n8\nNOTES\n10\n1\n20\n1\n1\nHall\n0\nENDSEC\n0\nEOF\n");
  EXPECT_THAT(expect_distance("d.dxf", kRoundTheWall), HasSubstr(R"("RUG" and "WALLS" all count)"));
  const std::string cut = read("d.dxf").substr(0, 40) + '\r' + std::string(900, '\0');
  expect_failure("info " + write("cut.dxf", cut), 1, "zero byte");
  EXPECT_THAT(expect_distance("d.dxf --layer WALLS", 8), Not(HasSubstr("layers")));
  expect_distance("d.dxf:walls,rug", kRoundTheWall);
  expect_failure("info d.dxf:DOORS", 1, R"(no layer "DOORS" among "NOTES", "RUG" and "WALLS")");
}

TEST_F(Formats, EveryOptionTakesALayerInEitherUnicodeForm) {
  write("hall.csv", "WKT,n\n\"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))\",1\n");
  write("rock.csv", "WKT,n\nPOINT (1 1),1\n\"POLYGON ((4 2, 6 2, 6 8, 4 8, 4 2))\",2\n");
  const std::string plane = R"( -a_srs 'LOCAL_CS["Undefined Cartesian SRS"]')";
  shell("ogr2ogr m.gpkg hall.csv -nln 'café'" + plane + " && ogr2ogr -update m.gpkg rock.csv" +
        plane);
  EXPECT_EQ(expect_distance("m.gpkg:cafe\u0301", 8), "");
  EXPECT_THAT(expect_distance("m.gpkg:café --close m.gpkg:rock", kRoundTheWall),
              HasSubstr("without its 1 point"));
  expect_distance("m.gpkg:rock --barrier --extent m.gpkg:café", kRoundTheWall);
  zip("m.zip", "m.gpkg");
  expect_distance("m.zip:rock --open m.zip:m.gpkg:café", 8);
  expect_failure("info m.gpkg:rock --layer café", 1, "Give one of them");
  expect_failure("cells m.gpkg:café a.csv -o m.gpkg", 1, "also an input");
}

TEST_F(Formats, CategoriesAreComparedByLabel) {
  const auto describe = [](const std::string& file, const std::string& xml) {
    write(file + ".aux.xml",
          "<PAMDataset><PAMRasterBand band='1'>" + xml + "</PAMRasterBand></PAMDataset>");
  };
  shell("gdal_translate -q -ot Byte " + strip("s", 0) + " past.tif && cp past.tif now.tif");
  describe("past.tif",
           "<CategoryNames><Category>ice</Category><Category>heath</Category><Category>wood"
           "</Category></CategoryNames>");
  EXPECT_THAT(run("analogs past.tif now.tif --tolerance 0").err, HasSubstr("compared by code"));
  describe("now.tif",
           "<GDALRasterAttributeTable><FieldDefn index='0'><Name>Value</Name><Type>0</Type><Usage>0"
           "</Usage></FieldDefn><FieldDefn index='1'><Name>cover</Name><Type>2</Type><Usage>0"
           "</Usage></FieldDefn><Row index='0'><F>2</F><F>sand</F></Row><Row index='1'><F>0</F><F>"
           "heath</F></Row><Row index='2'><F>1</F><F>wood</F></Row></GDALRasterAttributeTable>");
  EXPECT_THAT(expect_one_north("past.tif now.tif --tolerance 0"), Not(HasSubstr("categories")));
  zarr("flags.zarr", R"(,"flag_values":[1,2,3],"flag_meanings":"ice heath wood")");
  expect_one_north("flags.zarr now.tif --step 1990 --tolerance 0");
}

TEST_F(Formats, ACompoundCrsHasTheUnitOfItsMap) {
  EXPECT_THAT(run("info room.wkt --crs EPSG:26918+6360").out, HasSubstr("Unit:     metre\n"));
  EXPECT_THAT(run("info room.wkt --crs EPSG:2263+5703").out, HasSubstr("foot\n"));
}

TEST_F(Formats, NoGridOrChunkIsFetched) {
  const Listener server;
  const std::string& url = server.url();

  write("kansas.csv", "lon,lat\n-98,39\n");
  zarr("linked.zarr", R"(,"_CRS":{"url":")" + url + "/crs\"}");
  write("refs.json",
        R"({"version":1,"refs":{".zgroup":"{\"zarr_format\":2}","a/0":[")" + url + "\"]}}");
  write("tiles.xml",
        "<GDAL_WMS><Service name='TMS'><ServerUrl>" + url + "</ServerUrl></Service></GDAL_WMS>");
  for (const char* arguments : {"distance room.wkt kansas.csv kansas.csv --crs EPSG:26714",
                                "info linked.zarr", "info refs.json", "info tiles.xml"}) {
    Process(arguments, "export PROJ_NETWORK=ON no_proxy=127.0.0.1 PROJ_NETWORK_ENDPOINT=" + url)
        .finish();
    ASSERT_FALSE(server.was_called()) << arguments;
  }
}

}  // namespace
}  // namespace nearway::testing
