#include "io/gis/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>
#include <utility>

#include "io/gis/gdal_support.h"
#include "io/text/bytes.h"
#include "io/text/text.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

using namespace std::string_view_literals;

/// The first bytes of formats that GDAL does not know, or may have been built without.
constexpr std::array<std::pair<std::string_view, std::string_view>, 20> kSignatures{{
    {"PAR1", "Parquet"},
    {"ARROW1", "Arrow"},
    {"FEA1", "Feather"},
    {"\x0E\x03\x13\x01", "HDF4"},
    {"SQLite format 3", "SQLite"},
    {"%PDF-", "PDF"},
    {"X\n\0\0\0"sv, "R's RDS"},
    {"RDX", "R's RData"},
    {"\x93NUMPY", "NumPy's NPY"},
    {"\x80\x04\x95", "Python's pickle"},
    {"\x80\x05\x95", "Python's pickle"},
    {"MATLAB ", "MATLAB's MAT"},
    {"<stata_dta>", "Stata's DTA"},
    {"$FL2", "SPSS's SAV"},
    {"\xD0\xCF\x11\xE0", "Microsoft Office"},
    {"BUFR", "BUFR"},
    {"LASF", "LAS"},
    {"P1\n", "plain PBM"},
    {"P2\n", "plain PGM"},
    {"P4\n", "PBM"},
}};

std::string first_bytes(const std::string& location) {
  gdal::silence();
  const gdal::File file(VSIFOpenL(location.c_str(), "rb"));
  std::string start(1024, '\0');
  start.resize(file ? VSIFReadL(start.data(), 1, start.size(), file.get()) : 0);
  return start;
}

bool is_table_text(std::string_view start) {
  const auto is_control = [](unsigned char c) { return c < '\t' || (c > '\r' && c < '\x1A'); };
  return std::ranges::none_of(start, is_control) && !start.starts_with('<') &&
         !start.starts_with("%PDF-");
}

/// GDAL takes any file for GRIB that has those letters near its start, as "Gribskov" has.
bool starts_as_grib(std::string_view start) {
  const std::size_t mark = start.find("GRIB");
  return mark != std::string_view::npos && mark + 7 < start.size() &&
         (start[mark + 7] == 1 || start[mark + 7] == 2);
}

bool is_raster_package(const std::string& location, const std::string& part) {
  const std::string table = "TABLE=" + part;
  if (!part.empty() && gdal::try_open(location, GDAL_OF_RASTER, {table.c_str()})) return true;
  const gdal::Dataset layers = gdal::try_open(location, GDAL_OF_VECTOR);
  return (!layers || GDALDatasetGetLayerCount(layers.get()) == 0) &&
         gdal::try_open(location, GDAL_OF_RASTER);
}

/// Unknown unless one of the drivers that are in use takes the file.
Format by_driver(const std::string& location, std::string_view start, const std::string& part) {
  GDALDriverH driver = gdal::identify(location);
  if (driver == nullptr) return {};
  const std::string name = GDALGetDriverShortName(driver);
  // A table's first row may be that of a point named P5.
  if (name == "PNM" && start[2] != '\n' && !has_extension(location, {".pgm", ".ppm", ".pnm"}))
    return {};
  if (is_one_of(" png jpeg gif biggif bmp pnm ", name)) return {Format::kImage, name};
  // A store is a folder. A file that GDAL takes for one lists other files, or addresses.
  if (name == "Zarr")
    return start.empty() ? Format{Format::kZarr, name} : Format{Format::kUnread, "Kerchunk"};
  const bool is_raster = name == "GPKG"
                             ? is_raster_package(location, part)
                             : GDALGetMetadataItem(driver, GDAL_DCAP_VECTOR, nullptr) == nullptr;
  return {is_raster ? Format::kRaster : Format::kVector, name};
}

std::string name_of_unread(const std::string& location, std::string_view start) {
  for (const auto& [signature, name] : kSignatures) {
    if (start.starts_with(signature)) return std::string(name);
  }
  const std::string header = std::filesystem::path(location).replace_extension(".hdr");
  return first_bytes(header).starts_with("ENVI") ? "ENVI" : gdal::identify_unused(location);
}

}  // namespace

Format format_at(const std::string& location, const std::string& part) {
  const std::string start = first_bytes(location);
  if (start.starts_with("\211HDF")) return {Format::kNetcdf, "NetCDF-4 or HDF5"};
  if (start.starts_with("CDF\1") || start.starts_with("CDF\2") || start.starts_with("CDF\5"))
    return {Format::kNetcdf, "NetCDF"};
  if (Format format = by_driver(location, start, part); !format.name.empty()) return format;
  if (starts_as_grib(start))
    return {GDALGetDriverByName("GRIB") != nullptr ? Format::kGrib : Format::kUnread, "GRIB"};
  if (const std::string_view packing = packing_of(start); !packing.empty())
    return {packing == "gzip" ? Format::kUnknown : Format::kUnread, std::string(packing)};
  const std::string name = name_of_unread(location, start);
  return {name.empty() || is_table_text(start) ? Format::kUnknown : Format::kUnread, name};
}

bool starts_as_text(const std::string& location) { return is_table_text(first_bytes(location)); }

void refuse(const std::string& path, const Format& format, const std::string& wanted) {
  const std::string& name = format.name;
  if (name.empty()) gdal::fail(fmt::format("{}: this is not {} that can be read", path, wanted));
  if (format.kind > Format::kUnread) {
    throw Error(fmt::format("{}: this is {} ({}), but {} is needed.", path,
                            format.is_raster() ? "a raster" : "a vector file", name, wanted));
  }
  if (is_one_of(" gzip zip bzip2 xz zstd 7zip rar tar ", name)) {
    throw Error(fmt::format(
        "{}: this is packed with {}, which cannot be read here. Unpack it first.", path, name));
  }
  const bool needs_driver = is_one_of(" parquet arrow grib ", name);
  throw Error(fmt::format(
      "{}: its format is {}, which {}. Convert it to CSV, GeoPackage, GeoTIFF or NetCDF{}.", path,
      name, needs_driver ? "this build of GDAL cannot read" : "is not read",
      needs_driver ? ", or install GDAL's driver for it" : ""));
}

}  // namespace nearway::io
