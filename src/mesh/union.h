// The union of some polygons, triangulated with every vertex on its boundary.
#pragma once

#include <optional>
#include <vector>

#include "mesh/coverage.h"
#include "mesh/partition.h"

namespace nearway {

/// Whether to look for hairline gaps, and in what coordinates.
enum class Hairlines : std::uint8_t { kIgnored, kOnPlane, kInDegrees };

struct Union {
  Partition partition;  ///< It has no components if the union has no area.
  std::vector<Repair> repairs;
  std::optional<Gap> gap;
};

/// Needs finite points that are not all the same.
Union unite(const std::vector<Polygon>& polygons, Roles roles = {},
            Hairlines hairlines = Hairlines::kIgnored);

std::vector<Polygon> outline_of(const Partition& partition);

}  // namespace nearway
