#include "simple/voronoi/forest.h"

#include <algorithm>
#include <queue>

#include "base/check.h"
#include "base/stop.h"
#include "base/work.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "simple/voronoi/bisector.h"

namespace nearway {

/// Grows the bisectors of neighbouring sites away from the diagonal. Where two meet, the site
/// between them drops out and the bisector of the outer two goes on.
template <class Metric>
class Forest<Metric>::Sweep {
 public:
  Sweep(Forest& forest, KnownEnds* known)
      : forest_(forest), diagonal_(forest.envelope_.diagonal()), known_(known) {
    const auto pairs = static_cast<std::uint32_t>(forest.envelope_.sites().size() - 1);
    strands_.reserve(2 * pairs);
    for (std::uint32_t i = 0; i < pairs; ++i) {
      start({i, i + 1}, 0, {i == 0 ? kNone : i - 1, i + 1 == pairs ? kNone : i + 1});
    }
    for (std::uint32_t i = 0; i + 1 < pairs; ++i) schedule(i, i + 1);
  }

  void run() {
    while (!meetings_.empty()) {
      const Meeting meeting = meetings_.top();
      meetings_.pop();
      if (is_growing(meeting.strands[kRight]) && is_growing(meeting.strands[kLeft])) join(meeting);
    }
    std::vector<std::uint32_t> roots;
    for (std::uint32_t i = 0; i < strands_.size(); ++i) {
      if (is_growing(i)) roots.push_back(i);
    }
    std::ranges::sort(roots, {}, [&](std::uint32_t i) { return forest_.edges_[i].sites[kRight]; });
    for (const std::uint32_t root : roots) end_on_boundary(root);
    forest_.splits_ = balanced_splits(parents_, roots);
  }

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  /// An edge of the forest that is still growing, or once was.
  struct Strand {
    Bisector<Metric> bisector;
    double floor;  ///< The height at which the strand began.
    ByHand<std::uint32_t> neighbors;
  };

  struct Meeting {
    /// The meetings' order. Distance and height both grow along a bisector, and never both slowly,
    /// so this is their sum.
    double progress;
    Point point;
    ByHand<std::uint32_t> strands;

    bool operator<(const Meeting& rival) const { return progress > rival.progress; }
  };

  [[nodiscard]] bool is_growing(std::uint32_t strand) const {
    return parents_[strand] == kNoParent;
  }

  std::uint32_t start(ByHand<std::uint32_t> sites, double floor, ByHand<std::uint32_t> neighbors) {
    stop_point(256);  // A bisector and its two meetings take some tens of microseconds.
    const FunnelledSite& right = forest_.envelope_.sites()[sites[kRight]];
    const FunnelledSite& left = forest_.envelope_.sites()[sites[kLeft]];
    const BisectorEnd end = known_ != nullptr ? known_->find(diagonal_, right, left)
                                              : bisector_end(diagonal_, right.funnel, left.funnel);
    strands_.push_back({{diagonal_, right.funnel, left.funnel, end}, floor, neighbors});
    forest_.edges_.push_back({sites, {}});
    parents_.push_back(kNoParent);
    return strands_.size() - 1;
  }

  void schedule(std::uint32_t right, std::uint32_t left) {
    if (right == kNone || left == kNone) return;
    const Strand& a = strands_[right];
    const Strand& b = strands_[left];
    if (!do_cross(a.bisector, b.bisector)) return;
    const Point point = intersection(a.bisector, b.bisector, std::max(a.floor, b.floor));
    meetings_.push(
        {a.bisector.distance(kLeft, point) + diagonal_.height(point), point, {right, left}});
  }

  void join(const Meeting& meeting) {
    const auto [right, left] = meeting.strands;
    const ByHand<std::uint32_t> neighbors = {strands_[right].neighbors[kRight],
                                             strands_[left].neighbors[kLeft]};
    const std::uint32_t joined =
        start({forest_.edges_[right].sites[kRight], forest_.edges_[left].sites[kLeft]},
              diagonal_.height(meeting.point), neighbors);
    for (const Hand hand : kHands) {
      end_at(meeting.strands[hand], meeting.point);
      parents_[meeting.strands[hand]] = joined;
      if (neighbors[hand] != kNone) strands_[neighbors[hand]].neighbors[other(hand)] = joined;
    }
    schedule(neighbors[kRight], joined);
    schedule(joined, neighbors[kLeft]);
  }

  void end_at(std::uint32_t strand, Point top) {
    ForestEdge& edge = forest_.edges_[strand];
    edge.top = top;
    for (const Hand hand : kHands) {
      edge.spokes[hand] = strands_[strand].bisector.flank(hand).spoke_to(top);
    }
  }

  void end_on_boundary(std::uint32_t strand) {
    const BisectorEnd& end = strands_[strand].bisector.end();
    end_at(strand, end.place.point);
    // Either spoke's last edge lies along a chord, unless it runs along the boundary. Take the one
    // that meets the boundary more squarely.
    const auto& points = diagonal_.polygon().component().points;
    const Point boundary = points[end.edge[kLeft]] - points[end.edge[kRight]];
    const ByHand<Spoke>& spokes = forest_.edges_[strand].spokes;
    const Point right = spokes[kRight].last_bend();
    const Point left = spokes[kLeft].last_bend();
    forest_.roots_.push_back({strand,
                              {diagonal_.rank(end.edge[kRight]), diagonal_.rank(end.edge[kLeft])},
                              cross(boundary, right - left) >= 0 ? right : left});
  }

  Forest& forest_;
  const Diagonal<Metric>& diagonal_;
  KnownEnds* known_;
  std::vector<Strand> strands_;
  std::vector<std::uint32_t> parents_;
  std::priority_queue<Meeting> meetings_;
};

template <class Metric>
Forest<Metric>::Forest(const Envelope<Metric>& envelope, KnownEnds* known) : envelope_(envelope) {
  NEARWAY_ASSERT(!envelope.sites().empty());
  if (is_scanned()) return;
  Sweep(*this, known).run();
  edges_.shrink_to_fit();
  if (envelope.diagonal().polygon().switches().checks_invariants) check();
}

/// Which side of an edge's funnel a query is on. The query must not be behind the diagonal's line.
/// The spokes count as inside, since two sibling funnels share a spoke, whose site neither of their
/// parent's sites can stand in for.
template <class Metric>
auto Forest<Metric>::side_of_funnel(const ForestEdge& edge, Point query) const -> Side {
  const Diagonal<Metric>& diagonal = envelope_.diagonal();
  ++work_done.comparisons;
  const auto is_above = [&](Point vertex) { return diagonal.is_higher(vertex, query); };
  if (!is_above(edge.top)) return Side::kAboveOrBelow;
  for (const Hand hand : kHands) {
    const auto [from, to] = edge.spokes[hand].edge_below(edge.top, is_above);
    if (turns(hand, from, to, query)) return hand == kRight ? Side::kRightOf : Side::kLeftOf;
  }
  return Side::kInside;
}

/// Which side of a tree a query is on. A pocket may bend back, so coordinates decide only in the
/// triangles that the tree's chord crosses. Any other triangle lies wholly to one side, as the
/// `ranks` of its vertices show.
template <class Metric>
auto Forest<Metric>::side_of_tree(const Root& root, Point query, ByHand<std::uint32_t> ranks) const
    -> Side {
  if (ranks[kLeft] <= root.ranks[kRight]) return Side::kRightOf;
  if (ranks[kRight] >= root.ranks[kLeft]) return Side::kLeftOf;
  const Diagonal<Metric>& diagonal = envelope_.diagonal();
  const ForestEdge& edge = edges_[root.edge];
  if (!diagonal.is_higher(diagonal.end(kRight), query)) {
    if (const Side side = side_of_funnel(edge, query); side != Side::kAboveOrBelow) return side;
  }
  return turns(kLeft, root.chord_from, edge.top, query) ? Side::kLeftOf : Side::kRightOf;
}

/// The one or two sites, as positions in the envelope, of which one is the nearest.
template <class Metric>
ByHand<std::uint32_t> Forest<Metric>::candidates(Place query) const {
  if (roots_.empty()) return {0, 0};
  const Diagonal<Metric>& diagonal = envelope_.diagonal();
  const auto [a, b, c] = diagonal.polygon().component().triangles[query.triangle].vertices;
  const auto [low, high] = std::minmax({diagonal.rank(a), diagonal.rank(b), diagonal.rank(c)});

  std::uint32_t between_trees = 0;
  for (std::size_t begin = 0, end = roots_.size(); begin < end;) {
    const std::size_t tree = (begin + end) / 2;
    const Side side = side_of_tree(roots_[tree], query.point, {low, high});
    if (side == Side::kInside) {
      Split split = splits_[tree];
      while (split.halves != 0) {
        const bool is_below = side_of_funnel(edges_[split.node], query.point) == Side::kInside;
        split = splits_[split.halves + (is_below ? 1 : 0)];
      }
      return edges_[split.node].sites;
    }
    if (side == Side::kLeftOf) {
      between_trees = edges_[roots_[tree].edge].sites[kLeft];
      begin = tree + 1;
    } else {
      end = tree;
    }
  }
  return {between_trees, between_trees};
}

template <class Metric>
auto Forest<Metric>::nearest(Place query, const Funnel& funnel) const -> Nearest {
  const auto measure = [&](std::uint32_t position) {
    const FunnelledSite& site = envelope_.sites()[position];
    return Nearest{&site, envelope_.diagonal().polygon().distance(site.funnel, funnel)};
  };
  if (is_scanned()) {
    Nearest best = measure(0);
    for (std::uint32_t i = 1; i < envelope_.sites().size(); ++i)
      best = std::ranges::min(best, measure(i), {}, &Nearest::distance);
    return best;
  }
  const auto [right, left] = candidates(query);
  const Nearest first = measure(right);
  if (left == right) return first;
  const Nearest second = measure(left);
  return second.distance < first.distance ? second : first;
}

template <class Metric>
void Forest<Metric>::check() const {
  if (is_scanned()) return;
  const Diagonal<Metric>& diagonal = envelope_.diagonal();
  // Each meeting makes one edge more, and one tree fewer.
  NEARWAY_CHECK(edges_.size() + roots_.size() == 2 * (envelope_.sites().size() - 1));
  std::uint32_t site = 0;
  std::uint32_t rank = 0;
  for (const Root& root : roots_) {
    NEARWAY_CHECK(edges_[root.edge].sites[kRight] == site && root.ranks[kRight] >= rank);
    site = edges_[root.edge].sites[kLeft];
    rank = root.ranks[kRight];
  }
  NEARWAY_CHECK(site + 1 == envelope_.sites().size());

  const SimplePolygon<Metric>& polygon = diagonal.polygon();
  const TriangleId beyond = polygon.decomposition()[diagonal.far()].at_portal;
  for (const VertexId vertex : polygon.component().triangles[beyond].vertices) {
    const Place query{polygon.component().points[vertex], beyond};
    const Funnel funnel = diagonal.funnel(query);
    const double found = nearest(query, funnel).distance;
    for (const FunnelledSite& other : envelope_.sites())
      NEARWAY_CHECK(!diagonal.is_clearly_less(polygon.distance(other.funnel, funnel), found));
  }
}

template class Forest<Plane>;
template class Forest<Sphere>;

}  // namespace nearway
