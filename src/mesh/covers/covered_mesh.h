// A second triangulation of a component, in which a ray crosses few triangles beside smooth shores.
//
// In a Delaunay triangulation each edge of a smooth shore has a long thin triangle. Each of the
// shore's n corners casts a cone across those of the others, which makes n² steps. So runs of such
// edges are put under *covers*: two edges that meet at a new vertex just offshore, or one chord if
// the run is a bay. Runs of covers are covered in turn. This is the hierarchy of Dobkin and
// Kirkpatrick (1990), which a ray leaves in O(log n) steps, as in Hershberger and Suri (1995).
#pragma once

#include <memory>

#include "mesh/covers/trace.h"

namespace nearway {

class CoveredMesh {
 public:
  /// Null if the component has too little smooth shore. With `covers_all`, any run of edges counts
  /// as one.
  static std::unique_ptr<const CoveredMesh> of(const Component& component, bool covers_all);

  CoveredMesh(LinkedMesh mesh, IdVector<TriangleId, VertexId> starts)
      : mesh_(std::move(mesh)), starts_(std::move(starts)) {}

  /// It has the first component's vertices, with the same ids, and then the new ones.
  [[nodiscard]] const Component& component() const { return mesh_; }

  /// Converts a place of the first component.
  [[nodiscard]] Place placed(Place place) const;

 private:
  LinkedMesh mesh_;
  /// A vertex of each of the first component's triangles, or none if that triangle is still there.
  IdVector<TriangleId, VertexId> starts_;
};

}  // namespace nearway
