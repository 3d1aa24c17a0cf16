// Gathers GDAL's shapes, and stops as soon as they are too many.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "io/gis/gdal_support.h"
#include "io/text/text.h"
#include "nearway/shapes.h"

namespace nearway::io {

class Gatherer {
 public:
  /// Each of its points, if it takes any, becomes a line of one vertex. Otherwise they are left
  /// out.
  explicit Gatherer(bool takes_points = false) : takes_points_(takes_points) {}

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
    } else if (type == wkbLineString || (takes_points_ && type == wkbPoint)) {
      lines_.push_back(read_ring(shape, place));
    } else if (type == wkbPoint) {
      if (left_out_++ == 0) first_left_out_ = place;
    } else if (type == wkbMultiPolygon || type == wkbGeometryCollection ||
               type == wkbMultiLineString || type == wkbMultiPoint) {
      for (int i = 0; i < count; ++i) add(OGR_G_GetGeometryRef(shape, i), place);
    } else {
      refuse_shape(place, OGR_G_GetGeometryName(shape));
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

  [[nodiscard]] std::size_t left_out() const { return left_out_; }

  /// Throws Error if all the shapes were left out.
  Shapes take() {
    if (left_out_ > 0 && polygons_.empty() && lines_.empty())
      refuse_shape(first_left_out_, "POINT");
    return {std::move(polygons_), std::move(lines_)};
  }

 private:
  [[noreturn]] static void refuse_shape(const std::string& place, const char* kind) {
    throw Error(fmt::format("{}: this is a {}, but a domain is made of polygons.", place, kind));
  }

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

  bool takes_points_;
  std::vector<Polygon> polygons_;
  std::vector<Line> lines_;
  std::size_t vertices_ = 0;
  std::size_t left_out_ = 0;
  std::string first_left_out_;  ///< The place of the first point that was left out.
};

}  // namespace nearway::io
