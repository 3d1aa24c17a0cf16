#include "io/crs.h"

#include <cpl_conv.h>
#include <fmt/core.h>
#include <ogr_spatialref.h>
#include <ogr_srs_api.h>

#include <limits>

#include "geometry/lonlat.h"
#include "io/gdal_support.h"
#include "io/text.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

/// The authority and the code, around `separator`. Empty if there are none.
std::string code_of(OGRSpatialReferenceH crs, std::string_view separator) {
  const char* authority = OSRGetAuthorityName(crs, nullptr);
  const char* code = OSRGetAuthorityCode(crs, nullptr);
  if (authority == nullptr || code == nullptr) return {};
  return fmt::format("{}{}{}", authority, separator, code);
}

std::string_view name_of(OGRSpatialReferenceH crs) {
  const char* name = OSRGetName(crs);
  return name == nullptr ? "unnamed" : name;
}

}  // namespace

Crs::Crs(const std::string& definition) {
  gdal::silence();
  OGRSpatialReference crs;
  // The limitations keep GDAL from fetching a definition that looks like an address.
  if (crs.SetFromUserInput(definition.c_str(),
                           OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
      OGRERR_NONE) {
    throw Error(fmt::format("{} is not a known CRS. Give a code such as EPSG:27700.",
                            in_quotes(definition)));
  }
  *this = copy_of(OGRSpatialReference::ToHandle(&crs));
}

Crs Crs::wgs84() { return Crs("EPSG:4326"); }

Crs Crs::copy_of(void* handle) {
  Crs crs;
  // A GeoPackage has no way to state no system, so GDAL writes these placeholders.
  if (handle == nullptr || name_of(handle).starts_with("Undefined ")) return crs;
  crs.handle_.reset(OSRClone(handle), OSRRelease);
  OSRSetAxisMappingStrategy(crs.handle(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

bool Crs::is_lonlat() const { return known() && OSRIsGeographic(handle()) != 0; }

std::string Crs::description() const {
  if (!known()) return "none";
  const std::string code = code_of(handle(), ":");
  return fmt::format("{}{}", name_of(handle()), code.empty() ? "" : " (" + code + ")");
}

std::string Crs::definition() const {
  if (!known()) return {};
  if (const std::string code = code_of(handle(), "::"); !code.empty()) {
    return "urn:ogc:def:crs:" + code;
  }
  char* wkt = nullptr;
  OSRExportToWkt(handle(), &wkt);
  const gdal::Owner<char*, VSIFree> owner(wkt);
  return wkt == nullptr ? "" : wkt;
}

std::string Crs::unit() const {
  if (!known()) return {};
  if (is_lonlat()) return "metre";
  char* name = nullptr;
  OSRGetLinearUnits(handle(), &name);
  return name == nullptr ? "" : name;
}

std::optional<double> Crs::metres_per_unit() const {
  if (!known()) return std::nullopt;
  return is_lonlat() ? 1 : OSRGetLinearUnits(handle(), nullptr);
}

double Crs::distortion(std::span<const Point> points) const {
  if (!known() || OSRIsProjected(handle()) == 0) return 0;
  const gdal::Owner<OGRSpatialReferenceH, OSRRelease> base(OSRCloneGeogCS(handle()));
  const double degrees = OSRGetAngularUnits(base.get(), nullptr) / kDegree;
  const Transform to_lonlat(*this, copy_of(base.get()));
  constexpr double kStep = 100;  // metres
  double worst = 0;
  for (const Point point : points) {
    for (const double angle : {0, 45, 90, 135}) {
      const Point step =
          kStep / *metres_per_unit() * Point{std::cos(angle * kDegree), std::sin(angle * kDegree)};
      const double length =
          great_circle_distance(degrees * to_lonlat(point), degrees * to_lonlat(point + step));
      if (length > 0) worst = std::max(worst, std::abs(kStep / length - 1));
    }
  }
  return worst;
}

Transform::Transform(const Crs& from, const Crs& to) {
  if (OSRIsSame(from.handle(), to.handle()) != 0) return;
  gdal::silence();
  OGRCoordinateTransformationH handle = OCTNewCoordinateTransformation(from.handle(), to.handle());
  if (handle == nullptr) {
    throw Error(fmt::format("there is no way to transform points from {} to {}.",
                            from.description(), to.description()));
  }
  handle_.reset(handle, OCTDestroyCoordinateTransformation);
}

Point Transform::operator()(Point point) const {
  if (!handle_) return point;
  int done = 0;
  OCTTransformEx(handle_.get(), 1, &point.x, &point.y, nullptr, &done);
  constexpr double kFar = std::numeric_limits<double>::infinity();
  return done != 0 ? point : Point{kFar, kFar};
}

}  // namespace nearway::io
