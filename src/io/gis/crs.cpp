#include "io/gis/crs.h"

#include <cpl_conv.h>
#include <fmt/format.h>
#include <ogr_spatialref.h>
#include <ogr_srs_api.h>

#include <array>
#include <cmath>

#include "base/per_thread.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "io/gis/gdal_support.h"
#include "io/text/text.h"
#include "nearway/error.h"
#include "nearway/results.h"

namespace nearway::io {
namespace {

constexpr Point kNoPlace{kInfinity, kInfinity};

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

std::string exported(OGRSpatialReferenceH crs, const char* format) {
  const std::array<const char*, 2> options{format, nullptr};
  char* wkt = nullptr;
  OSRExportToWktEx(crs, &wkt, options.data());
  const gdal::Owner<char*, VSIFree> owner(wkt);
  return wkt == nullptr ? "" : wkt;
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

bool Crs::is_bare_plane(void* handle) {
  return handle != nullptr && same_name(name_of(handle), "Undefined Cartesian SRS");
}

bool Crs::is_lonlat() const { return known() && OSRIsGeographic(handle()) != 0; }

bool Crs::is_rotated() const { return known() && OSRIsDerivedGeographic(handle()) != 0; }

double Crs::degrees_per_unit() const {
  if (!is_lonlat()) return 1;
  // Files round the radians in a unit, which is a simple decimal in degrees.
  const double degrees = OSRGetAngularUnits(handle(), nullptr) / kDegree;
  const double simple = std::round(degrees * 10) / 10;
  return std::abs(degrees / simple - 1) < 1e-5 ? simple : degrees;
}

Crs Crs::in_degrees() const {
  if (degrees_per_unit() == 1) return *this;
  Crs crs = copy_of(handle());
  OSRSetAngularUnits(crs.handle(), SRS_UA_DEGREE, kDegree);
  crs.stated_ = handle_;
  crs.stated_degrees_ = degrees_per_unit();
  return crs;
}

Crs Crs::as_stated() const {
  Crs crs;
  crs.handle_ = stated_ ? stated_ : handle_;
  return crs;
}

Compass Crs::compass() const {
  if (is_rotated()) return Compass(Transform(wgs84(), *this)({0, 90}));
  if (!known() || is_lonlat()) return {};
  const auto direction = [&](int axis) {
    OGRAxisOrientation orientation = OAO_Other;
    OSRGetAxis(handle(), nullptr, axis, &orientation);
    return OSRAxisEnumToName(orientation);
  };
  return {direction(0), direction(1)};
}

bool Crs::places_alike(const Crs& other, Point point) const {
  const Point gap = Transform(in_degrees(), other.in_degrees())(point) - point;
  return std::hypot(gap.x, gap.y) * (is_lonlat() ? kEarthRadius * kDegree : *metres_per_unit()) < 5;
}

std::string Crs::description() const {
  if (!known()) return "none";
  if (stated_) return as_stated().description();
  if (name_of(handle()) == "unknown" || name_of(handle()) == "unnamed") {
    char* text = nullptr;
    OSRExportToProj4(handle(), &text);
    const gdal::Owner<char*, VSIFree> owner(text);
    if (text != nullptr && *text != '\0') return text;
  }
  const std::string code = code_of(handle(), ":");
  return fmt::format("{}{}", name_of(handle()), code.empty() ? "" : " (" + code + ")");
}

std::string Crs::definition() const {
  if (!known()) return {};
  if (const std::string code = code_of(handle(), "::"); !code.empty()) {
    return "urn:ogc:def:crs:" + code;
  }
  // The older form has no rotated poles.
  return is_rotated() ? wkt() : exported(handle(), nullptr);
}

std::string Crs::wkt() const { return exported(handle(), "FORMAT=WKT2"); }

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

std::vector<Point> Crs::to_lonlat(std::vector<Point> points) const {
  if (is_lonlat()) return points;
  if (OSRIsProjected(handle()) == 0) return std::vector(points.size(), kNoPlace);
  const gdal::Owner<OGRSpatialReferenceH, OSRRelease> base(OSRCloneGeogCS(handle()));
  const double degrees = OSRGetAngularUnits(base.get(), nullptr) / kDegree;
  const Transform transform(*this, copy_of(base.get()));
  for (Point& point : points) point = degrees * transform(point);
  return points;
}

/// GDAL's may not be shared, so each thread makes its own.
class Transform::Handles {
 public:
  Handles(Crs from, Crs to) : from_(std::move(from)), to_(std::move(to)) {}

  OGRCoordinateTransformationH get() {
    std::shared_ptr<void>& own = handles_.local();
    if (own) return own.get();
    const std::scoped_lock lock(mutex_);
    gdal::silence();
    OGRCoordinateTransformationH made =
        OCTNewCoordinateTransformation(from_.handle(), to_.handle());
    if (made == nullptr) {
      throw Error(fmt::format("there is no way to transform points from {} to {}.",
                              from_.description(), to_.description()));
    }
    own.reset(made, OCTDestroyCoordinateTransformation);
    return made;
  }

 private:
  /// For all transforms, since they may share a CRS, which GDAL changes as it reads it.
  static inline std::mutex mutex_;
  Crs from_;
  Crs to_;
  PerThread<std::shared_ptr<void>> handles_;
};

Transform::Transform(const Crs& from, const Crs& to) {
  if (OSRIsSame(from.handle(), to.handle()) != 0) return;
  handles_ = std::make_shared<Handles>(from, to);
  handles_->get();
}

Point Transform::operator()(Point point) const {
  if (!handles_) return point;
  int done = 0;
  OCTTransformEx(handles_->get(), 1, &point.x, &point.y, nullptr, &done);
  return done != 0 ? point : kNoPlace;
}

}  // namespace nearway::io
