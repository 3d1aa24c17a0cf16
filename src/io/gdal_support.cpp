#include "io/gdal_support.h"

#include <cpl_error.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <fmt/core.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>
#include <vector>

#include "io/text.h"
#include "nearway/error.h"

namespace nearway::io::gdal {
namespace {

bool could_hold(OGRLayerH layer, int dimension) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_GT_GetLinear(OGR_L_GetGeomType(layer)));
  if (type != wkbUnknown && type != wkbGeometryCollection) {
    return (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0
                ? type
                : OGR_GT_GetCollection(type)) == (dimension == 0 ? wkbMultiPoint : wkbMultiPolygon);
  }
  // A layer of any shapes, as each folder of a KML file is, goes by its first.
  const Feature first(OGR_L_GetNextFeature(layer));
  OGR_L_ResetReading(layer);
  OGRGeometryH shape = first ? OGR_F_GetGeometryRef(first.get()) : nullptr;
  return shape != nullptr && OGR_G_GetDimension(shape) == dimension;
}

/// Formats that hold their own data. Others, such as VRT, can name an address or a program.
constexpr std::array kDrivers{"ESRI Shapefile",
                              "GPKG",
                              "GeoJSON",
                              "GeoJSONSeq",
                              "TopoJSON",
                              "ESRIJSON",
                              "FlatGeobuf",
                              "KML",
                              "LIBKML",
                              "GPX",
                              "GML",
                              "MapInfo File",
                              "OpenFileGDB",
                              "DXF",
                              "Parquet",
                              "XLSX",
                              "XLS",
                              "ODS",
                              "GTiff",
                              "netCDF",
                              "AAIGrid",
                              "GRASSASCIIGrid",
                              "EHdr",
                              "HFA",
                              "RRASTER",
                              "MEM",
                              "Memory"};

CPLHTTPResult* refuse_to_fetch(const char* /*url*/, CSLConstList /*options*/,
                               GDALProgressFunc /*progress*/, void* /*progress_data*/,
                               CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                               void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("nearway does not use the network");
  return result;
}

void configure() {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLHTTPSetFetchCallback(refuse_to_fetch, nullptr);
  CPLSetConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
  OSRSetPROJEnableNetwork(0);
  CPLSetConfigOption("GML_DOWNLOAD_WFS_SCHEMA", "NO");
  CPLSetConfigOption("GML_SKIP_RESOLVE_ELEMS", "ALL");
  CPLSetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "4000");  // MB
  CPLSetConfigOption("AAIGRID_DATATYPE", "Float64");
  CPLSetConfigOption("GDAL_CACHEMAX", "256");  // MB
  // Spreadsheets come as plain cells, so that headers are found as they are in text.
  for (const std::string driver : {"XLSX", "XLS", "ODS"}) {
    CPLSetConfigOption(("OGR_" + driver + "_HEADERS").c_str(), "DISABLE");
    CPLSetConfigOption(("OGR_" + driver + "_FIELD_TYPES").c_str(), "STRING");
  }
}

void load_drivers() {
  GDALAllRegister();
  for (int i = GDALGetDriverCount() - 1; i >= 0; --i) {
    GDALDriverH driver = GDALGetDriver(i);
    const auto is_it = [&](const char* name) {
      return same_name(name, GDALGetDriverShortName(driver));
    };
    if (std::ranges::any_of(kDrivers, is_it)) continue;
    GDALDeregisterDriver(driver);
    GDALDestroyDriver(driver);
  }
}

/// GDAL's names for the file, or for each in a `.zip` that it might read.
std::vector<std::string> members(const std::string& path) {
  // GDAL also takes addresses and connection strings as names; only a file that exists gets there.
  std::error_code error;
  const std::filesystem::path file = std::filesystem::absolute(path, error);
  if (!std::filesystem::exists(std::filesystem::status(file, error))) {
    throw Error(fmt::format("{}: {}.", path, error.message()));
  }
  start();
  if (!has_extension(path, {".zip"})) return {file};
  const std::string archive = "/vsizip/" + file.string();
  const Owner<char**, CSLDestroy> entries(VSIReadDirRecursive(archive.c_str()));
  std::vector<std::string> names;
  for (char** entry = entries.get(); entry != nullptr && *entry != nullptr; ++entry) {
    std::string name = *entry;
    if (name.ends_with('/')) name.pop_back();
    // macOS adds a hidden twin of every file.
    const bool is_hidden = std::filesystem::path(name).filename().string().starts_with('.');
    if (!is_hidden && has_extension(name, {".shp", ".gpkg", ".geojson", ".json", ".fgb", ".kml",
                                           ".gml", ".tab", ".gdb", ".tif", ".tiff", ".asc"})) {
      names.push_back(archive + "/" + name);
    }
  }
  if (names.empty()) throw Error(path + ": this is not an archive with a GIS file in it.");
  return names;
}

Dataset try_open(const std::string& name, unsigned kind) {
  const std::array<const char*, 2> options{has_extension(name, {".gml"}) ? "WRITE_GFS=NO" : nullptr,
                                           nullptr};
  return Dataset(GDALOpenEx(name.c_str(), kind, nullptr, options.data(), nullptr));
}

[[noreturn]] void fail_to_open(const std::string& path, unsigned kind) {
  if (has_extension(path, {".vrt"})) {
    throw Error(path +
                ": a VRT is not read, since it can refer to anything. Convert it with "
                "gdal_translate or ogr2ogr.");
  }
  fail(fmt::format("{}: this is not a {} file that can be read", path,
                   kind == GDAL_OF_RASTER ? "raster" : "vector"));
}

}  // namespace

void silence() {
  static std::once_flag once;
  std::call_once(once, configure);
  CPLErrorReset();
}

void start() {
  static std::once_flag once;
  silence();
  std::call_once(once, load_drivers);
  CPLErrorReset();
}

GDALDriverH identify(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored) || std::filesystem::is_other(path, ignored))
    return nullptr;
  return GDALIdentifyDriver(members(path)[0].c_str(), nullptr);
}

Dataset open(const std::string& path, unsigned kind) {
  const std::vector<std::string> names = members(path);
  if (names.size() > 1)
    throw Error(path + ": the archive holds several GIS files. Unpack the one that you mean.");
  Dataset dataset = try_open(names[0], kind);
  if (!dataset) fail_to_open(path, kind);
  return dataset;
}

void fail(const std::string& what) {
  const std::string_view reason = CPLGetLastErrorMsg();
  throw Error(reason.empty() ? what + "." : fmt::format("{} ({}).", what, reason));
}

void check(const std::string& what) {
  if (CPLGetLastErrorType() >= CE_Failure) fail(what);
}

Layer::Layer(const std::string& path, int dimension, const std::string& name) : path_(path) {
  std::vector<OGRLayerH> layers;
  for (const std::string& member : members(path)) {
    if (Dataset dataset = try_open(member, GDAL_OF_VECTOR)) {
      for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
        layers.push_back(GDALDatasetGetLayer(dataset.get(), i));
      }
      datasets_.push_back(std::move(dataset));
    }
  }
  if (datasets_.empty()) fail_to_open(path, GDAL_OF_VECTOR);

  std::vector<std::string> all;
  std::vector<std::string> fitting;
  for (OGRLayerH layer : layers) {
    all.emplace_back(OGR_L_GetName(layer));
    if (name.empty() ? layers.size() > 1 && !could_hold(layer, dimension)
                     : !same_name(all.back(), name))
      continue;
    layer_ = layer;
    fitting.push_back(all.back());
  }
  if (fitting.size() == 1) return;
  const std::string_view kind = dimension == 0 ? "points" : "polygons";
  if (fitting.size() > 1) {
    throw Error(
        fmt::format("{}: the layers {} could each hold the {}. {}.", path, listed(fitting), kind,
                    dimension == 0 ? "Save one in its own file" : "Choose one with --layer"));
  }
  throw Error(fmt::format("{}: there is no layer {}{}.", path,
                          name.empty() ? fmt::format("of {}", kind) : in_quotes(name),
                          all.empty() ? "" : " among " + listed(all)));
}

Crs Layer::crs() const { return Crs::copy_of(OGR_L_GetSpatialRef(layer_)); }

Feature Layer::next() {
  CPLErrorReset();
  Feature feature(OGR_L_GetNextFeature(layer_));
  if (CPLGetLastErrorType() >= CE_Failure) fail(path_ + ": the file is damaged");
  return feature;
}

}  // namespace nearway::io::gdal
