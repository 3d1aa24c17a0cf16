// What one cone search knows, and what all the searches of a component share.
#pragma once

#include <cstdint>
#include <vector>

#include "base/pool.h"
#include "geometry/box.h"
#include "holes/core/cone.h"
#include "holes/core/covers.h"
#include "holes/core/event_queue.h"
#include "holes/core/measured_mesh.h"
#include "holes/policy.h"

namespace nearway {

/// A cone that is about to enter a triangle.
struct PendingCone {
  Point left;
  Point right;
  HalfEdgeId entry;
  std::uint32_t root;  ///< A position in `SearchState::roots`.
};

/// Its space is kept from search to search, and starting a search does not touch the labels.
template <class Metric>
class SearchState {
 public:
  /// The shortest known path to a vertex.
  struct Label {
    double distance = kInfinity;
    double remaining = -1;     ///< The goal's heuristic, or -1 until it has been asked for.
    std::uint32_t root = 0;    ///< Where the path last bends, as a position in `roots`.
    std::uint32_t search = 0;  ///< The label is void unless this is the current search's number.
  };

  void start(std::size_t vertices) {
    if (++search_ == 0) {
      labels_.clear();
      ++search_;
    }
    labels_.resize(vertices);
    roots.clear();
    stack.clear();
    queue.clear();
    steps = 0;
  }

  Label& label(VertexId vertex) {
    Label& label = labels_[vertex];
    if (label.search != search_) label = {.search = search_};
    return label;
  }

  /// The length of the shortest path that was found to a vertex, or infinity.
  [[nodiscard]] double distance(VertexId vertex) const {
    return labels_[vertex].search == search_ ? labels_[vertex].distance : kInfinity;
  }

  /// The last bend before a vertex that was reached, if there is one.
  [[nodiscard]] VertexId previous(VertexId vertex) const {
    NEARWAY_ASSERT(distance(vertex) < kInfinity);
    return roots[labels_[vertex].root].vertex;
  }

  std::vector<EmbeddedRoot<Metric>> roots;
  std::vector<PendingCone> stack;  ///< The cones to follow before the next event.
  EventQueue<PendingCone> queue;
  std::size_t steps = 0;

 private:
  IdVector<VertexId, Label> labels_;
  std::uint32_t search_ = 0;
};

/// One component, as every part of the engine sees it.
template <class Metric>
struct SearchSpace {
  /// The component must outlive this.
  SearchSpace(const Component& component, const Switches& switches)
      : mesh(component, switches.is_on(SpeedUp::kPockets)),
        covers(mesh, switches.is_on(SpeedUp::kDeadEndCovers)),
        policy(switches, mesh.vertices(), mesh.offshore_vertices(), mesh.edges()) {
    if (policy.checks_invariants()) mesh.check();
  }

  MeasuredMesh<Metric> mesh;
  Covers covers;
  Policy policy;
  Pool<SearchState<Metric>> states;
};

}  // namespace nearway
