#include "simple/voronoi/bisector_end.h"

#include <algorithm>
#include <optional>

#include "base/check.h"
#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

/// Which of two sites is nearer to a place in the far subpolygon.
struct Verdict {
  /// As `Diagonal::compare`: negative for the right-hand site.
  double value = 0;
  /// In a tie, the vertex at which their paths merge, if they do so in the far subpolygon.
  VertexId merge = kNo<VertexId>;
};

/// Where a path crosses the diagonal. A path that runs along the diagonal crosses it at its start.
template <class Metric>
Point crossing(const Diagonal<Metric>& diagonal, const Bridge& path) {
  const Point from = path.from.point;
  return diagonal.height(from) >= 0 ? from : diagonal.at_height(from, path.to.point, 0);
}

/// The first edge of a path that reaches the diagonal.
struct Leg {
  Anchor from;
  Point to;
};

template <class Metric>
Leg leg_of(const Diagonal<Metric>& diagonal, const Funnel& site, const Bridge& path) {
  const Piece& from = path.from;
  if (from.is_apex() || from.point != diagonal.end(from.hand)) return {from, path.to.point};
  return {tangent_on_portal(site, from.point), from.point};
}

/// As `Diagonal::compare` at the end of a straight leg, against a path that bends on its way there.
/// That path is bounded from both sides and not measured, since the rounding of a far corner's
/// offset may be as large as all that parts two sites.
template <class Metric>
double compare_past_corners(const Diagonal<Metric>& diagonal, const Leg& bent,
                            const Leg& straight) {
  // The path is no shorter than a straight line.
  if (const double value = diagonal.compare(bent.from, straight.from, straight.to); value > 0)
    return value;
  // It is convex, so it is no longer than going straight on until the other is met, and along that.
  const Point start = straight.from.point;
  const Point ahead = bent.to - bent.from.point;
  const double slope = cross(straight.to - start, ahead);
  const double fraction = slope == 0 ? 1 : cross(bent.from.point - start, ahead) / slope;
  const Point met = between(start, straight.to, std::clamp(fraction, 0.0, 1.0));
  return std::min(diagonal.compare(bent.from, straight.from, met), 0.0);
}

/// Compares two sites where their paths to the place merge, so that everything behind one vertex
/// gets the same verdict, whatever the rounding.
template <class Metric>
Verdict judge(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left,
              Place place) {
  const Funnel target = diagonal.funnel(place);
  const Bridge s = bridge(right, target);
  const Bridge t = bridge(left, target);

  if (s.from.point == t.from.point) {
    // They merge in the near subpolygon, on their way to one end of the diagonal, whose verdict
    // holds.
    const Hand end = s.from.is_on(kLeft) || t.from.is_on(kLeft) ? kLeft : kRight;
    return {diagonal.compare(right, left, diagonal.end(end))};
  }

  const Piece merge = common_piece(target, s.to, t.to);
  const auto last_anchor = [&](const Bridge& path) -> Anchor {
    if (path.to.bend == merge.bend) return path.from;
    const Bend last = after(target, merge, path.to.hand);
    return {last->point, distance_via<Metric>(path.from, path.to.point) +
                             target.chains[path.to.hand].distance(last, path.to.bend)};
  };
  if (const double value = diagonal.compare(last_anchor(s), last_anchor(t), merge.point))
    return {value};

  const ByHand<Leg> legs = {leg_of(diagonal, right, s), leg_of(diagonal, left, t)};
  for (const Hand hand : kHands) {
    if (legs[hand].to == merge.point || legs[other(hand)].to != merge.point) continue;
    if (const double value = compare_past_corners(diagonal, legs[hand], legs[other(hand)]))
      return {hand == kRight ? value : -value};
  }

  // A bisector that grazes the diagonal seems to reach its line beyond both ends. But a site whose
  // path crosses the diagonal where the other is nearer has lost already.
  if (const double value = diagonal.compare(right, left, crossing(diagonal, t)); value < 0)
    return {value};
  if (const double value = diagonal.compare(right, left, crossing(diagonal, s)); value > 0)
    return {value};
  return {0, merge.is_apex() ? target.apex_vertex : merge.bend->vertex};
}

/// Finds the end by descending the decomposition of the far subpolygon. The boundary's vertices
/// favour the right-hand site up to some edge and the left-hand one after it, so the ends of each
/// diagonal tell which half holds that edge.
template <class Metric>
class EndSearch {
 public:
  EndSearch(const Diagonal<Metric>& diagonal, const Funnel& right, const Funnel& left)
      : diagonal_(diagonal), right_(right), left_(left) {}

  BisectorEnd run() {
    const Subpolygon* subpolygon = &decomposition()[diagonal_.far()];
    const auto [left, right] = subpolygon->portal(component());
    bracket_ = {right, left};
    while (!subpolygon->is_triangle()) {
      const Subpolygon& first = decomposition()[subpolygon->half(0)];
      for (const VertexId vertex : first.portal(component())) {
        if (const auto tie = probe(vertex, first.at_portal)) return at_vertex(*tie);
      }
      subpolygon = &decomposition()[subpolygon->half(holds(first, bracket_) ? 0 : 1)];
    }
    for (const VertexId vertex : component().triangles[subpolygon->at_portal].vertices) {
      if (const auto tie = probe(vertex, subpolygon->at_portal)) return at_vertex(*tie);
    }
    return on_edge(subpolygon->at_portal);
  }

 private:
  [[nodiscard]] const Decomposition& decomposition() const {
    return diagonal_.polygon().decomposition();
  }
  [[nodiscard]] const Component& component() const { return diagonal_.polygon().component(); }
  [[nodiscard]] std::uint32_t rank(VertexId vertex) const { return diagonal_.rank(vertex); }

  /// Whether a stretch of boundary, with no end of the half's portal inside it, is on the half's
  /// side.
  [[nodiscard]] bool holds(const Subpolygon& half, ByHand<VertexId> stretch) const {
    const ByHand<VertexId> portal = half.portal(component());
    const auto [low, high] = std::minmax({rank(portal[kRight]), rank(portal[kLeft])});
    const bool is_between = low <= rank(stretch[kRight]) && rank(stretch[kLeft]) <= high;
    return is_between == (rank(portal[kLeft]) == low);
  }

  /// Narrows the bracket to a vertex, if the vertex is inside it. If the sites tie there, returns
  /// the vertex at which the bisector ends instead.
  std::optional<VertexId> probe(VertexId vertex, TriangleId triangle) {
    if (rank(vertex) <= rank(bracket_[kRight]) || rank(vertex) >= rank(bracket_[kLeft])) return {};
    const Verdict verdict = judge(diagonal_, right_, left_, {component().points[vertex], triangle});
    if (verdict.value == 0) return verdict.merge == kNo<VertexId> ? vertex : verdict.merge;
    bracket_[verdict.value < 0 ? kRight : kLeft] = vertex;
    return {};
  }

  [[nodiscard]] BisectorEnd at_vertex(VertexId vertex) const {
    // Either half serves for an end of the portal between them.
    const Subpolygon* subpolygon = &decomposition()[diagonal_.far()];
    while (!subpolygon->is_triangle()) {
      const Subpolygon& first = decomposition()[subpolygon->half(0)];
      const bool is_on_portal = std::ranges::count(first.portal(component()), vertex) > 0;
      subpolygon = &decomposition()[subpolygon->half(
          is_on_portal || holds(first, {vertex, vertex}) ? 0 : 1)];
    }
    return {{vertex, vertex}, 0, {component().points[vertex], subpolygon->at_portal}};
  }

  [[nodiscard]] BisectorEnd on_edge(TriangleId triangle) const {
    for (const VertexId end : bracket_)
      NEARWAY_ASSERT(std::ranges::count(component().triangles[triangle].vertices, end) == 1);
    const Point from = component().points[bracket_[kRight]];
    const Point to = component().points[bracket_[kLeft]];
    const double fraction = find_root_on_segment(
        [&](Point x) {
          return judge(diagonal_, right_, left_, {x, triangle}).value;
        },
        from, to);
    const Point point = between(from, to, fraction);
    if (point == from || point == to) return at_vertex(bracket_[point == from ? kRight : kLeft]);
    return {bracket_, fraction, {point, triangle}};
  }

  const Diagonal<Metric>& diagonal_;
  const Funnel& right_;
  const Funnel& left_;
  /// The last vertex known to favour the right-hand site, and the first known to favour the left.
  ByHand<VertexId> bracket_{};
};

}  // namespace

template <class Metric>
BisectorEnd bisector_end(const Diagonal<Metric>& diagonal, const Funnel& right,
                         const Funnel& left) {
  return EndSearch(diagonal, right, left).run();
}

template BisectorEnd bisector_end(const Diagonal<Plane>&, const Funnel&, const Funnel&);
template BisectorEnd bisector_end(const Diagonal<Sphere>&, const Funnel&, const Funnel&);

}  // namespace nearway
