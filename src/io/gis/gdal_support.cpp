#include "io/gis/gdal_support.h"

#include <cpl_error.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal_priv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>
#include <utility>
#include <vector>

#include "io/gis/archive.h"
#include "io/gis/members.h"
#include "io/text/text.h"
#include "nearway/error.h"

namespace nearway::io::gdal {
namespace {

bool could_hold(OGRLayerH layer, int dimension) {
  return holds(layer, dimension) || (dimension == 1 && holds(layer, 2));
}

/// Whether any of a layer's shapes is of at least that dimension.
bool has_any(OGRLayerH layer, int dimension) {
  bool is_found = false;
  for (Feature row; !is_found && (row.reset(OGR_L_GetNextFeature(layer)), row);) {
    OGRGeometryH shape = OGR_F_GetGeometryRef(row.get());
    is_found = shape != nullptr && OGR_G_GetDimension(shape) >= dimension;
  }
  OGR_L_ResetReading(layer);
  return is_found;
}

/// Formats that hold their own data. Others, such as VRT, can name an address or a program. GRIB is
/// first, so that `identify` can leave it out.
const CPLStringList& drivers_in_use() {
  static const CPLStringList names(CSLTokenizeString2(
      "GRIB,ESRI Shapefile,GPKG,GeoJSON,GeoJSONSeq,TopoJSON,ESRIJSON,FlatGeobuf,KML,LIBKML,GPX,GML,"
      "MapInfo File,OpenFileGDB,DXF,Parquet,Arrow,XLSX,XLS,ODS,GTiff,AAIGrid,GRASSASCIIGrid,EHdr,"
      "HFA,RRASTER,Zarr,PNG,JPEG,GIF,BIGGIF,BMP,PNM,MEM,Memory",
      ",", 0));
  return names;
}

/// Of each other driver, only the name and the test of a file's first bytes are kept.
std::vector<std::pair<std::string, decltype(GDALDriver::pfnIdentify)>> unused_drivers;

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
  // GDAL would call the kelvins of GRIB 1 degrees Celsius, and convert only those of GRIB 2.
  CPLSetConfigOption("GRIB_NORMALIZE_UNITS", "NO");
  CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "YES");  // As for a file that is cut short.
  CPLSetConfigOption("GDAL_CACHEMAX", "256");                  // MB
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
    const std::string name = GDALGetDriverShortName(driver);
    if (drivers_in_use().FindString(name.c_str()) >= 0) continue;
    // The first two would claim text tables, and the test of the third runs a program.
    const auto test = GDALDriver::FromHandle(driver)->pfnIdentify;
    if (test != nullptr && !is_one_of(" csv xyz gpsbabel ", name)) {
      const std::string title = GDALGetDriverLongName(driver);
      unused_drivers.emplace(unused_drivers.begin(),
                             title == name ? name : fmt::format("{} ({})", name, title), test);
    }
    GDALDeregisterDriver(driver);
    GDALDestroyDriver(driver);
  }
}

/// GDAL never returns from a drawing in text that has a zero byte after a carriage return, as a
/// download that was cut short may.
bool is_endless_drawing(const std::string& location) {
  GDALDriverH driver = identify(location);
  if (driver == nullptr || driver != GDALGetDriverByName("DXF")) return false;
  const File file(VSIFOpenL(location.c_str(), "rb"));
  std::string block(std::size_t{1} << 16, ' ');
  // Each block starts with the last byte of the one before.
  for (std::size_t size = 0;
       file && (size = VSIFReadL(block.data() + 1, 1, block.size() - 1, file.get())) > 0;
       block[0] = block[size]) {
    const std::string_view text(block.data(), size + 1);
    if (text.starts_with(" AutoCAD Binary DXF")) return false;
    if (text.find(std::string_view("\r\0", 2)) != std::string_view::npos) return true;
  }
  return false;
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
  if ((kind & GDAL_OF_VECTOR) != 0 && is_endless_drawing(location)) {
    CPLError(CE_Failure, CPLE_AppDefined, "a line ends in a zero byte");
    return {};
  }
  if (has_extension(location, {".gml", ".gml.gz"})) options.push_back("WRITE_GFS=NO");
  options.push_back(nullptr);
  return Dataset(GDALOpenEx(location.c_str(), kind, nullptr, options.data(), nullptr));
}

void fail_to_open(const std::string& path, const Format& format, unsigned kind) {
  if (has_extension(path, {".vrt"})) {
    throw Error(path +
                ": a VRT is not read, since it can refer to anything. Convert it with "
                "gdal_translate or ogr2ogr.");
  }
  const bool wants_raster = kind == GDAL_OF_RASTER;
  const std::string wanted = wants_raster ? "a raster" : "a vector file";
  if (wants_raster ? format.is_raster() : format.kind == Format::kVector)
    fail(fmt::format("{}: this is not {} that can be read as {}", path, wanted, format.name));
  refuse(path, format, wanted);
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

GDALDriverH identify(const std::string& location) {
  start();
  return GDALIdentifyDriverEx(location.c_str(), 0, drivers_in_use().List() + 1, nullptr);
}

std::string identify_unused(const std::string& location) {
  start();
  GDALOpenInfo file(location.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR);
  for (const auto& [name, test] : unused_drivers) {
    if (test(&file) > 0) return name;
  }
  return {};
}

Dataset open(const std::string& path, unsigned kind) {
  start();
  Dataset dataset = try_open(location_of(path), kind);
  if (!dataset) fail_to_open(path, {}, kind);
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
  const std::vector<Member> members = members_of(path);
  const Member& first = members[0];
  if (!first.part.empty() && !name.empty() && !same_part(first.part, name))
    throw Error(path + ": this names a layer, and --layer another. Give one of them.");
  const std::string& wanted = first.part.empty() ? name : first.part;
  check_packing(first.file);
  start();
  std::vector<OGRLayerH> layers;
  for (const Member& member : members) {
    if (Dataset dataset = try_open(member.location, GDAL_OF_VECTOR)) {
      for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
        layers.push_back(GDALDatasetGetLayer(dataset.get(), i));
      }
      datasets_.push_back(std::move(dataset));
    }
  }
  if (datasets_.empty()) fail_to_open(first.path, first.format, GDAL_OF_VECTOR);
  if (first.format.name == "DXF" && layers.size() == 1) {
    layer_ = layers[0];
    drawn_layer_ = wanted;
    return;
  }

  Names all;
  for (OGRLayerH layer : layers) all.emplace_back(OGR_L_GetName(layer));
  Names fitting;
  const auto find = [&](auto fits) {
    for (OGRLayerH layer : layers) {
      if (!fits(layer)) continue;
      layer_ = layer;
      fitting.emplace_back(OGR_L_GetName(layer));
    }
  };
  find([&](OGRLayerH layer) {
    return wanted.empty() ? layers.size() == 1 || could_hold(layer, dimension)
                          : same_part(OGR_L_GetName(layer), wanted);
  });
  // A pin may come before the polygons.
  if (fitting.empty() && wanted.empty() && dimension > 0)
    find([&](OGRLayerH layer) { return has_any(layer, dimension); });
  if (fitting.size() == 1) {
    // Some releases of GDAL report a harmless failure as they first describe a layer whose name is
    // not ASCII. It must not be taken for a damaged feature.
    OGR_L_GetLayerDefn(layer_);
    return;
  }
  constexpr std::array kKinds{"points", "polygons or lines", "polygons"};
  const std::string_view kind = kKinds.at(dimension);
  if (fitting.size() > 1) {
    throw Error(fmt::format(
        "{0}: the layers {1} could each hold the {2}. Choose one with --layer if this is the "
        "domain, or as in \"{0}:{3}\".",
        path, listed(fitting), kind, fitting[0]));
  }
  throw Error(fmt::format("{}: there is no layer {}{}.", first.file,
                          wanted.empty() ? fmt::format("of {}", kind) : in_quotes(wanted),
                          all.empty() ? "" : " among " + listed(all)));
}

Crs Layer::crs() const { return Crs::copy_of(OGR_L_GetSpatialRef(layer_)); }

Feature Layer::next() { return next_feature(layer_, path_); }

}  // namespace nearway::io::gdal
