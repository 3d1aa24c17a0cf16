#include "mesh/union.h"

#include <utility>

#include "base/threads.h"
#include "mesh/hairlines.h"
#include "mesh/ring_faults.h"

namespace nearway {

Union unite(const std::vector<Polygon>& polygons, Roles roles, Hairlines hairlines) {
  Overlay drawn = overlay(polygons);
  Coverage coverage;
  std::vector<Repair> repairs;
  side_by_side(
      drawn.triangulation.faces.size(), [&] { coverage = find_coverage(drawn, roles); },
      [&] { repairs = find_ring_faults(drawn); });
  repairs.insert(repairs.end(), coverage.repairs.begin(), coverage.repairs.end());
  const std::optional<Gap> gap =
      hairlines == Hairlines::kIgnored
          ? std::nullopt
          : find_hairline(drawn, coverage, roles, hairlines == Hairlines::kInDegrees);
  Partition parts = partition(std::move(drawn.triangulation), coverage.inside);
  if (coverage.has_seams && parts.component_count() > 0) {
    // Seams leave nodes in the interior. The union's own outline has none, and no crossings.
    const std::vector<Polygon> seamless = outline_of(parts);
    parts = {};
    drawn = overlay(seamless);
    coverage = find_coverage(drawn, {});
    parts = partition(std::move(drawn.triangulation), coverage.inside);
  }
  return {std::move(parts), std::move(repairs), gap};
}

std::vector<Polygon> outline_of(const Partition& partition) {
  std::vector<Polygon> polygons;
  for (std::uint32_t id = 0; id < partition.component_count(); ++id) {
    polygons.push_back(extract_component(partition, ComponentId{id}).outline());
  }
  return polygons;
}

}  // namespace nearway
