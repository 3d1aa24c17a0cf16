// The metric of a part of the Earth that fits no chart. It serves only the engine for holes, since
// there may be many shortest paths between two points even where there are no holes.
#pragma once

#include "geometry/octahedron.h"
#include "geometry/on_sphere.h"

namespace nearway {

using Globe = OnSphere<Octahedron>;

}  // namespace nearway
