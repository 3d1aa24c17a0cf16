// A shortcut for local work on a map of the world: only the part that the points need is built.
#pragma once

#include <memory>
#include <vector>

#include "nearway/domain.h"

namespace nearway {

/// The domain within an extent that holds the nearest point of each of `options.around`, and every
/// shortest path between those. None if the whole is needed, or would cost little more.
std::shared_ptr<const Domain::Impl> local_domain(const std::vector<Polygon>& polygons,
                                                 const DomainOptions& options);

}  // namespace nearway
