#include "mesh/parts.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "mesh/sphere/pieces.h"
#include "mesh/union.h"

namespace nearway {

std::vector<std::uint32_t> rank_parts(const std::vector<Polygon>& outline,
                                      std::optional<double> west) {
  std::vector<std::uint32_t> part_of(outline.size());
  std::iota(part_of.begin(), part_of.end(), 0);
  if (west) part_of = Pieces(outline, *west).homes();

  struct Part {
    double area = 0;
    Point start{kInfinity, kInfinity};  ///< The least vertex, with which an outer ring starts.
    std::uint32_t id = 0;
  };
  std::vector<Part> parts(outline.empty() ? 0 : std::ranges::max(part_of) + 1);
  const auto area_of = [&](const Ring& ring) {
    return west ? spherical_area(ring) : signed_area(ring);
  };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    Part& part = parts[part_of[i]];
    part.id = part_of[i];
    part.area += area_of(outline[i].outer);
    for (const Ring& hole : outline[i].holes) part.area += area_of(hole);
    if (outline[i].outer[0].x < part.start.x) part.start = outline[i].outer[0];
  }
  std::ranges::sort(parts, {}, [](const Part& part) {
    return std::tuple(-part.area, part.start.x, part.start.y, part.id);
  });

  std::vector<std::uint32_t> ranks(parts.size());
  for (std::uint32_t rank = 0; rank < parts.size(); ++rank) ranks[parts[rank].id] = rank;
  for (std::uint32_t& part : part_of) part = ranks[part];
  return part_of;
}

Partition keep_largest(Partition all, std::size_t count, std::optional<double> west) {
  if (all.component_count() <= count) return all;
  const std::vector<std::uint32_t> ranks = rank_parts(outline_of(all), west);
  IdVector<FaceId, std::uint8_t> inside;
  inside.resize(all.triangulation.faces.size());
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    if (ranks[i] < count)
      std::fill(inside.begin() + raw(all.starts[i]), inside.begin() + raw(all.starts[i + 1]), 1);
  }
  return partition(std::move(all.triangulation), inside);
}

}  // namespace nearway
