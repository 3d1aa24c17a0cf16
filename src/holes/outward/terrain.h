// A component's half-edges, with what a search outward would otherwise measure again and again.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "geometry/vector_box.h"
#include "holes/half_edges.h"

namespace nearway {

template <class Metric>
class Terrain {
 public:
  using Vector = typename Metric::Vector;

  /// The component must outlive this.
  explicit Terrain(const Component& component)
      : mesh_(component), rounding_(0x1p-46 * Metric::scale(mesh_.largest_coordinate())) {
    embedded_.reserve(component.points.size());
    for (const Point point : component.points) embedded_.push_back(Metric::embed(point));
    lengths_.reserve(mesh_.edges());
    for (std::uint32_t i = 0; i < mesh_.edges(); ++i) {
      const HalfEdge& edge = mesh_[forward(EdgeId{i})];
      lengths_.push_back(Metric::rough_distance(embedded_[edge.left], embedded_[edge.right]));
    }
    find_huddles();
  }

  [[nodiscard]] const HalfEdges& mesh() const { return mesh_; }
  [[nodiscard]] std::size_t vertices() const { return embedded_.size(); }
  [[nodiscard]] const Vector& embedded(VertexId vertex) const { return embedded_[vertex]; }
  [[nodiscard]] double length(EdgeId edge) const { return lengths_[edge]; }

  /// Whether another vertex is so near that rounding may decide which of them a path reaches first.
  [[nodiscard]] bool is_huddled(VertexId vertex) const { return is_huddled_[raw(vertex)]; }

  /// More than the rounding of any bound on a path of about this length.
  [[nodiscard]] double margin(double length) const { return rounding_ + 0x1p-40 * length; }

 private:
  void find_huddles() {
    VectorBox<Vector> box;
    for (const Vector& vertex : embedded_) box.add(vertex);
    // A billionth of the component's size.
    const double squared_gap = 0x1p-60 * box.squared_diagonal();
    is_huddled_.resize(vertices());
    for (const Triangle& triangle : mesh_.component().triangles) {
      for (VertexId a = triangle.vertices[2]; const VertexId b : triangle.vertices) {
        if (squared_chord(embedded_[a], embedded_[b]) < squared_gap)
          is_huddled_[raw(a)] = is_huddled_[raw(b)] = true;
        a = b;
      }
    }
  }

  HalfEdges mesh_;
  double rounding_;
  IdVector<VertexId, Vector> embedded_;
  IdVector<EdgeId, double> lengths_;
  std::vector<bool> is_huddled_;
};

}  // namespace nearway
