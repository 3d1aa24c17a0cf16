#include "io/gis/gdal_support.h"

#include <cpl_error.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>
#include <vector>

#include "io/gis/archive.h"
#include "io/text/text.h"
#include "nearway/error.h"

namespace nearway::io::gdal {
namespace {

bool could_hold(OGRLayerH layer, int dimension) {
  return holds(layer, dimension) || (dimension == 1 && holds(layer, 2));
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
  CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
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

/// GDAL's names for the file, or for each in an archive that it might read.
std::vector<std::string> members(const std::string& path) {
  // GDAL also takes addresses and connection strings as names; only a file that exists gets there.
  check_exists(path);
  start();
  if (!is_archive(path)) return {location_of(path)};
  const Archive archive(path);
  std::vector<std::string> names;
  for (const std::string& entry : archive.entries()) {
    if (is_gis_name(entry)) names.push_back(archive.location(entry));
  }
  return names;
}

/// As `members`, with a check of how far vector files unpack. A raster may well shrink by more than
/// that limit, and has a limit of its own.
std::vector<std::string> members_to_read(const std::string& path, unsigned kind) {
  std::vector<std::string> names = members(path);
  if (names.empty()) throw Error(path + ": this is not an archive with a GIS file in it.");
  if (kind == GDAL_OF_VECTOR) check_packing(path);
  return names;
}

}  // namespace

bool holds(OGRLayerH layer, int dimension) {
  constexpr std::array kTypes{wkbMultiPoint, wkbMultiLineString, wkbMultiPolygon};
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_GT_GetLinear(OGR_L_GetGeomType(layer)));
  if (type != wkbUnknown && type != wkbGeometryCollection) {
    return (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0
                ? type
                : OGR_GT_GetCollection(type)) == kTypes.at(dimension);
  }
  // A layer of any shapes, as each folder of a KML file is, goes by its first.
  const Feature first(OGR_L_GetNextFeature(layer));
  OGR_L_ResetReading(layer);
  OGRGeometryH shape = first ? OGR_F_GetGeometryRef(first.get()) : nullptr;
  return shape != nullptr && OGR_G_GetDimension(shape) == dimension;
}

Dataset try_open(const std::string& location, unsigned kind, std::vector<const char*> options) {
  if (has_extension(location, {".gml", ".gml.gz"})) options.push_back("WRITE_GFS=NO");
  options.push_back(nullptr);
  return Dataset(GDALOpenEx(location.c_str(), kind, nullptr, options.data(), nullptr));
}

void fail_to_open(const std::string& path, unsigned kind) {
  if (has_extension(path, {".vrt"})) {
    throw Error(path +
                ": a VRT is not read, since it can refer to anything. Convert it with "
                "gdal_translate or ogr2ogr.");
  }
  fail(fmt::format("{}: this is not a {} file that can be read", path,
                   kind == GDAL_OF_RASTER ? "raster" : "vector"));
}

Feature next_feature(OGRLayerH layer, const std::string& name) {
  CPLErrorReset();
  Feature feature(OGR_L_GetNextFeature(layer));
  if (CPLGetLastErrorType() >= CE_Failure) fail(name + ": the file is damaged");
  return feature;
}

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
  const std::vector<std::string> names = members(path);
  return names.empty() ? nullptr : GDALIdentifyDriver(names[0].c_str(), nullptr);
}

Dataset open(const std::string& path, unsigned kind) {
  const std::vector<std::string> names = members_to_read(path, kind);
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
  for (const std::string& member : members_to_read(path, GDAL_OF_VECTOR)) {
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
  constexpr std::array kKinds{"points", "polygons or lines", "polygons"};
  constexpr std::array kCures{"Save one in its own file",
                              "Save one in its own file, or choose the domain's with --layer",
                              "Choose one with --layer"};
  const std::string_view kind = kKinds.at(dimension);
  if (fitting.size() > 1) {
    throw Error(fmt::format("{}: the layers {} could each hold the {}. {}.", path, listed(fitting),
                            kind, kCures.at(dimension)));
  }
  throw Error(fmt::format("{}: there is no layer {}{}.", path,
                          name.empty() ? fmt::format("of {}", kind) : in_quotes(name),
                          all.empty() ? "" : " among " + listed(all)));
}

Crs Layer::crs() const { return Crs::copy_of(OGR_L_GetSpatialRef(layer_)); }

Feature Layer::next() { return next_feature(layer_, path_); }

}  // namespace nearway::io::gdal
