#include "mesh/mesh.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/check.h"
#include "base/limits.h"
#include "base/threads.h"
#include "geometry/box.h"
#include "geometry/point.h"
#include "mesh/locator.h"
#include "mesh/union.h"
#include "nearway/error.h"

namespace nearway {
namespace {

constexpr const char* kNoArea =
    "the domain has no area: it needs a ring with three points that are not in line, and that its "
    "holes do not cover";

void check_point(Point p, RingName name, std::size_t index) {
  if (std::abs(p.x) <= Mesh::kMaxCoordinate && std::abs(p.y) <= Mesh::kMaxCoordinate) return;
  const std::string fault =
      is_finite(p) ? fmt::format("too large: the limit is {}", Mesh::kMaxCoordinate) : "not finite";
  throw Error(fmt::format("vertex {} of {} is at ({}, {}), which is {}", index + 1, name.text(),
                          p.x, p.y, fault));
}

Union unite_all(const std::vector<Polygon>& polygons, Roles roles, Hairlines hairlines) {
  check_vertices(polygons);
  if (!bounds(polygons).has_area()) throw NoArea(kNoArea);
  Union united = unite(polygons, roles, hairlines);
  if (united.partition.component_count() > 0) return united;
  throw NoArea(roles.closed > 0  ? "the domain has no area that is not closed"
               : roles.is_barred ? "the domain has no area: the barriers cover the whole extent"
               : roles.has_frame ? "the domain has no area within the extent"
                                 : kNoArea);
}

}  // namespace

Union unite_shaped(std::vector<Polygon> polygons, Shaping shaping) {
  std::ranges::move(shaping.opened, std::back_inserter(polygons));
  std::ranges::move(shaping.closed, std::back_inserter(polygons));
  std::ranges::move(shaping.clips, std::back_inserter(polygons));
  if (shaping.frame) polygons.push_back({shaping.frame->ring()});
  return unite_all(polygons,
                   {shaping.opened.size(), shaping.closed.size(), shaping.clips.size(),
                    shaping.frame.has_value(), shaping.is_barred},
                   shaping.hairlines);
}

void check_vertices(const std::vector<Polygon>& polygons) {
  std::size_t count = 0;
  for_each_ring(polygons, [&](RingName name, const Ring& ring) {
    count += ring.size();
    for (std::size_t i = 0; i < ring.size(); ++i) check_point(ring[i], name, i);
  });
  if (count > limits::kVertices) {
    throw Error(
        fmt::format("the domain has {} vertices, and the limit is {}", count, limits::kVertices));
  }
}

Mesh::Mesh(const std::vector<Polygon>& polygons)
    : Mesh(unite_all(polygons, {}, Hairlines::kIgnored)) {}

Mesh::Mesh(Union united) : repairs_(std::move(united.repairs)) {
  const Partition& parts = united.partition;
  const std::size_t faces = parts.triangulation.faces.size();
  components_.resize(parts.component_count());
  const auto extract = [&](std::size_t i) {
    components_[static_cast<ComponentId>(i)] =
        extract_component(parts, static_cast<ComponentId>(i));
  };
  std::optional<StartGrid> grid;
  side_by_side(
      faces, [&] { grid.emplace(parts.triangulation); },
      [&] { parallel_for(components_.size(), chunk_for(components_.size(), faces), extract); });
  locator_ = std::make_unique<const Locator>(std::move(united.partition), *std::move(grid));
}

Mesh::Mesh(Mesh&&) noexcept = default;
Mesh& Mesh::operator=(Mesh&&) noexcept = default;
Mesh::~Mesh() = default;

std::vector<Polygon> Mesh::outline() const {
  std::vector<Polygon> polygons;
  for (const Component& component : components_) polygons.push_back(component.outline());
  return polygons;
}

void Mesh::check() const {
  locator_->check();
  const auto& [mesh, starts] = locator_->partition();
  NEARWAY_CHECK(components_.size() + 1 == starts.size());
  for (std::uint32_t id = 0; id < components_.size(); ++id) {
    const Component& component = components_[ComponentId{id}];
    component.check();
    NEARWAY_CHECK(component.triangles.size() == raw(starts[id + 1]) - raw(starts[id]));
    for (std::uint32_t face = raw(starts[id]); const Triangle& triangle : component.triangles) {
      const auto& nodes = mesh.faces[FaceId{face++}].nodes;
      for (std::size_t i = 0; i < 3; ++i)
        NEARWAY_CHECK(component.points[triangle.vertices[i]] == mesh.points[nodes[i]]);
    }
  }
}

std::optional<Location> Mesh::locate(Point point) const { return locator_->locate(point); }

void Mesh::locate(std::span<const Point> points, std::span<std::optional<Located>> found) const {
  locator_->locate(points, found);
}

}  // namespace nearway
