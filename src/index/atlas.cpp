#include "index/atlas.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "mesh/holes.h"
#include "mesh/strip.h"

namespace nearway {
namespace {

Box checked_extent(Extent extent, bool lonlat) {
  Box box{extent.min, extent.max};
  if (lonlat) {
    if (box.max.x < box.min.x) box.max.x += 360;
    const bool is_degrees =
        std::abs(box.min.x) <= 360 && box.width() <= 360 && box.min.y >= -90 && box.max.y <= 90;
    if (is_degrees && box.has_area()) return box;
  } else if (box.has_area() && Box{{}, {}}.grown(Mesh::kMaxCoordinate).contains(box.min) &&
             Box{{}, {}}.grown(Mesh::kMaxCoordinate).contains(box.max)) {
    return box;
  }
  throw Error(fmt::format(
      "the extent from ({}, {}) to ({}, {}) is not a box{}, with its lower corner first",
      extent.min.x, extent.min.y, extent.max.x, extent.max.y,
      lonlat ? " of longitudes and latitudes" : ""));
}

/// Shortest paths stay within the hull of the barriers and their ends, so any margin serves.
Box plane_surroundings(const std::vector<Polygon>& polygons, std::span<const Point> points) {
  Box box = bounds(polygons);
  for (const Point point : points) {
    if (std::abs(point.x) + std::abs(point.y) < Mesh::kMaxCoordinate / 2) box.add(point);
  }
  if (box.width() < 0) box.add({});
  const double size = std::max(std::abs(box.min.x), std::abs(box.min.y));
  return box.grown(box.longer_side() > 1e-9 * size ? box.longer_side() / 10 : 1 + 1e-9 * size);
}

}  // namespace

Atlas::Atlas(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  if (!(options.fill_holes >= 0))
    throw Error("the area of holes to fill must be a number, and not negative");
  check_vertices(polygons);
  info_.lonlat = options.lonlat;
  options.lonlat ? build_strip(polygons, options) : build_plane(polygons, options);
  info_.repairs = mesh_->repairs();
  const AreaOf area_of = options.lonlat ? spherical_area : signed_area;
  if (options.fill_holes > 0) {
    std::vector<Polygon> filled = outline();
    if (fill_holes(filled, options.fill_holes, area_of)) mesh_.emplace(filled);
  }
  for (const Component& component : mesh_->components()) {
    info_.vertices += component.points.size();
    for (std::size_t begin = 0; const std::size_t end : component.ring_ends) {
      info_.area += area_of(std::span(component.points).subspan(begin, end - begin));
      begin = end;
    }
  }

  if (!options.lonlat) {
    add_components(*mesh_);
    return;
  }
  sheets_ = project_strip(*mesh_, west_);
  sheet_shores_.resize(sheets_.sheets.size());
  for (const Sheet& sheet : sheets_.sheets) {
    first_components_.push_back(static_cast<ComponentId>(components_.size()));
    add_components(sheet.mesh);
  }
}

void Atlas::build_plane(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  if (!options.extent && !options.barrier) {
    mesh_.emplace(polygons);
    return;
  }
  const Box box = options.extent ? checked_extent(*options.extent, false)
                                 : plane_surroundings(polygons, options.around);
  info_.extent = {box.min, box.max};
  mesh_.emplace(polygons, Frame{box, options.barrier});
}

void Atlas::build_strip(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  const std::vector<Polygon> whole = unwrapped(polygons);
  const Box all = bounds(whole);
  west_ = all.min.x >= 0 && all.max.x > 180 ? 0 : -180;
  std::optional<Frame> frame;
  if (options.extent || options.barrier) {
    const Box box = options.extent ? checked_extent(*options.extent, true)
                                   : lonlat_surroundings(whole, options.around);
    info_.extent = {box.min, box.max};
    frame = {box, options.barrier};
    west_ = box.min.x;
  } else if (all.min.x < west_ || all.max.x > west_ + 360) {
    frame = {{{west_, -90}, {west_ + 360, 90}}};
  }
  if (frame) {
    mesh_.emplace(laid_between(whole, west_, frame->box.max.x), frame);
  } else {
    mesh_.emplace(whole);
  }
}

void Atlas::add_components(const Mesh& mesh) {
  for (const Component& component : mesh.components()) {
    components_.add(&component);
    ++info_.parts;
    info_.parts_with_holes += component.is_simple() ? 0 : 1;
    info_.holes += component.ring_ends.size() - 1;
  }
}

std::optional<Location> Atlas::locate_on_strip(Point point) const {
  if (point.x < west_ || point.x > west_ + 360) point.x = longitude_near(point.x, west_ + 180);
  if (const std::optional<Location> location = mesh_->locate(point)) return location;
  if (point.x != west_ && point.x != west_ + 360) return std::nullopt;
  return mesh_->locate({point.x == west_ ? west_ + 360 : west_, point.y});
}

Located Atlas::locate_on_sheet(std::uint32_t sheet, Point point) const {
  const auto& [projection, mesh] = sheets_.sheets[sheet];
  Point projected = projection.project(unit_vector(point));
  std::optional<Location> location = mesh.locate(projected);
  // A point that is inside as drawn may lie just beyond the great circle of an edge.
  if (!location) {
    projected = sheet_shores_[sheet]
                    .get([&] { return Shore(sheets_.sheets[sheet].mesh); })
                    .nearest(projected);
    location = mesh.locate(projected);
  }
  return {ComponentId{raw(first_components_[sheet]) + raw(location.value().component)},
          {projected, location->triangle}};
}

Point Atlas::nearest_point(Point point) const {
  const Shore& shore = shore_.get([&] { return Shore(*mesh_); });
  if (!info_.lonlat) return shore.nearest(point);
  const double x_scale = std::cos(point.y * kDegree);
  const double on_strip = longitude_near(point.x, west_ + 180);
  const double beyond_seam = on_strip + (on_strip < west_ + 180 ? 360 : -360);
  return std::min(shore.nearest({on_strip, point.y}, x_scale),
                  shore.nearest({beyond_seam, point.y}, x_scale), [&](Point a, Point b) {
                    return great_circle_distance(point, a) < great_circle_distance(point, b);
                  });
}

void Atlas::restore(std::vector<Point>& path, ComponentId component, Point from, Point to) const {
  if (!info_.lonlat) return;
  const auto sheet =
      std::ranges::upper_bound(first_components_, component) - first_components_.begin() - 1;
  for (Point& point : path) point = sheets_.sheets[sheet].projection.unproject(point);
  path.front() = from;
  path.back() = to;
  for (std::size_t i = 1; i < path.size(); ++i)
    path[i].x = longitude_near(path[i].x, path[i - 1].x);
}

}  // namespace nearway
