// Any bytes as the makings of a raster or a drawing, packed or not, and as the NAME after it:
// either a clear error, or a sound domain.
//
// The first byte chooses the format and the packing. Bytes 0xFF cut the rest into the name and two
// more pieces. GDAL's own decoders are not the subject, so the sizes that files state stay small.
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <string>

#include "io/gis/domain_file.h"
#include "io/gis/gdal_support.h"
#include "io/gis/members.h"
#include "io/gis/raster.h"
#include "io/point_table.h"
#include "io/points.h"
#include "pieces.h"

namespace {

using namespace nearway;
using namespace std::string_literals;
namespace fs = std::filesystem;

/// The contents, by name. The first name starts with that of the file or the folder to read.
using Files = std::map<std::string, std::string>;

std::string grib_message() {
  io::gdal::start();
  const io::gdal::Dataset grid(GDALCreate(GDALGetDriverByName("MEM"), "", 2, 2, 1, GDT_Byte, {}));
  std::array transform{0.0, 1.0, 0.0, 2.0, 0.0, -1.0};
  GDALSetGeoTransform(grid.get(), transform.data());
  GDALSetSpatialRef(grid.get(), io::Crs::wgs84().handle());
  GDALClose(GDALCreateCopy(GDALGetDriverByName("GRIB"), "/vsimem/m", grid.get(), 0, {}, {}, {}));
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer("/vsimem/m", &size, 0);
  return {bytes, bytes + size};
}

/// Three messages. Each pair of bytes changes one in the time, the parameter or the level of one.
std::string grib_of(const std::string& changes, const std::string& gap) {
  static const std::string message = grib_message();
  const std::size_t product = message.find("\0\0\0\x22\4"s);
  std::array messages{message, message, message};
  for (std::size_t i = 0; i + 1 < changes.size(); i += 2) {
    const auto at = static_cast<std::uint8_t>(changes[i]);
    const std::array places{std::size_t{15}, std::size_t{29}, std::size_t{30}, product + 9,
                            product + 10,    product + 21,    product + 22,    product + 27};
    messages.at(at % 3).at(places.at(at / 3 % places.size())) = changes[i + 1];
  }
  return messages[0] + gap + messages[1] + messages[2];
}

Files zarr_of(const std::string& of_data, const std::string& of_axis) {
  Files files{{"a/.zgroup", R"({"zarr_format":2})"},
              {"a/lon/0", "\1\2"},
              {"a/lat/0", "\4\3"},
              {"a/v/0.0", "\1\2\3\4"}};
  const auto add = [&](const char* name, const char* shape, const char* along, const auto& more) {
    files[fmt::format("a/{}/.zarray", name)] =
        fmt::format(R"({{"zarr_format":2,"shape":[{0}],"chunks":[{0}],"dtype":"|u1","order":"C",)"
                    R"("compressor":null,"filters":null,"fill_value":null}})",
                    shape);
    files[fmt::format("a/{}/.zattrs", name)] =
        fmt::format(R"({{"_ARRAY_DIMENSIONS":[{}]{}}})", along, more);
  };
  add("v", "2,2", R"("lat","lon")", of_data);
  add("lon", "2", R"("lon")", of_axis);
  add("lat", "2", R"("lat")", "");
  return files;
}

/// A classic file with the variables x(x), y(y) and v(y, x), of two bytes along each dimension.
std::string netcdf_of(const std::string& data, std::size_t cut) {
  const auto words = [](std::initializer_list<int> numbers) {
    std::string text;
    for (const int number : numbers) text += "\0\0\0"s + static_cast<char>(number);
    return text;
  };
  const auto name = [&](char letter) { return words({1}) + letter + "\0\0\0"s; };
  std::string file = "CDF\1" + words({0, 10, 2}) + name('x') + words({2}) + name('y') +
                     words({2, 0, 0, 11, 3}) + name('x') + words({1, 0, 0, 0, 1, 4, 168}) +
                     name('y') + words({1, 1, 0, 0, 1, 4, 172}) + name('v') +
                     words({2, 1, 0, 0, 0, 1, 4, 176}) + data;
  return file.erase(file.size() - std::min(cut, file.size()));
}

Files files_of(unsigned format, const std::string& first, const std::string& second) {
  switch (format) {
    case 0:
      return {{"a", grib_of(first, second)}};
    case 1:
      return zarr_of(first, second);
    case 2:
      return {{"a", netcdf_of(first, second.size())}};
    case 3:
      return {{"a", (first.size() % 2 == 0 ? "P5\n3 2\n255\n" : "P6\n3 2\n255\n") + first},
              {"a.wld", second}};
    case 4:
      return {{"a", "P5\n2 1\n255\n\1\2"},
              {"a.aux.xml", fmt::format("<PAMDataset><PAMRasterBand band='1'><CategoryNames>"
                                        "<Category>{}</Category></CategoryNames><Metadata><MDI "
                                        "key='flag_values'>{}</MDI><MDI key='flag_meanings'>a b"
                                        "</MDI></Metadata></PAMRasterBand></PAMDataset>",
                                        first, second)}};
    case 5:
      return {{"a", fmt::format("0\nSECTION\n2\nENTITIES\n0\nLINE\n8\n{}\n10\n0\n20\n0\n11\n1\n21\n"
                                "1\n0\nPOINT\n8\n{}\n10\n1\n20\n2\n0\nENDSEC\n0\nEOF\n",
                                first, second)}};
    default:
      return {{"a", first}, {"b", second}};
  }
}

void store(const std::string& location, const std::string& bytes) {
  const io::gdal::File file(VSIFOpenL(location.c_str(), "wb"));
  if (!file) std::abort();
  VSIFWriteL(bytes.data(), 1, bytes.size(), file.get());
}

void read_as_raster(const std::string& argument) {
  const io::Raster raster(argument, {});
  if (raster.units().size() != raster.bands().size()) std::abort();
  for (std::size_t band = 0; band < raster.bands().size(); ++band) {
    if (raster.legend(band).codes.size() != raster.legend(band).labels.size()) std::abort();
  }
  if (raster.mask().size() != raster.grid().size()) std::abort();
}

void read_as_domain(const std::string& argument) { io::read_domain(argument); }

void read_as_table(const std::string& argument) {
  io::has_point_table(argument, {.domain_may_be_lonlat = true});
  io::read_points(argument, {.domain_may_be_lonlat = true});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const Names pieces = pieces_of(std::span(data, size).subspan(1), 3);

  // GDAL remembers an archive by its name, so each input has a folder of its own.
  static std::size_t count = 0;
  const fs::path folder =
      fs::temp_directory_path() / fmt::format("nearway-fuzz-{}-{}", getpid(), ++count);
  const unsigned packing = data[0] / 7U % 3;
  std::string argument = folder / (packing == 2 ? "a.zip" : "a");
  io::gdal::silence();
  for (const auto& [name, bytes] : files_of(data[0] % 7U, pieces[1], pieces[2])) {
    const fs::path path = folder / name;
    fs::create_directories(path.parent_path());
    store(packing == 2                  ? fmt::format("/vsizip/{}/{}", argument, name)
          : packing == 1 && name == "a" ? "/vsigzip/" + path.string()
                                        : path.string(),
          bytes);
  }
  if (!pieces[0].empty()) argument += ":" + pieces[0];
  for (const auto read : {read_as_raster, read_as_domain, read_as_table}) {
    try {
      read(argument);
    } catch (const Error&) {
      continue;
    }
  }
  fs::remove_all(folder);
  return 0;
}
