#include "io/gdal_support.h"

#include <cpl_error.h>
#include <fmt/core.h>

#include <filesystem>
#include <mutex>
#include <vector>

#include "io/text.h"
#include "nearway/error.h"

namespace nearway::io::gdal {
namespace {

bool could_hold(OGRLayerH layer, int dimension) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_GT_GetLinear(OGR_L_GetGeomType(layer)));
  return type == wkbUnknown || type == wkbGeometryCollection ||
         OGR_GT_GetCollection(type) == (dimension == 0 ? wkbMultiPoint : wkbMultiPolygon) ||
         type == (dimension == 0 ? wkbMultiPoint : wkbMultiPolygon);
}

Dataset open(const std::string& path) {
  // GDAL also takes addresses and connection strings as names; only a file that exists gets there.
  std::error_code error;
  const std::filesystem::path file = std::filesystem::absolute(path, error);
  if (!std::filesystem::exists(std::filesystem::status(file, error))) {
    throw Error(fmt::format("{}: {}.", path, error.message()));
  }
  start();
  const std::string prefix = same_name(file.extension().string(), ".zip") ? "/vsizip/" : "";
  Dataset dataset(
      GDALOpenEx((prefix + file.string()).c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  if (!dataset) fail(path + ": this is not a vector file that GDAL can read");
  return dataset;
}

}  // namespace

void silence() {
  static std::once_flag once;
  std::call_once(once, [] { CPLSetErrorHandler(CPLQuietErrorHandler); });
  CPLErrorReset();
}

void start() {
  static std::once_flag once;
  silence();
  std::call_once(once, GDALAllRegister);
  CPLErrorReset();
}

void fail(const std::string& what) {
  const std::string_view reason = CPLGetLastErrorMsg();
  throw Error(reason.empty() ? what + "." : fmt::format("{} ({}).", what, reason));
}

void check(const std::string& what) {
  if (CPLGetLastErrorType() >= CE_Failure) fail(what);
}

Layer::Layer(const std::string& path, int dimension) : path_(path), dataset_(open(path)) {
  const int count = GDALDatasetGetLayerCount(dataset_.get());
  std::vector<std::string> names;
  for (int i = 0; i < count; ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset_.get(), i);
    if (count > 1 && !could_hold(layer, dimension)) continue;
    layer_ = layer;
    names.emplace_back(OGR_L_GetName(layer));
  }
  const std::string_view kind = dimension == 0 ? "points" : "polygons";
  if (names.empty()) throw Error(fmt::format("{}: there is no layer of {}.", path, kind));
  if (names.size() > 1) {
    throw Error(fmt::format("{}: the layers {} could each hold the {}. Save one in its own file.",
                            path, listed(names), kind));
  }
}

Crs Layer::crs() const { return Crs::copy_of(OGR_L_GetSpatialRef(layer_)); }

Feature Layer::next() {
  CPLErrorReset();
  Feature feature(OGR_L_GetNextFeature(layer_));
  if (CPLGetLastErrorType() >= CE_Failure) fail(path_ + ": the file is damaged");
  return feature;
}

}  // namespace nearway::io::gdal
