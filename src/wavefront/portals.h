// A component as a wave crosses it: from triangle to triangle, through their shared edges.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/place.h"
#include "geometry/predicates.h"
#include "wavefront/pockets.h"

namespace nearway {

/// An edge between two triangles.
enum class DoorId : std::uint32_t {};
/// A door, in one direction. Going forward, the door starts on the left.
enum class PortalId : std::uint32_t {};

constexpr DoorId door_of(PortalId portal) { return DoorId{raw(portal) / 2}; }
constexpr PortalId forward(DoorId door) { return PortalId{2 * raw(door)}; }
constexpr PortalId reverse(PortalId portal) { return PortalId{raw(portal) ^ 1U}; }
constexpr bool is_forward(PortalId portal) { return raw(portal) % 2 == 0; }

/// The triangle that a portal leads into, as seen on the way in.
struct Portal {
  TriangleId triangle;
  VertexId left;
  VertexId right;
  VertexId ahead;
  /// The ways on, either side of `ahead`, or `kNo<PortalId>` for a wall.
  PortalId left_exit;
  PortalId right_exit;
};

class Portals {
 public:
  /// The component must outlive this.
  explicit Portals(const Component& component);

  [[nodiscard]] const Component& component() const { return component_; }
  [[nodiscard]] Point point(VertexId vertex) const { return component_.points[vertex]; }
  [[nodiscard]] std::size_t doors() const { return portals_.size() / 2; }
  const Portal& operator[](PortalId portal) const { return portals_[portal]; }

  /// The ways out of a triangle, side by side, with `kNo<PortalId>` for walls.
  [[nodiscard]] const std::array<PortalId, 3>& exits(TriangleId triangle) const {
    return exits_[triangle];
  }

  [[nodiscard]] const Pocket& pocket(TriangleId triangle) const { return pockets_[triangle]; }

  /// The vertices before and after one, along its ring.
  [[nodiscard]] const std::array<VertexId, 2>& beside(VertexId vertex) const {
    return beside_[vertex];
  }

  /// Whether a shortest path can turn there.
  [[nodiscard]] bool is_reflex(VertexId vertex) const { return is_reflex_[raw(vertex)]; }

  [[nodiscard]] double largest_coordinate() const { return largest_coordinate_; }

  /// Calls `visit(triangle)` for each triangle at a vertex.
  template <class Visit>
  void for_each_at(VertexId vertex, Visit visit) const {
    for (TriangleId id = first_at_[vertex]; id != kNo<TriangleId>;) {
      visit(id);
      const auto& [vertices, neighbors] = component_.triangles[id];
      id = neighbors[vertices[0] == vertex ? 2 : vertices[1] == vertex ? 0 : 1];
    }
  }

  /// Calls `visit(triangle)` for each triangle that holds a place: several on an edge or a vertex.
  template <class Visit>
  void for_each_home(Place place, Visit visit) const {
    const auto& [vertices, neighbors] = component_.triangles[place.triangle];
    for (const VertexId vertex : vertices) {
      if (point(vertex) == place.point) return for_each_at(vertex, visit);
    }
    visit(place.triangle);
    for (std::size_t side = 0; side < 3; ++side) {
      if (neighbors[side] != kNo<TriangleId> &&
          orientation(point(vertices[side]), point(vertices[(side + 1) % 3]), place.point) == 0) {
        visit(neighbors[side]);
      }
    }
  }

 private:
  const Component& component_;
  IdVector<TriangleId, Pocket> pockets_;
  IdVector<PortalId, Portal> portals_;
  IdVector<TriangleId, std::array<PortalId, 3>> exits_;
  /// The triangle on the boundary edge that starts at each vertex.
  IdVector<VertexId, TriangleId> first_at_;
  IdVector<VertexId, std::array<VertexId, 2>> beside_;
  std::vector<bool> is_reflex_;
  double largest_coordinate_ = 0;
};

}  // namespace nearway
