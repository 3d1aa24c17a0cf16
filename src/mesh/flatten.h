// From a triangulation that grows to the flat one that the rest of the library reads.
#pragma once

#include "mesh/delaunay.h"
#include "mesh/overlay.h"

namespace nearway {

/// An overlay with no loops yet. `nodes` numbers the inserted vertices from 0 up to `node_count`.
/// Each face starts at its lowest node, and the faces are in the order of their first and second
/// nodes. So the result does not depend on how the mesh was grown, and the faces along a ring are
/// near each other in memory.
Overlay flatten(Delaunay mesh, const IdVector<Delaunay::Vertex, NodeId>& nodes,
                std::size_t node_count);

}  // namespace nearway
