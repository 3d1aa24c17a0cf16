// The reduced visibility graph (Rohnert 1986) of the *core vertices*: the corners outside all
// pockets. Its edges are the straight stretches that shortest paths can have between them. A step
// along one costs a few nanoseconds, where a cone would cross a dozen triangles.
//
// Each vertex finds its edges when a search first turns at it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "base/lazy.h"
#include "holes/cone_search/cone_search.h"

namespace nearway {

/// A core vertex, by its position among them.
enum class CoreId : std::uint32_t {};

/// A direction at a core vertex: from 0 along the wall that leaves it, on through the inside. It is
/// not in proportion to the angle, but opposite directions differ by half a turn.
using Bearing = std::uint16_t;
inline constexpr int kHalfTurn = 1 << 15;

/// A path from some place to the first core vertex that it turns at.
struct AccessEdge {
  CoreId head;
  /// The way back from the head. None if the path starts there, or at its antipode.
  std::optional<Bearing> back;
  double length;
};

/// The goal of a search that only labels the vertices outside the pockets.
template <class Metric>
struct CoreOnly : GoalDefaults<Metric> {
  static constexpr Pacing kPacing = Pacing::kExhaustive;

  static double limit() { return kInfinity; }
  static bool may_lie_in(TriangleId /*mouth*/) { return false; }
  static void visit(TriangleId /*triangle*/, const ConeView<Metric>& /*cone*/) {}
};

/// As `CoreOnly`, but it passes over each cover that is a dead end, unless that cover is in the
/// set.
template <class Metric, class Set>
struct CoreToward : CoreOnly<Metric> {
  const Set& covers;

  [[nodiscard]] bool may_lie_under(CoverId cover) const { return covers.has(cover); }
};

template <class Metric>
class VisibilityGraph {
 public:
  struct Edge {
    double length;
    CoreId head;
    Bearing out;   ///< The way to the head, at the tail.
    Bearing back;  ///< The way to the tail, at the head.

    [[nodiscard]] bool is_wall() const { return out == 0 || back == 0; }
  };

  explicit VisibilityGraph(const SearchSpace<Metric>& space)
      : space_(space), mesh_(space.mesh), ids_(mesh_.vertices(), kNo<CoreId>) {
    for (TriangleId id{0}; raw(id) < mesh_.triangles(); id = TriangleId{raw(id) + 1}) {
      if (!mesh_.pocket(id).is_no_pocket()) continue;
      for (const VertexId vertex : mesh_.vertices_of(id)) {
        if (!mesh_.is_reflex(vertex) || ids_[vertex] != kNo<CoreId>) continue;
        ids_[vertex] = nodes_.add({mesh_.embedded(vertex), mesh_.point(vertex),
                                   mesh_.point(mesh_.beside(vertex)[1]), id, vertex});
      }
    }
    spans_ = IdVector<CoreId, EdgeSpan>(nodes_.size());
    take_sample();
  }

  [[nodiscard]] GraphForecast forecast() const {
    GraphForecast now = forecast_;
    if (size() > 0) now.unbuilt = 1 - static_cast<double>(built_) / static_cast<double>(size());
    return now;
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] VertexId vertex(CoreId id) const { return nodes_[id].vertex; }
  [[nodiscard]] Place place(CoreId id) const { return {nodes_[id].point, nodes_[id].home}; }
  [[nodiscard]] const auto& embedded(CoreId id) const { return nodes_[id].embedded; }

  /// Whether more edges have been found than may be kept. The rest are found anew each time.
  [[nodiscard]] bool has_overflowed() const { return found_ > space_.policy.most_graph_edges(); }

  /// A cone search for the goal that goes no farther than the first core vertices. Returns the ways
  /// to those. The goal hears only of the paths that turn at none. Of its optional members, only
  /// `balls` and `may_lie_under` count.
  template <Goal<Metric> G>
  std::vector<AccessEdge> access(Place from, G& goal, SearchState<Metric>* state = nullptr) const {
    ToCore<G> to_core{{}, goal, *this};
    search_from(space_, from, to_core, kNoLimit, state);
    return std::move(to_core.found);
  }

  /// The same for the place at which paths end, so the edges need no bearings.
  template <Goal<Metric> G>
  std::vector<AccessEdge> egress(Place to, G& goal, SearchState<Metric>* state = nullptr) const {
    ToCore<G> to_core{{}, goal, *this, false};
    search_from(space_, to, to_core, kNoLimit, state);
    return std::move(to_core.found);
  }

  /// If a search has come to a core vertex, adds the way to it and returns true. The edge has a
  /// bearing if the point `before` is given.
  bool add_access(const Root& corner, std::optional<Point> before,
                  std::vector<AccessEdge>& edges) const {
    const CoreId id = ids_[corner.vertex];
    if (id == kNo<CoreId>) return false;
    edges.push_back({id, before ? way_back(id, *before) : std::nullopt, corner.offset});
    return true;
  }

  /// Calls `visit(edge)` for the edges by which a path that came that way can go on, taut.
  void for_each_onward(CoreId tail, std::optional<Bearing> back, auto visit) const {
    // Straight on is half a turn from the way back.
    const int last_low = back ? *back - kHalfTurn + rounding::kBearingSlack : 2 * kHalfTurn;
    const int first_high = back ? *back + kHalfTurn - rounding::kBearingSlack : 2 * kHalfTurn;
    std::vector<Edge> unkept;
    const std::span<const Edge> all = edges_of(tail, unkept);
    auto low = all.begin();
    for (; last_low >= 0 && low != all.end() && low->out <= last_low; ++low) visit(*low);
    for (auto high = all.end();
         first_high < 2 * kHalfTurn && high != low && high[-1].out >= first_high;)
      visit(*--high);
  }

  /// The edges are too many for the caches, so a search asks for a vertex's just before their turn.
  void prefetch(CoreId tail, std::optional<Bearing> back) const {
    const Edge* end = spans_[tail].end;
    if (end == nullptr) return;
    const std::span<const Edge> all(spans_[tail].begin.load(), end);
    const bool is_high = back && *back < kHalfTurn;
    for (std::size_t i = 0; i < std::min<std::size_t>(all.size(), 9); i += 4)
      __builtin_prefetch(&all[is_high ? all.size() - 1 - i : i]);
  }

 private:
  struct Node {
    typename Metric::Vector embedded;
    Point point;
    Point wall;       ///< The next vertex of its ring.
    TriangleId home;  ///< A triangle at it that is in no pocket.
    VertexId vertex;
    Lazy<std::vector<Edge>> edges = {};
  };

  /// Where a node's edges are, once it has some. This saves two cache misses on the way to them.
  struct EdgeSpan {
    std::atomic<const Edge*> begin = nullptr;
    std::atomic<const Edge*> end = nullptr;
  };

  template <class G>
  struct ToCore : GoalDefaults<Metric> {
    static constexpr Pacing kPacing = Pacing::kNoBounds;

    G& goal;
    const VisibilityGraph& graph;
    bool takes_bearings = true;
    std::vector<AccessEdge> found = {};

    [[nodiscard]] double limit() const { return goal.limit(); }
    [[nodiscard]] auto balls() const { return goal.balls(); }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return goal.may_lie_in(mouth); }
    [[nodiscard]] bool may_lie_under(CoverId cover) const requires KnowsCovers<G> {
      return goal.may_lie_under(cover);
    }
    void visit(TriangleId triangle, const ConeView<Metric>& cone) { goal.visit(triangle, cone); }
    bool turns_at(const Root& corner, Point before) {
      return !graph.add_access(corner, takes_bearings ? std::optional(before) : std::nullopt,
                               found);
    }
  };

  [[nodiscard]] std::optional<Bearing> bearing(CoreId id, Point toward) const {
    const Node& node = nodes_[id];
    const typename Metric::View view(node.point);
    const Point way = view.to(toward);
    if (way == Point{}) return std::nullopt;
    const double along = dot(view.to(node.wall), way);
    const double across = std::abs(cross(view.to(node.wall), way));
    const double half = kHalfTurn * (1 - along / (std::abs(along) + across)) / 2;
    const bool is_left = Metric::orientation(node.point, node.wall, toward) >= 0;
    return static_cast<Bearing>(
        std::min(is_left ? half : 2 * kHalfTurn - half, 2.0 * kHalfTurn - 1));
  }

  /// Paths count as reaching a near-coincident vertex along one wall and leaving it along the
  /// other, so that every turn is taken.
  [[nodiscard]] std::optional<Bearing> way_back(CoreId id, Point before) const {
    const std::optional<Bearing> back = bearing(id, before);
    return back && mesh_.is_near_coincident(vertex(id)) ? 2 * kHalfTurn - 1 : back;
  }
  [[nodiscard]] Bearing way_out(CoreId tail, CoreId head) const {
    return mesh_.is_near_coincident(vertex(tail)) ? 0 : bearing(tail, nodes_[head].point).value();
  }

  void take_sample() {
    constexpr std::size_t kSample = 128;  // A few corners in open view take most of the steps.
    const std::size_t count = std::min(size(), kSample);
    const double weight = static_cast<double>(size()) / static_cast<double>(count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto [edges, steps] = find_edges(static_cast<CoreId>(i * size() / count));
      forecast_.edges += weight * static_cast<double>(edges.size());
      forecast_.steps += weight * static_cast<double>(steps);
    }
  }

  /// In the order of their bearings. If the graph has overflowed, they are put in `unkept`.
  std::span<const Edge> edges_of(CoreId tail, std::vector<Edge>& unkept) const {
    EdgeSpan& span = spans_[tail];
    if (const Edge* end = span.end) [[likely]]
      return {span.begin.load(), end};
    if (has_overflowed()) {
      give_up(GiveUp::kGraphSize);
      return unkept = find_edges(tail).first;
    }
    const std::vector<Edge>& kept = nodes_[tail].edges.get([&] {
      std::vector<Edge> edges = find_edges(tail).first;
      ++built_;
      found_ += edges.size();
      return edges;
    });
    if (!space_.policy.uses(SpeedUp::kEdgeSpans)) return kept;
    span.begin = kept.data();
    span.end = kept.data() + kept.size();
    return kept;
  }

  /// Also returns the steps that it took.
  [[nodiscard]] std::pair<std::vector<Edge>, std::size_t> find_edges(CoreId tail) const {
    CoreOnly<Metric> nothing;
    ToCore<CoreOnly<Metric>> goal{{}, nothing, *this};
    ConeSearch search(space_, goal);
    for (const VertexId end : mesh_.beside(vertex(tail)))
      search.add_source(place(tail), 0, {}, {mesh_, mesh_.point(end), vertex(tail)});
    search.run();
    std::vector<Edge> edges;
    edges.reserve(goal.found.size());
    // A way to the antipode can be swung aside, at no cost, until it touches another core vertex.
    for (const auto& [head, back, length] : goal.found) {
      if (back) edges.push_back({length, head, way_out(tail, head), *back});
    }
    std::ranges::sort(edges, {}, &Edge::out);
    if (space_.policy.checks_invariants()) check(tail, edges);
    return {std::move(edges), search.state().steps};
  }

  void check(CoreId tail, std::span<const Edge> edges) const {
    for (const Edge& edge : edges) {
      const double straight = Metric::distance(nodes_[tail].point, nodes_[edge.head].point);
      NEARWAY_CHECK(edge.head != tail &&
                    std::abs(edge.length - straight) <= mesh_.margin(straight));
    }
  }

  const SearchSpace<Metric>& space_;
  const MeasuredMesh<Metric>& mesh_;
  IdVector<VertexId, CoreId> ids_;
  IdVector<CoreId, Node> nodes_;
  mutable IdVector<CoreId, EdgeSpan> spans_;
  GraphForecast forecast_;
  mutable std::atomic<std::size_t> built_ = 0;  ///< The vertices that have their edges,
  mutable std::atomic<std::size_t> found_ = 0;  ///< and the number of those edges.
};

}  // namespace nearway
