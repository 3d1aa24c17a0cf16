#include "mesh/shore.h"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>
#include <utility>

#include "base/check.h"
#include "base/stop.h"
#include "geometry/predicates.h"
#include "geometry/spatial_order.h"
#include "mesh/bring_in.h"
#include "mesh/overlay.h"

namespace nearway {
namespace {

/// An edge that is not upright, from left to right.
struct SlopedEdge {
  Point left;
  Point right;
};

/// Whether `a` is below `b`, for edges that do not cross and that share some range of x.
bool is_below(const SlopedEdge& a, const SlopedEdge& b) {
  const bool starts_later = a.left.x >= b.left.x;
  const SlopedEdge& base = starts_later ? b : a;
  const SlopedEdge& other = starts_later ? a : b;
  int side = orientation(base.left, base.right, other.left);
  if (side == 0) side = orientation(base.left, base.right, other.right);
  return starts_later ? side < 0 : side > 0;
}

}  // namespace

void Shore::Run::for_each_edge(auto visit) const {
  for (std::size_t i = first; i < std::min<std::size_t>(first + kRun, ring->size()); ++i)
    visit((*ring)[i], (*ring)[i + 1 < ring->size() ? i + 1 : 0]);
}

Shore::Shore(std::vector<Polygon> outline) : outline_(std::move(outline)) {
  std::vector<Run> runs;
  std::vector<Point> starts;
  for_each_ring(outline_, [&](RingName name, const Ring& ring) {
    for (std::uint32_t first = 0; first < ring.size(); first += kRun) {
      runs.push_back({&ring, first, name.polygon});
      starts.push_back(ring[first]);
    }
  });
  runs_.reserve(runs.size());
  for (const std::size_t i : spatial_order(starts)) runs_.push_back(runs[i]);
  // The deepest level of the tree holds the first runs, and the level above it the rest.
  std::rotate(runs_.begin(),
              runs_.end() - static_cast<std::ptrdiff_t>(std::bit_ceil(runs_.size()) - runs_.size()),
              runs_.end());

  boxes_.resize(2 * runs_.size());
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    stop_point(kRun);
    runs_[i].for_each_edge([&](Point from, Point to) {
      for (const Point end : {from, to}) boxes_[runs_.size() + i].add(end);
    });
  }
  for (std::size_t node = boxes_.size() - 1; node > 1; --node) {
    for (const Point corner : {boxes_[node].min, boxes_[node].max}) boxes_[node / 2].add(corner);
  }
}

void Shore::search(auto bound, auto limit, auto visit) const {
  const auto entry = [&](std::size_t node) { return std::pair(bound(boxes_[node]), node); };
  std::array<std::pair<double, std::size_t>, 34> stack{entry(1)};
  for (std::size_t depth = 1; depth > 0;) {
    const auto [least, node] = stack[--depth];
    if (!(least <= limit()) || least == kInfinity) continue;
    if (node >= runs_.size()) {
      visit(runs_[node - runs_.size()]);
    } else {
      std::tie(stack[depth + 1], stack[depth]) =
          std::minmax({entry(2 * node), entry(2 * node + 1)});
      depth += 2;
    }
  }
}

void Shore::for_each_edge_in(const Box& box,
                             const std::function<void(const Ring&, std::size_t)>& visit) const {
  search([&](const Box& other) { return box.meets(other) ? 0 : kInfinity; }, [] { return 0.0; },
         [&](const Run& run) {
           run.for_each_edge([&, i = run.first](Point, Point) mutable { visit(*run.ring, i++); });
         });
}

bool Shore::may_meet(const Box& box) const {
  bool is_met = false;
  search([&](const Box& other) { return box.meets(other) ? 0 : kInfinity; },
         [&] { return is_met ? -1.0 : 0.0; }, [&](const Run& /*run*/) { is_met = true; });
  return is_met;
}

// Ray shooting: the first edge above the point decides. The ray is taken to pass just right of any
// vertex on it.
std::optional<std::uint32_t> Shore::polygon_at(Point point) const {
  std::optional<SlopedEdge> lowest;
  std::optional<std::uint32_t> holder;
  double ceiling = kInfinity;
  const auto bound = [&](const Box& box) {
    return box.min.x <= point.x && point.x <= box.max.x && point.y <= box.max.y ? box.min.y
                                                                                : kInfinity;
  };
  search(
      bound, [&] { return ceiling; },
      [&](const Run& run) {
        run.for_each_edge([&](Point from, Point to) {
          const SlopedEdge edge = from.x < to.x ? SlopedEdge{from, to} : SlopedEdge{to, from};
          const auto [bottom, top] = std::minmax(from.y, to.y);
          if (ceiling == -kInfinity || point.x < edge.left.x || point.x > edge.right.x ||
              point.y > top)
            return;
          const int side = orientation(edge.left, edge.right, point);
          if (side == 0 && point.y >= bottom) {
            holder = run.polygon;
            ceiling = -kInfinity;
          } else if (side < 0 && point.x < edge.right.x && (!lowest || is_below(edge, *lowest))) {
            lowest = edge;
            ceiling = top;
            holder = to.x < from.x ? std::optional(run.polygon) : std::nullopt;
          }
        });
      });
  return holder;
}

Point Shore::nearest(Point point, double x_scale) const {
  NEARWAY_ASSERT(!outline_.empty());
  const auto offset = [&](Point p) { return Point{(p.x - point.x) * x_scale, p.y - point.y}; };
  const auto squared = [&](Point p) { return dot(offset(p), offset(p)); };
  const auto bound = [&](const Box& box) {
    return squared({std::min(std::max(point.x, box.min.x), box.max.x),
                    std::min(std::max(point.y, box.min.y), box.max.y)});
  };
  Point foot = outline_[0].outer[0];
  std::array best{foot, outline_[0].outer[1]};
  search(
      bound, [&] { return squared(foot); },
      [&](const Run& run) {
        run.for_each_edge([&](Point a, Point b) {
          Point on_edge = between(a, b, nearest_fraction({}, offset(a), offset(b)));
          // On an upright or level edge, the other coordinate needs no arithmetic.
          if (a.x == b.x) on_edge.y = std::clamp(point.y, std::min(a.y, b.y), std::max(a.y, b.y));
          if (a.y == b.y) on_edge.x = std::clamp(point.x, std::min(a.x, b.x), std::max(a.x, b.x));
          if (squared(on_edge) >= squared(foot)) return;
          foot = on_edge;
          best = {a, b};
        });
      });
  return brought_in(foot, best[0], best[1], [&](Point p) { return polygon_at(p).has_value(); });
}

}  // namespace nearway
