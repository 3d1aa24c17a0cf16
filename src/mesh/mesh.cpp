#include "mesh/mesh.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "geometry/box.h"
#include "geometry/limits.h"
#include "geometry/point.h"
#include "mesh/coverage.h"
#include "mesh/locator.h"
#include "mesh/overlay.h"
#include "mesh/partition.h"
#include "mesh/ring_faults.h"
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

struct Union {
  Partition partition;
  bool has_seams;
  std::vector<Repair> repairs;
};

Union unite(const std::vector<Polygon>& polygons, Framing framing = Framing::kNone) {
  Overlay drawn = overlay(polygons);
  const Coverage coverage = find_coverage(drawn, framing);
  std::vector<Repair> repairs = find_ring_faults(drawn);
  repairs.insert(repairs.end(), coverage.repairs.begin(), coverage.repairs.end());
  return {partition(std::move(drawn.triangulation), coverage.inside), coverage.has_seams,
          std::move(repairs)};
}

Union unite_in(const Frame& frame, std::vector<Polygon> polygons) {
  polygons.push_back({frame.box.ring()});
  Union united = unite(polygons, frame.is_barred ? Framing::kBetween : Framing::kWithin);
  if (united.partition.component_count() > 0) return united;
  throw Error(frame.is_barred ? "the domain has no area: the barriers cover the whole extent"
                              : "the domain has no area within the extent");
}

std::vector<Polygon> outline_of(const Partition& partition) {
  std::vector<Polygon> polygons;
  for (std::uint32_t id = 0; id < partition.component_count(); ++id) {
    polygons.push_back(extract_component(partition, ComponentId{id}).outline());
  }
  return polygons;
}

}  // namespace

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

Mesh::Mesh(const std::vector<Polygon>& polygons, const std::optional<Frame>& frame) {
  check_vertices(polygons);
  if (!(frame ? frame->box : bounds(polygons)).has_area()) throw Error(kNoArea);
  Union united = frame ? unite_in(*frame, polygons) : unite(polygons);
  if (united.partition.component_count() == 0) throw Error(kNoArea);
  repairs_ = std::move(united.repairs);
  if (united.has_seams) {
    // Seams leave nodes in the interior. The union's own outline has none, and no crossings.
    const std::vector<Polygon> seamless = outline_of(united.partition);
    united.partition = {};
    united = unite(seamless);
  }
  components_.reserve(united.partition.component_count());
  for (std::uint32_t id = 0; id < united.partition.component_count(); ++id) {
    components_.push_back(extract_component(united.partition, ComponentId{id}));
  }
  locator_ = std::make_unique<const Locator>(std::move(united.partition));
}

Mesh::Mesh(Mesh&&) noexcept = default;
Mesh& Mesh::operator=(Mesh&&) noexcept = default;
Mesh::~Mesh() = default;

std::vector<Polygon> Mesh::outline() const {
  std::vector<Polygon> polygons;
  for (const Component& component : components_) polygons.push_back(component.outline());
  return polygons;
}

std::optional<Location> Mesh::locate(Point point) const { return locator_->locate(point); }

}  // namespace nearway
