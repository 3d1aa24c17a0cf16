#include "mesh/mesh.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "geometry/box.h"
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

void check_input(const std::vector<Polygon>& polygons) {
  Box box;
  std::size_t count = 0;
  for_each_ring(polygons, [&](RingName name, const Ring& ring) {
    count += ring.size();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      check_point(ring[i], name, i);
      box.add(ring[i]);
    }
  });
  if (!box.has_area()) throw Error(kNoArea);
  if (count > Triangulation::kMaxNodes) {
    throw Error(fmt::format("the domain has {} vertices, and the limit is {}", count,
                            Triangulation::kMaxNodes));
  }
}

struct Union {
  Partition partition;
  bool has_seams;
  std::vector<Repair> repairs;
};

Union unite(const std::vector<Polygon>& polygons) {
  Overlay drawn = overlay(polygons);
  const Coverage coverage = find_coverage(drawn);
  std::vector<Repair> repairs = find_ring_faults(drawn);
  repairs.insert(repairs.end(), coverage.repairs.begin(), coverage.repairs.end());
  return {partition(std::move(drawn.triangulation), coverage.inside), coverage.has_seams,
          std::move(repairs)};
}

std::vector<Polygon> outline(const Partition& partition) {
  std::vector<Polygon> polygons;
  for (std::uint32_t id = 0; id < partition.component_count(); ++id) {
    polygons.push_back(extract_component(partition, ComponentId{id}).outline());
  }
  return polygons;
}

}  // namespace

Mesh::Mesh(const std::vector<Polygon>& polygons) {
  check_input(polygons);
  Union united = unite(polygons);
  if (united.partition.component_count() == 0) throw Error(kNoArea);
  repairs_ = std::move(united.repairs);
  if (united.has_seams) {
    // Seams leave nodes in the interior. The union's own outline has none, and no crossings.
    const std::vector<Polygon> seamless = outline(united.partition);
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
Mesh::~Mesh() = default;

std::optional<Location> Mesh::locate(Point point) const { return locator_->locate(point); }

}  // namespace nearway
