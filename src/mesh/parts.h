// A domain's parts, in the order of their areas.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/partition.h"
#include "nearway/geometry.h"

namespace nearway {

/// For each polygon of a mesh's outline, the rank of its part, from 0 for the largest. Of equal
/// parts the western one comes first. An outline in degrees is given with the `west` of its strip,
/// and its polygons that meet at the seam are one part.
std::vector<std::uint32_t> rank_parts(const std::vector<Polygon>& outline,
                                      std::optional<double> west);

/// The same faces, with all but the `count` largest parts outside.
Partition keep_largest(Partition all, std::size_t count, std::optional<double> west);

}  // namespace nearway
