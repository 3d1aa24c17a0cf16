// The water under each cover is a dead end for a cone that meets it head on.
//
// Under a cover with no island there, a taut path can only bend toward the shore. So one that comes
// from outside the lines of both the cover's edges never gets out again. A search from open water
// thus passes over all of a smooth shore but the stretches that it grazes.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "holes/core/half_edges.h"

namespace nearway {

/// A cover, by its position in `Component::covers`.
enum class CoverId : std::uint32_t {};

/// Only the *plain* covers count here: those with no shore under them but their own. They nest, and
/// the outer ones come later.
class Covers {
 public:
  /// The mesh must outlive this. Unless `is_on`, no cover is a dead end.
  Covers(const HalfEdges& mesh, bool is_on);

  [[nodiscard]] std::size_t size() const { return outer_.size(); }
  const Cover& operator[](CoverId id) const { return mesh_.component().covers[raw(id)]; }

  /// The cover that a half-edge leads under, or none.
  [[nodiscard]] CoverId entered_by(HalfEdgeId entry) const {
    return std::max(mesh_[entry].left, mesh_[entry].right) < first_apex_ ? kNo<CoverId>
                                                                         : entered_[entry];
  }

  /// The innermost cover over a triangle, over all sides of a vertex, or over a cover. Any may be
  /// none.
  [[nodiscard]] CoverId over(TriangleId id) const {
    return innermost_.empty() ? kNo<CoverId> : innermost_[id];
  }
  [[nodiscard]] CoverId over(VertexId id) const {
    return over_vertex_.empty() ? kNo<CoverId> : over_vertex_[id];
  }
  [[nodiscard]] CoverId over(CoverId id) const { return outer_[id]; }

  /// Whether no shortest path that comes straight from a point passes under the cover and out.
  template <class Metric>
  [[nodiscard]] bool is_dead_end(CoverId id, Point from) const {
    const auto [start, apex, end] = (*this)[id];
    if constexpr (Metric::kHasAntipodes) {
      // Near the point's antipode its rays cross any line again. No cover leaves its octant.
      const Vector3 a = Metric::ray(from);
      const Vector3 b = Metric::ray(mesh_.point(apex));
      if (std::max({a.x * b.x, a.y * b.y, a.z * b.z}) <= 0) return false;
    }
    return Metric::orientation(mesh_.point(start), mesh_.point(apex), from) > 0 &&
           Metric::orientation(mesh_.point(apex), mesh_.point(end), from) > 0;
  }

 private:
  [[nodiscard]] HalfEdgeId entry_between(VertexId apex, VertexId left, VertexId right) const;
  bool flood(CoverId id, TriangleId first, const std::vector<bool>& is_plain);

  const HalfEdges& mesh_;
  VertexId first_apex_ = kNo<VertexId>;  ///< An edge between earlier vertices is no cover's.
  IdVector<HalfEdgeId, CoverId> entered_;
  IdVector<TriangleId, CoverId> innermost_;
  IdVector<VertexId, CoverId> over_vertex_;
  IdVector<CoverId, CoverId> outer_;
};

/// All the covers over one triangle.
class CoversOver {
 public:
  CoversOver(const Covers& covers, TriangleId triangle)
      : covers_(covers), innermost_(covers.over(triangle)) {}

  [[nodiscard]] bool has(CoverId cover) const {
    CoverId id = innermost_;
    while (id < cover) id = covers_.over(id);  // Outer covers come later, and `kNo` last.
    return id == cover;
  }

 private:
  const Covers& covers_;
  CoverId innermost_;
};

/// All the covers over any of many triangles.
class CoverSet {
 public:
  explicit CoverSet(const Covers& covers) : covers_(covers), has_(covers.size()) {}
  CoverSet(const Covers& covers, std::span<const Place> places) : CoverSet(covers) {
    for (const Place place : places) add_those_over(place.triangle);
  }

  void add_those_over(TriangleId triangle) {
    for (CoverId id = covers_.over(triangle); id != kNo<CoverId> && !has(id); id = covers_.over(id))
      has_[raw(id)] = true;
  }

  [[nodiscard]] bool has(CoverId cover) const { return has_[raw(cover)]; }

 private:
  const Covers& covers_;
  std::vector<bool> has_;
};

}  // namespace nearway
