// A component's half-edges, with the lengths that searches would otherwise measure again and again.
#pragma once

#include <vector>

#include "base/stop.h"
#include "geometry/vector_box.h"
#include "holes/core/half_edges.h"
#include "holes/rounding.h"

namespace nearway {

template <class Metric>
Margins margins_of(const HalfEdges& mesh) {
  return {Metric::scale(mesh.largest_coordinate())};
}

template <class Metric>
class MeasuredMesh : public HalfEdges {
 public:
  using Vector = typename Metric::Vector;

  explicit MeasuredMesh(const Component& component, bool finds_pockets = true)
      : HalfEdges(component, finds_pockets), margins_(margins_of<Metric>(*this)) {
    stop_point(triangles());
    VectorBox<Vector> box;
    embedded_.reserve(vertices());
    for (const Point point : component.points)
      box.add(embedded_.emplace_back(Metric::embed(point)));
    lengths_.reserve(edges());
    for (std::uint32_t i = 0; i < edges(); ++i) {
      const HalfEdge& edge = (*this)[forward(EdgeId{i})];
      lengths_.push_back(Metric::rough_distance(embedded_[edge.left], embedded_[edge.right]));
    }
    width_ = std::sqrt(box.squared_diagonal());
    const double squared_gap =
        rounding::kNearCoincident * rounding::kNearCoincident * box.squared_diagonal();
    is_near_coincident_.resize(vertices());
    for (const Triangle& triangle : component.triangles) {
      for (VertexId a = triangle.vertices[2]; const VertexId b : triangle.vertices) {
        if (squared_chord(embedded_[a], embedded_[b]) < squared_gap)
          is_near_coincident_[raw(a)] = is_near_coincident_[raw(b)] = true;
        a = b;
      }
    }
  }

  [[nodiscard]] const Vector& embedded(VertexId vertex) const { return embedded_[vertex]; }
  [[nodiscard]] double length(EdgeId edge) const { return lengths_[edge]; }
  /// The diagonal of the box round the embedded vertices.
  [[nodiscard]] double width() const { return width_; }
  [[nodiscard]] const Margins& margins() const { return margins_; }

  /// More than the rounding of any bound on a path of about this length.
  [[nodiscard]] double margin(double length) const { return margins_.bound(length); }

  /// Whether another vertex is within `rounding::kNearCoincident` of this one.
  [[nodiscard]] bool is_near_coincident(VertexId vertex) const {
    return is_near_coincident_[raw(vertex)];
  }

 private:
  Margins margins_;
  double width_;
  IdVector<VertexId, Vector> embedded_;
  IdVector<EdgeId, double> lengths_;
  std::vector<bool> is_near_coincident_;
};

}  // namespace nearway
