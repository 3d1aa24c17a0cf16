// A wavefront from all the sites of a component, as the cones that cross, or *light*, each
// triangle.
#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "cells/star.h"
#include "holes/core/by_triangle.h"
#include "holes/core/measured_mesh.h"
#include "holes/dynamic_map/wavefront.h"

namespace nearway::cells {

/// The vertices, and after them the sites.
enum class AnchorId : std::uint32_t {};
/// The site that the paths through an anchor start from. Numbers beyond the sites' stand for ties.
enum class OwnerId : std::uint32_t {};

struct Light : Cone {
  AnchorId id{};
  HalfEdgeId entry = kNo<HalfEdgeId>;  ///< None if the anchor is in the triangle.
};

template <class Metric>
class Lights {
 public:
  /// The sites must be at different points, have their positions for ids, and outlive this. No path
  /// beyond `within` counts.
  Lights(const Component& component, const Switches& switches, std::span<const Site> sites,
         double within)
      : mesh_(component, switches.is_on(SpeedUp::kPockets)),
        policy_(switches, mesh_.vertices(), mesh_.offshore_vertices(), mesh_.edges()),
        sites_(sites),
        within_(within),
        homes_(mesh_, sites),
        wave_(mesh_, policy_, *this),
        corners_(mesh_.vertices()) {
    for (std::uint32_t i = 0; i < sites.size(); ++i) wave_.add_source(sites[i].place, SourceId{i});
    wave_.run(within);
    if (policy_.checks_invariants() && within == kInfinity) wave_.check();
    std::vector<std::pair<double, VertexId>> order;
    for (VertexId id{0}; raw(id) < corners_.size(); id = VertexId{raw(id) + 1}) {
      corners_[id].owner = OwnerId{raw(wave_.label(id).source)};
      if (is_anchor(id)) order.emplace_back(wave_.label(id).distance, id);
    }
    std::ranges::sort(order);
    for (const auto& [distance, id] : order) settle(id);
  }
  Lights(const Lights&) = delete;
  Lights& operator=(const Lights&) = delete;

  [[nodiscard]] const HalfEdges& mesh() const { return mesh_; }
  [[nodiscard]] double distance(VertexId vertex) const { return wave_.label(vertex).distance; }

  /// Paths of about this length that differ by less are a tie. The wave keeps all such.
  [[nodiscard]] double margin(double length) const { return mesh_.margins().cell_tie(length); }

  [[nodiscard]] Anchor anchor(AnchorId id) const {
    return is_corner(id) ? Anchor{wave_.root(VertexId{raw(id)})}
                         : Anchor{sites_[raw(id) - corners_.size()].place.point};
  }

  [[nodiscard]] OwnerId owner(AnchorId id) const {
    return is_corner(id) ? corners_[VertexId{raw(id)}].owner
                         : static_cast<OwnerId>(raw(id) - corners_.size());
  }

  /// If sites tie at an anchor, the points that their paths come from.
  [[nodiscard]] std::span<const Point> tied_from(AnchorId id) const {
    return raw(owner(id)) < sites_.size() ? std::span<const Point>() : tied_from_.at(id);
  }

  /// The rays of a fan on which paths go on from the anchor. At a corner, they turn round it.
  [[nodiscard]] std::optional<Fan> onward(AnchorId id, const Polar<Metric>& polar, Fan fan) const {
    if (!is_corner(id)) return fan;
    const VertexId vertex{raw(id)};
    const auto [owner, before, side, is_spent] = corners_[vertex];
    if (side == 0 || is_spent) return is_spent ? std::nullopt : std::optional(fan);
    const Point wall = polar.direction(mesh().point(mesh().beside(vertex)[side > 0 ? 0 : 1]));
    const std::optional<Fan> shaded = fan.clipped(-1 * polar.direction(before), side);
    const bool is_in_front = shaded && side * cross(shaded->middle(), wall) > 0;
    return is_in_front ? shaded : std::nullopt;
  }

  /// Calls `visit(light)` for the cones in a triangle. It may leave out those that come in by a
  /// side with the vertex `unless_by`.
  template <class Visit>
  void for_each_in(TriangleId triangle, Visit visit, VertexId unless_by = kNo<VertexId>) const {
    if (const std::vector<Site>* own = homes_.find(triangle)) {
      for (const auto& [place, id] : *own)
        visit(Light{Cone::all_round({{place.point}}), id_of(static_cast<SourceId>(id))});
    }
    for (const VertexId vertex : mesh_.vertices_of(triangle)) {
      if (is_anchor(vertex))
        visit(Light{Cone::all_round(wave_.root(vertex)), AnchorId{raw(vertex)}});
    }
    for (const HalfEdgeId exit : mesh().exits(triangle)) {
      if (exit == kNo<HalfEdgeId> || mesh()[exit].left == unless_by ||
          mesh()[exit].right == unless_by)
        continue;
      wave_.list(edge_of(exit)).for_each([&](const Window& window) {
        stop_point();
        if (window.half_edge != reverse(exit)) return;
        const VertexId vertex = window.root.vertex;
        if (vertex == kNo<VertexId>) {
          visit(Light{window, id_of(window.root.source), window.half_edge});
        } else if (is_anchor(vertex)) {
          visit(Light{{wave_.root(vertex), window.left, window.right},
                      AnchorId{raw(vertex)},
                      window.half_edge});
        }
      });
    }
  }

 private:
  friend class Wavefront<Metric, Lights>;

  struct Corner {
    OwnerId owner{};
    /// Paths go on into the shadow that it casts from this point: on the left for a side of 1, on
    /// the right for -1, and all round for 0.
    Point before;
    int side = 0;
    bool is_spent = false;  ///< Whether every path does better not to turn here.
  };

  static void on_window(const Window& /*window*/) {}
  static void on_label(VertexId /*vertex*/, SourceId /*source*/) {}

  [[nodiscard]] bool is_corner(AnchorId id) const { return raw(id) < corners_.size(); }
  [[nodiscard]] AnchorId id_of(SourceId source) const {
    return static_cast<AnchorId>(corners_.size() + raw(source));
  }

  /// A site on a corner shines from there itself.
  [[nodiscard]] bool is_anchor(VertexId vertex) const {
    return mesh().is_reflex(vertex) && distance(vertex) > 0 && distance(vertex) < within_;
  }

  /// Finds a corner's owner and its shadow, from all the anchors whose paths to it are shortest.
  void settle(VertexId vertex) {
    const Point point = mesh().point(vertex);
    const double length = distance(vertex);
    std::optional<OwnerId> own;
    bool is_tie = false;
    from_.clear();
    mesh().for_each_at(vertex, [&](TriangleId triangle) {
      for_each_in(
          triangle,
          [&](const Light& light) {
            if (light.root.vertex == vertex || light.root.offset > length ||
                std::abs(distance_via<Metric>(light.root, point) - length) > margin(length))
              return;
            const bool is_lit = holds<Metric>(light, point);
            if (!is_lit && !all_but_holds(light, point)) return;
            is_tie = is_tie || (own && own != owner(light.id));
            own = owner(light.id);
            if (std::ranges::count(from_, light.root.point) == 0) from_.push_back(light.root.point);
            if (is_lit && goes_on_to(light.id, point)) shade(vertex, light.root.point);
          },
          vertex);
    });
    OwnerId& owner = corners_[vertex].owner;
    owner = is_tie ? static_cast<OwnerId>(sites_.size() + raw(vertex)) : own.value_or(owner);
    if (raw(owner) >= sites_.size()) tied_from_[AnchorId{raw(vertex)}] = from_;
  }

  /// Whether a path through the cone reaches the point with a bend of less than `kCellBend`.
  static bool all_but_holds(const Cone& cone, Point point) {
    const Polar<Metric> polar(cone.root.point);
    const Point u = polar.direction(point);
    return cross(polar.direction(cone.right), u) > -rounding::kCellBend &&
           cross(u, polar.direction(cone.left)) > -rounding::kCellBend;
  }

  [[nodiscard]] bool goes_on_to(AnchorId id, Point point) const {
    if (!is_corner(id)) return true;
    const Corner& corner = corners_[VertexId{raw(id)}];
    return !corner.is_spent &&
           corner.side * Metric::orientation(corner.before, anchor(id).point, point) >= 0;
  }

  /// Narrows a corner's shadow to that from one more point.
  void shade(VertexId vertex, Point from) {
    // Rounding may have put such corners in the wrong order.
    if (mesh_.is_near_coincident(vertex)) return;
    const Point point = mesh().point(vertex);
    const auto [first, second] = mesh().beside(vertex);
    const int before = Metric::orientation(from, point, mesh().point(first));
    const int after = Metric::orientation(from, point, mesh().point(second));
    const int side = before != 0 ? before : after;
    Corner& corner = corners_[vertex];
    if (before * after < 0 || corner.side * side < 0) corner.is_spent = true;
    if (corner.side == 0 || Metric::orientation(point, corner.before, from) == side) {
      corner.before = from;
      corner.side = side;
    }
  }

  MeasuredMesh<Metric> mesh_;
  Policy policy_;
  std::span<const Site> sites_;
  double within_;
  ByTriangle<std::vector<Site>> homes_;
  Wavefront<Metric, Lights> wave_;
  IdVector<VertexId, Corner> corners_;
  std::map<AnchorId, std::vector<Point>> tied_from_;
  std::vector<Point> from_;
};

}  // namespace nearway::cells
