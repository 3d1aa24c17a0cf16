#include "mesh/overlay.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/check.h"
#include "base/limits.h"
#include "base/stop.h"
#include "geometry/box.h"
#include "geometry/predicates.h"
#include "geometry/spatial_order.h"
#include "mesh/delaunay.h"
#include "mesh/flatten.h"
#include "nearway/error.h"

namespace nearway {
namespace {

/// Whether `p` is in the box of a segment, and no farther from it than rounding could explain.
bool grazes(Point p, Point a, Point b) {
  Box box;
  box.add(a);
  box.add(b);
  const Point along = b - a;
  const Point size{std::max(std::abs(a.x), std::abs(b.x)), std::max(std::abs(a.y), std::abs(b.y))};
  // Rounding p moves the cross product by 2^-53 of this sum, and computing it by up to 4 × 2^-53
  // more.
  constexpr double kCrossRounding = 0x1p-50;
  const double rounding =
      kCrossRounding * (size.x * std::abs(along.y) + size.y * std::abs(along.x));
  return box.contains(p) && std::abs(cross(along, p - a)) < rounding;
}

/// A point in the boxes of two crossing segments, within rounding of both. An end is preferred:
/// new points would make a bundle of nearly equal segments cross again and again.
Point meeting_point(Point a, Point b, Point c, Point d) {
  for (const Point end : {c, d}) {
    if (grazes(end, a, b)) return end;
  }
  for (const Point end : {a, b}) {
    if (grazes(end, c, d)) return end;
  }
  return exact_crossing(a, b, c, d);
}

std::vector<Point> points_of_rings(const std::vector<Polygon>& polygons) {
  std::size_t count = 0;
  for_each_ring(polygons, [&](RingName, const Ring& ring) { count += ring.size(); });
  std::vector<Point> points;
  points.reserve(count + count / 8 + Triangulation::kCorners);  // With room for some crossings.
  for_each_ring(polygons, [&](RingName, const Ring& ring) {
    points.insert(points.end(), ring.begin(), ring.end());
  });
  return points;
}

/// A constrained Delaunay triangulation that rings are drawn on. Every segment drawn so far is
/// either a constrained edge, or is split into two that were drawn. A segment is split only at a
/// point in its box, so its parts shrink and splitting ends.
class Canvas {
 public:
  using Vertex = Delaunay::Vertex;
  using Edge = Delaunay::Edge;

  explicit Canvas(const std::vector<Polygon>& polygons)
      : mesh_(points_of_rings(polygons)),
        plotted_(mesh_.vertex_count() - Triangulation::kCorners) {}

  /// Inserts the points of the same polygons, and returns each ring as its nodes, numbered in order
  /// of appearance.
  std::vector<Loop> plot(const std::vector<Polygon>& polygons) {
    const std::vector<Vertex> inserted = insert_all();
    nodes_.assign(mesh_.vertex_count(), kNo<NodeId>);
    vertices_.reserve(mesh_.vertex_count());
    std::vector<Loop> loops;
    auto vertex = inserted.begin();
    for_each_ring(polygons, [&](RingName name, const Ring& ring) {
      std::vector<NodeId> nodes;
      nodes.reserve(ring.size() + 1);  // It may yet be closed.
      nodes.resize(ring.size());
      for (NodeId& node : nodes) node = number(*vertex++);
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
      loops.push_back({name, std::move(nodes)});
    });
    return loops;
  }

  void draw(const std::vector<NodeId>& line) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      draw_segment(vertices_[line[i - 1]], vertices_[line[i]]);
      while (!pending_.empty()) {
        const auto [a, b] = pending_.back();
        pending_.pop_back();
        draw_segment(a, b);
      }
    }
  }

  /// Adds the nodes at which the line's segments were split.
  void refine(std::vector<NodeId>& line) const {
    if (splits_.empty() || line.size() < 2) return;
    std::vector<NodeId> refined{line.front()};
    std::vector<NodeId> ahead(line.rbegin(), line.rend() - 1);
    while (!ahead.empty()) {
      stop_point();
      if (const NodeId middle = middle_of(refined.back(), ahead.back()); middle != kNo<NodeId>) {
        ahead.push_back(middle);
      } else {
        refined.push_back(ahead.back());
        ahead.pop_back();
      }
    }
    line = std::move(refined);
  }

  /// The overlay, with no loops yet.
  Overlay finish() && {
    for (std::uint32_t corner = 0; corner < Triangulation::kCorners; ++corner)
      number(Vertex{plotted_ + corner});
    return flatten(std::move(mesh_), nodes_, vertices_.size());
  }

 private:
  /// A crossing is constructed in exact arithmetic, which takes as long as this many insertions.
  static constexpr std::size_t kStepsPerCrossing = 16;

  static std::uint64_t key(NodeId a, NodeId b) {
    return std::uint64_t{raw(std::min(a, b))} << 32 | raw(std::max(a, b));
  }

  /// The node at which a segment was split, or none.
  [[nodiscard]] NodeId middle_of(NodeId a, NodeId b) const {
    const auto found = splits_.find(key(a, b));
    return found == splits_.end() ? kNo<NodeId> : found->second;
  }

  NodeId number(Vertex v) {
    if (nodes_[v] == kNo<NodeId>) nodes_[v] = vertices_.add(v);
    return nodes_[v];
  }

  /// Returns the vertex of each point. The order is a biased insertion order (Amenta, Choi and Rote
  /// 2003): rounds that double, each an even sample of the points along a curve. The last rounds
  /// are taken for one block of the curve at a time, which stays in the cache.
  std::vector<Vertex> insert_all() {
    constexpr std::size_t kBlock = 1024;
    constexpr std::size_t kFirstStepInBlock = 16;
    const std::vector<std::size_t> order = spatial_order(mesh_.points().first(plotted_));
    std::vector<Vertex> inserted(plotted_);
    const auto insert_round = [&](std::size_t begin, std::size_t end, std::size_t step) {
      for (std::size_t i = begin + step - 1; i < end; i += 2 * step) {
        stop_point();
        const auto vertex = static_cast<Vertex>(order[i]);
        // The point a step before is from an earlier round.
        const Vertex near = i < step ? Vertex{plotted_} : inserted[order[i - step]];
        inserted[order[i]] = mesh_.insert(vertex, mesh_.locate(mesh_.point(vertex), near));
      }
    };
    for (std::size_t step = std::bit_floor(plotted_); step > kFirstStepInBlock; step /= 2)
      insert_round(0, plotted_, step);
    for (std::size_t begin = 0; begin < plotted_; begin += kBlock) {
      for (std::size_t step = kFirstStepInBlock; step > 0; step /= 2)
        insert_round(begin, std::min<std::size_t>(begin + kBlock, plotted_), step);
    }
    return inserted;
  }

  void draw_segment(Vertex a, Vertex b) {
    stop_point();
    if (middle_of(nodes_[a], nodes_[b]) != kNo<NodeId>) return;
    if (const Edge edge = mesh_.find_edge(a, b); edge != kNo<Edge>) return mesh_.constrain(edge);
    // Vertices exactly on the segment come first, before a rounded crossing bends it off them.
    if (const Vertex reached = mesh_.trace(a, b, crossed_); reached != b)
      return split(a, b, reached);
    const auto is_free = [&](Edge edge) { return !mesh_.is_constrained(edge); };
    if (std::ranges::all_of(crossed_, is_free)) return mesh_.force(crossed_);
    std::erase_if(crossed_, is_free);
    cross_at(a, b, crossed_[crossed_.size() / 2]);  // Halving keeps the bends from adding up.
  }

  /// Redraws a segment and the constrained edge that it crosses, through one vertex.
  void cross_at(Vertex a, Vertex b, Edge edge) {
    if (++crossings_ > limits::kCrossings + plotted_) {
      throw Error("the rings cross more than " + std::to_string(crossings_ - 1) +
                  " times, which is the limit for so many vertices");
    }
    stop_point(kStepsPerCrossing);
    const Vertex c = mesh_.from(edge);
    const Vertex d = mesh_.to(edge);
    mesh_.release(edge);
    const Vertex middle = insert_crossing(
        meeting_point(mesh_.point(a), mesh_.point(b), mesh_.point(c), mesh_.point(d)), c);
    split(a, b, middle);
    split(c, d, middle);
  }

  /// A crossing may be rounded onto a third segment, which it then splits.
  Vertex insert_crossing(Point point, Vertex near) {
    const Delaunay::Spot spot = mesh_.locate(point, near);
    const bool is_on_segment =
        spot.kind == Delaunay::Spot::kOnEdge && mesh_.is_constrained(spot.edge);
    const Vertex a = mesh_.from(spot.edge);
    const Vertex b = mesh_.to(spot.edge);
    const Vertex vertex = mesh_.insert(mesh_.add(point), spot);
    nodes_.resize(mesh_.vertex_count(), kNo<NodeId>);
    if (is_on_segment) split(a, b, vertex);
    return vertex;
  }

  void split(Vertex a, Vertex b, Vertex middle) {
    if (middle == a || middle == b) {
      pending_.emplace_back(a, b);
      return;
    }
    splits_.emplace(key(nodes_[a], nodes_[b]), number(middle));
    pending_.emplace_back(middle, b);
    pending_.emplace_back(a, middle);
  }

  Delaunay mesh_;
  std::uint32_t plotted_;  ///< The number of points in the input, and so the box's first corner.
  IdVector<Vertex, NodeId> nodes_;
  IdVector<NodeId, Vertex> vertices_;
  std::size_t crossings_ = 0;
  std::unordered_map<std::uint64_t, NodeId> splits_;
  std::vector<std::pair<Vertex, Vertex>> pending_;
  std::vector<Edge> crossed_;
};

}  // namespace

Overlay overlay(const std::vector<Polygon>& polygons, std::size_t lines) {
  NEARWAY_ASSERT(lines <= polygons.size());
  Canvas canvas(polygons);
  std::vector<Loop> loops = canvas.plot(polygons);
  const std::size_t rings = loops.size() - lines;
  for (auto& [name, nodes] : std::span(loops).first(rings)) {
    if (nodes.size() > 1 && nodes.front() != nodes.back()) nodes.push_back(nodes.front());
  }
  for (const Loop& loop : loops) canvas.draw(loop.nodes);
  for (Loop& loop : loops) canvas.refine(loop.nodes);

  Overlay drawn = std::move(canvas).finish();
  for (Loop& line : std::span(loops).subspan(rings)) drawn.lines.push_back(std::move(line.nodes));
  loops.resize(rings);
  for (auto& [name, nodes] : loops) {
    if (nodes.size() > 1) nodes.pop_back();
  }
  drawn.loops = std::move(loops);
  return drawn;
}

}  // namespace nearway
