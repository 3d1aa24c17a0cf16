#include "io/domain_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/box.h"
#include "geometry/limits.h"
#include "io/gdal_support.h"
#include "io/line_reader.h"
#include "io/raster.h"
#include "io/text.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

Ring read_ring(OGRGeometryH line, const std::string& place) {
  Ring ring(static_cast<std::size_t>(OGR_G_GetPointCount(line)));
  if (ring.empty()) return ring;
  OGR_G_GetPoints(line, &ring[0].x, sizeof(Point), &ring[0].y, sizeof(Point), nullptr, 0);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (std::isfinite(ring[i].x) && std::isfinite(ring[i].y)) continue;
    throw Error(fmt::format("{}: vertex {} is {}, but coordinates must be finite numbers.", place,
                            i + 1, to_text(ring[i])));
  }
  return ring;
}

/// Recursion is only as deep as collections are nested, which GDAL limits.
void add_polygons(OGRGeometryH shape, const std::string& place, std::vector<Polygon>& polygons) {
  if (shape == nullptr || OGR_G_IsEmpty(shape) != 0) return;
  if (OGR_G_HasCurveGeometry(shape, 0) != 0) {
    const gdal::Geometry linear(OGR_G_GetLinearGeometry(shape, 0, nullptr));
    if (!linear) gdal::fail(place + ": its curves cannot be made into lines");
    add_polygons(linear.get(), place, polygons);
    return;
  }
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(shape));
  const int count = OGR_G_GetGeometryCount(shape);
  if (type == wkbPolygon) {
    polygons.push_back({read_ring(OGR_G_GetGeometryRef(shape, 0), place)});
    for (int i = 1; i < count; ++i) {
      polygons.back().holes.push_back(read_ring(OGR_G_GetGeometryRef(shape, i), place));
    }
  } else if (type == wkbMultiPolygon || type == wkbGeometryCollection) {
    for (int i = 0; i < count; ++i) add_polygons(OGR_G_GetGeometryRef(shape, i), place, polygons);
  } else {
    throw Error(fmt::format("{}: this is a {}, but a domain is made of polygons.", place,
                            OGR_G_GetGeometryName(shape)));
  }
}

void add_wkt(std::string text, const std::string& place, std::vector<Polygon>& polygons) {
  char* rest = text.data();
  OGRGeometryH handle = nullptr;
  const OGRErr error = OGR_G_CreateFromWkt(&rest, nullptr, &handle);
  const gdal::Geometry shape(handle);
  if (error == OGRERR_NONE && trimmed(rest).empty()) {
    add_polygons(shape.get(), place, polygons);
  } else if (lower_case(text).find("nan") != std::string::npos) {
    throw Error(place + ": a coordinate is NaN, but coordinates must be finite numbers.");
  } else {
    throw Error(fmt::format("{}: {} is not well-known text such as POLYGON ((0 0, 4 0, 0 3, 0 0)).",
                            place, in_quotes(trimmed(text))));
  }
}

/// Each shape starts on a line of its own, and ends on the line that closes its brackets.
DomainFile read_wkt(const std::string& path) {
  gdal::silence();
  DomainFile file;
  LineReader lines(path, {});
  std::string text;
  std::string place;
  std::ptrdiff_t depth = 0;
  while (const auto line = lines.next()) {
    if (trimmed(*line).empty()) continue;
    if (text.empty()) place = fmt::format("{}, line {}", lines.name(), lines.line());
    text.append(*line).push_back(' ');
    depth += std::ranges::count(*line, '(') - std::ranges::count(*line, ')');
    if (depth <= 0 && (line->find(')') != std::string::npos || text.ends_with("EMPTY "))) {
      add_wkt(std::exchange(text, {}), place, file.polygons);
    }
  }
  if (!text.empty()) add_wkt(text, place, file.polygons);
  return file;
}

DomainFile read_layer(const std::string& path, const std::string& name) {
  gdal::Layer layer(path, 2, name);
  DomainFile file{{}, layer.crs()};
  std::size_t count = 0;
  while (const gdal::Feature feature = layer.next()) {
    add_polygons(OGR_F_GetGeometryRef(feature.get()), fmt::format("{}, feature {}", path, ++count),
                 file.polygons);
  }
  return file;
}

DomainFile with_guess(DomainFile file) {
  const Box box = bounds(file.polygons);
  constexpr Box kDegrees{{-181, -91}, {361, 91}};
  file.may_be_lonlat =
      !file.crs.known() && kDegrees.contains(box.min) && kDegrees.contains(box.max);
  return file;
}

}  // namespace

DomainFile domain_of_cells(const Grid& grid, const Crs& crs, std::vector<std::uint8_t> mask) {
  return with_guess({grid.outline(std::move(mask), crs.is_lonlat()), crs, grid});
}

DomainFile read_domain(const std::string& path, const Crs& crs, const std::string& layer) {
  const bool is_wkt = path == "-" || has_extension(path, {".wkt"});
  if (!is_wkt && is_raster_file(path)) {
    const Raster raster(path, crs);
    return domain_of_cells(raster.grid(), crs.known() ? crs : raster.crs(), raster.mask());
  }
  DomainFile file = is_wkt ? read_wkt(path) : read_layer(path, layer);
  if (crs.known()) file.crs = crs;
  return is_wkt ? file : with_guess(std::move(file));
}

}  // namespace nearway::io
