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

/// Gathers the polygons of a file, and stops as soon as they are too many.
class Gatherer {
 public:
  /// Recursion is only as deep as collections are nested, which GDAL limits.
  void add(OGRGeometryH shape, const std::string& place) {
    if (shape == nullptr || OGR_G_IsEmpty(shape) != 0) return;
    if (OGR_G_HasCurveGeometry(shape, 0) != 0) {
      const gdal::Geometry linear(OGR_G_GetLinearGeometry(shape, 0, nullptr));
      if (!linear || OGR_G_HasCurveGeometry(linear.get(), 0) != 0)
        gdal::fail(place + ": its curves cannot be made into lines");
      return add(linear.get(), place);
    }
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(shape));
    const int count = OGR_G_GetGeometryCount(shape);
    if (type == wkbPolygon) {
      polygons_.push_back({read_ring(OGR_G_GetGeometryRef(shape, 0), place)});
      for (int i = 1; i < count; ++i)
        polygons_.back().holes.push_back(read_ring(OGR_G_GetGeometryRef(shape, i), place));
    } else if (type == wkbMultiPolygon || type == wkbGeometryCollection) {
      for (int i = 0; i < count; ++i) add(OGR_G_GetGeometryRef(shape, i), place);
    } else {
      throw Error(fmt::format(
          "{}: this is a {}, but a domain is made of polygons.{}", place,
          OGR_G_GetGeometryName(shape),
          OGR_G_GetDimension(shape) == 1 ? " Close a coastline into polygons first." : ""));
    }
  }

  void add_wkt(std::string text, const std::string& place) {
    char* rest = text.data();
    OGRGeometryH handle = nullptr;
    const OGRErr error = OGR_G_CreateFromWkt(&rest, nullptr, &handle);
    const gdal::Geometry shape(handle);
    if (error == OGRERR_NONE && trimmed(rest).empty()) return add(shape.get(), place);
    if (lower_case(text).find("nan") != std::string::npos) {
      throw Error(place + ": a coordinate is NaN, but coordinates must be finite numbers.");
    }
    throw Error(fmt::format("{}: {} is not well-known text such as POLYGON ((0 0, 4 0, 0 3, 0 0)).",
                            place, in_quotes(trimmed(text))));
  }

  void check_room(std::size_t more, const std::string& place) const {
    if (vertices_ + more <= limits::kVertices) return;
    throw Error(fmt::format(
        "{}: the domain has more than {} vertices, which is the limit. Clip or simplify it.", place,
        with_commas(limits::kVertices)));
  }

  std::vector<Polygon> take() { return std::move(polygons_); }

 private:
  Ring read_ring(OGRGeometryH line, const std::string& place) {
    const auto size = static_cast<std::size_t>(OGR_G_GetPointCount(line));
    check_room(size, place);
    vertices_ += size;
    Ring ring(size);
    if (ring.empty()) return ring;
    OGR_G_GetPoints(line, &ring[0].x, sizeof(Point), &ring[0].y, sizeof(Point), nullptr, 0);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if (std::isfinite(ring[i].x) && std::isfinite(ring[i].y)) continue;
      throw Error(fmt::format("{}: vertex {} is {}, but coordinates must be finite numbers.", place,
                              i + 1, to_text(ring[i])));
    }
    return ring;
  }

  std::vector<Polygon> polygons_;
  std::size_t vertices_ = 0;
};

DomainFile read_layer(const std::string& path, const std::string& name) {
  gdal::Layer layer(path, 2, name);
  Gatherer gatherer;
  std::size_t count = 0;
  while (const gdal::Feature feature = layer.next()) {
    gatherer.add(OGR_F_GetGeometryRef(feature.get()), fmt::format("{}, feature {}", path, ++count));
  }
  return {gatherer.take(), layer.crs()};
}

DomainFile with_guess(DomainFile file) {
  const Box box = bounds(file.polygons);
  constexpr Box kDegrees{{-181, -91}, {361, 91}};
  file.may_be_lonlat =
      !file.crs.known() && kDegrees.contains(box.min) && kDegrees.contains(box.max);
  return file;
}

}  // namespace

DomainFile read_wkt(LineReader& lines) {
  gdal::silence();
  Gatherer gatherer;
  std::string text;
  std::string place;
  int depth = 0;
  std::size_t commas = 0;
  while (const auto line = lines.next()) {
    if (trimmed(*line).empty()) continue;
    if (text.empty()) place = fmt::format("{}, line {}", lines.name(), lines.line());
    for (const char c : *line) {
      depth += (c == '(' ? 1 : 0) - (c == ')' && depth > 0 ? 1 : 0);
      commas += c == ',' ? 1 : 0;
      if (depth > limits::kNesting)
        throw Error(fmt::format("{}: brackets are nested more than {} deep, which is the limit.",
                                place, limits::kNesting));
    }
    gatherer.check_room(commas, place);
    if (text.size() > limits::kShapeLength)
      throw Error(place + ": the shape that starts here never ends.");
    text.append(*line).push_back(' ');
    if (depth == 0 && (line->find(')') != std::string::npos || text.ends_with("EMPTY "))) {
      gatherer.add_wkt(std::exchange(text, {}), place);
      commas = 0;
    }
  }
  if (!text.empty()) gatherer.add_wkt(text, place);
  return {gatherer.take(), {}};
}

DomainFile domain_of_cells(const Grid& grid, const Crs& crs, std::vector<std::uint8_t> mask) {
  return with_guess({grid.outline(std::move(mask), crs.is_lonlat()), crs, grid});
}

DomainFile read_domain(const std::string& path, const Crs& crs, const std::string& layer) {
  if (path == "-" || has_extension(path, {".wkt"})) {
    LineReader lines(path, {}, limits::kShapeLength);
    return {read_wkt(lines).polygons, crs};
  }
  if (is_raster_file(path)) {
    const Raster raster(path, crs);
    return domain_of_cells(raster.grid(), crs.known() ? crs : raster.crs(), raster.mask());
  }
  DomainFile file = read_layer(path, layer);
  if (crs.known()) file.crs = crs;
  return with_guess(std::move(file));
}

}  // namespace nearway::io
