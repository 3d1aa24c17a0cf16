// A constrained Delaunay triangulation that grows. A point is inserted by flipping edges (Lawson
// 1977; Guibas, Knuth and Sharir 1992), and a segment by triangulating each side of it afresh.
//
// Where four points lie on one circle, the diagonal avoids the greatest, by x and then y. This is
// a symbolic perturbation (Devillers and Teillaud 2011), so the triangles depend only on the points
// and the constrained edges, and not on the order in which those came.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "base/ids.h"
#include "nearway/geometry.h"

namespace nearway {

class Delaunay {
 public:
  /// The given points come first, then the corners of the box, and then any that were added.
  enum class Vertex : std::uint32_t {};
  /// A directed edge, with its triangle on its left. It keeps its id while its neighbours flip.
  enum class Edge : std::uint32_t {};

  /// Where a point is: within the triangle of `edge`, within `edge` itself, or at its start.
  struct Spot {
    enum Kind : std::uint8_t { kInTriangle, kOnEdge, kAtVertex };
    Edge edge;
    Kind kind;
  };

  /// The two triangles of a box far round the points, which are yet to be inserted, and are not all
  /// the same. Each has its edges beside those of the next in memory, whatever the order of
  /// insertion.
  explicit Delaunay(std::vector<Point> points);

  /// A further point within the bounds of the given ones, which is yet to be inserted.
  Vertex add(Point point);

  [[nodiscard]] std::size_t vertex_count() const { return points_.size(); }
  /// One more than the greatest id of an edge. Not every id is in use.
  [[nodiscard]] std::size_t edge_limit() const { return links_.size(); }
  [[nodiscard]] std::span<const Point> points() const { return points_; }
  [[nodiscard]] Point point(Vertex vertex) const { return points_[vertex]; }

  static Edge twin(Edge edge) { return Edge{raw(edge) ^ 1U}; }
  /// The following edge of the same triangle, or `kNo<Edge>` outside the box.
  [[nodiscard]] Edge next(Edge edge) const { return links_[edge].next; }
  [[nodiscard]] Vertex from(Edge edge) const { return links_[edge].from; }
  [[nodiscard]] Vertex to(Edge edge) const { return from(twin(edge)); }
  /// The vertex of an edge's triangle that is not on the edge.
  [[nodiscard]] Vertex apex(Edge edge) const { return to(next(edge)); }

  /// Finds a point by a stochastic walk (Devillers, Pion and Teillaud 2002) from an inserted
  /// vertex.
  Spot locate(Point target, Vertex near);

  /// Inserts a vertex where `locate` has just found its point, and returns it. If another vertex is
  /// there, that is returned instead. The halves of a constrained edge stay constrained.
  Vertex insert(Vertex vertex, Spot spot);

  /// The edge from `a` to `b`, or `kNo<Edge>`. Neither may be a corner of the box.
  [[nodiscard]] Edge find_edge(Vertex a, Vertex b) const;

  /// Follows the segment from `a` to `b`, and returns the first vertex on it after `a`. `crossed`
  /// gets the edges on the way there, each directed from the segment's right to its left.
  Vertex trace(Vertex a, Vertex b, std::vector<Edge>& crossed) const;

  /// Replaces the edges that `trace` has just given with a constrained edge along the segment.
  /// There must be some, and none may be constrained.
  void force(std::span<const Edge> crossed);

  [[nodiscard]] bool is_constrained(Edge edge) const { return is_constrained_[raw(edge) / 2] != 0; }
  void constrain(Edge edge) { is_constrained_[raw(edge) / 2] = 1; }
  void release(Edge edge);

  /// Overwrites `next(edge)`, and returns what it was. Only for taking the triangulation apart.
  Edge exchange_next(Edge edge, Edge note) { return std::exchange(links_[edge].next, note); }

 private:
  struct Link {
    Vertex from = kNo<Vertex>;
    Edge next = kNo<Edge>;
  };

  /// The next edge clockwise that starts at the same vertex.
  [[nodiscard]] Edge turned(Edge edge) const { return next(twin(edge)); }

  void make_room();
  /// Sets the ends of one of the three edges that a vertex has room for, and returns that edge.
  Edge make_edge(Vertex start, std::uint32_t which, Vertex end);
  void set_ends(Edge edge, Vertex start, Vertex end);
  void make_triangle(Edge first, Edge second, Edge third);

  [[nodiscard]] bool should_flip(Edge edge) const;
  void flip(Edge edge);
  void flip_around_apex();
  void flip_suspects();
  Edge cut_ears(std::span<const Edge> chain, std::span<const Edge> diagonals);

  IdVector<Vertex, Point> points_;
  IdVector<Vertex, Edge> leaving_;  ///< Some edge that starts at each vertex.
  IdVector<Edge, Link> links_;
  std::vector<std::uint8_t> is_constrained_;  ///< For each pair of twins.
  std::vector<Edge> suspects_;                ///< The edges that may need to be flipped.
  /// Modulo 2^32, which is quickest. Only its highest bit is used.
  std::linear_congruential_engine<std::uint32_t, 1'664'525, 1'013'904'223, 0> random_;
};

}  // namespace nearway
