// Shapes and measures that the mesh's tests share.
#pragma once

#include <cstddef>
#include <vector>

#include "mesh/mesh.h"

namespace nearway::mesh_checks {

Ring rectangle(double left, double bottom, double right, double top);

/// Shapes of about `size` vertices whose triangles are all slivers.
Ring circle(int size);
Ring comb(int size);
Ring spiral(int size);

double area(const Mesh& mesh);

/// For each component, the number of vertices in each ring.
std::vector<std::vector<std::size_t>> ring_sizes(const Mesh& mesh);

/// Whether the triangle holds the point, edges included.
bool holds(const Mesh& mesh, Location location, Point point);

/// Whether some outer ring winds around the point and none of its holes does. Plain arithmetic,
/// so the point must be clear of the rings, or the coordinates short enough to multiply exactly.
bool is_covered(const std::vector<Polygon>& polygons, Point point);

}  // namespace nearway::mesh_checks
