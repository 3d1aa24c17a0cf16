// What deletions have left unlit, and lighting it again from the windows, corners and sites beside
// it. Where those are a crowd, most of them would lose at once, and are never looked at.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "holes/map/lighting.h"
#include "holes/map/shortest.h"
#include "holes/map/wave.h"

namespace nearway {

template <class Metric, class Listener>
class Gaps {
 public:
  /// All must outlive it.
  Gaps(const HalfEdges& mesh, Wave<Metric, Listener>& wave, const Lighting<Metric>& lighting)
      : mesh_(mesh), wave_(wave), lighting_(lighting) {}

  void add(VertexId vertex) { vertices_.push_back(vertex); }
  void add(EdgeId edge, const Window& window) {
    gaps_.push_back({edge, window.lit, Edge<Metric>::nearest(window)});
  }

  /// A path along an edge has no window, so `find_unlit_edges` finds where it would have had one.
  void add_edges_in_line(TriangleId triangle, const WaveAnchor& anchor) {
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit != kNo<HalfEdgeId> &&
          Metric::orientation(mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right),
                              anchor.point) == 0) {
        in_line_.emplace_back(edge_of(exit), anchor);
      }
    }
  }

  /// To be called once all the deleted windows and labels have gone.
  void find_unlit_edges() {
    for (const auto& [id, anchor] : in_line_) {
      const Edge<Metric> edge = wave_.edge(id);
      Window along{Cone::all_round(anchor)};
      along.lit = {0, edge.ruler().length()};
      along.foot = edge.ruler().foot(anchor.point);
      for (const Stretch stretch : edge.unbeaten(wave_.list(id), along)) {
        along.lit = stretch;
        add(id, along);
      }
    }
  }

  /// The wave must then be run to its end.
  void relight() {
    for (const VertexId vertex : vertices_) relight(vertex);
    merge();
    std::vector<Postponed> postponed;
    for (const Gap& gap : gaps_) {
      relight(gap, forward(gap.edge), postponed);
      relight(gap, reverse(forward(gap.edge)), postponed);
    }
    // The windows that fill a gap first are what a crowd is measured against.
    std::ranges::stable_sort(postponed, {}, [](const Postponed& p) { return p.gap.distance; });
    for (const auto& [gap, entry, exit] : postponed) {
      wave_.run(gap.distance + 2 * (gap.stretch.to - gap.stretch.from));
      relight_from_crowd(gap, entry, exit);
    }
  }

 private:
  struct Gap {
    EdgeId edge;
    Stretch stretch;
    double distance;  ///< Of the shortest path that reached it.
  };

  /// A gap, and the crowded way into the triangle behind it.
  struct Postponed {
    Gap gap;
    HalfEdgeId entry;
    HalfEdgeId exit;
  };

  /// An edge with few windows is left with one gap, and others with gaps that are apart.
  void merge() {
    std::ranges::sort(gaps_, {},
                      [](const Gap& gap) { return std::pair(gap.edge, gap.stretch.from); });
    std::size_t count = 0;
    for (const Gap& gap : gaps_) {
      Gap* last = count > 0 && gaps_[count - 1].edge == gap.edge ? &gaps_[count - 1] : nullptr;
      if (last != nullptr &&
          (gap.stretch.from <= last->stretch.to || !wave_.list(gap.edge).many())) {
        *last = {gap.edge, hull(last->stretch, gap.stretch),
                 std::min(last->distance, gap.distance)};
      } else {
        gaps_[count++] = gap;
      }
    }
    gaps_.resize(count);
  }

  void relight(VertexId vertex) {
    const Point point = mesh_.point(vertex);
    const auto reach = [&] { return wave_.label(vertex).distance; };
    const auto relax = [&](const WaveAnchor& anchor) { wave_.relax(vertex, anchor); };
    mesh_.for_each_at(vertex, [&](TriangleId triangle) {
      lighting_.sources_near(triangle, point, reach, relax);
      for (const VertexId other : mesh_.component().triangles[triangle].vertices) {
        relax(wave_.anchor(other));
      }
      for (const HalfEdgeId exit : mesh_.exits(triangle)) {
        if (exit == kNo<HalfEdgeId> || mesh_[reverse(exit)].ahead != vertex) continue;
        lighting_.windows_near(reverse(exit), point, reach, relax);
      }
    });
  }

  /// Takes the cones that leave a triangle, and enqueues what of them falls in the gap.
  auto filler(const Edge<Metric>& edge, HalfEdgeId exit, Stretch gap) {
    return [this, &edge, exit, gap](HalfEdgeId through, const WaveAnchor& anchor, Point left,
                                    Point right) {
      if (through != exit) return;
      const Window window = edge.window(exit, anchor, left, right);
      const Stretch shared{std::max(window.lit.from, gap.from), std::min(window.lit.to, gap.to)};
      if (shared.from <= shared.to) wave_.enqueue(edge, edge.narrowed(window, shared));
    };
  }

  void cross_all(HalfEdgeId entry, auto fill) {
    wave_.list(edge_of(entry)).for_each([&](const Window& window) {
      if (window.half_edge == entry) wave_.cross(window, fill);
    });
  }

  /// From everything in the triangle behind the exit.
  void relight(const Gap& gap, HalfEdgeId exit, std::vector<Postponed>& postponed) {
    const Edge<Metric> edge = wave_.edge(gap.edge);
    const auto fill = filler(edge, exit, gap.stretch);
    const HalfEdge& behind = mesh_[reverse(exit)];
    for (const HalfEdgeId side : {behind.left_exit, behind.right_exit}) {
      if (side == kNo<HalfEdgeId>) continue;
      const WindowList& list = wave_.list(edge_of(side));
      if (list.size() > WindowList::kFew) {
        postponed.push_back({gap, reverse(side), exit});
      } else {
        cross_all(reverse(side), fill);
      }
    }
    if (mesh_.is_reflex(behind.ahead) && wave_.label(behind.ahead).distance < kInfinity) {
      wave_.light(exit, wave_.anchor(behind.ahead), fill);
    }
    for (const WaveAnchor& source : sources_for(edge, gap.stretch, behind.triangle)) {
      wave_.light(exit, source, fill);
    }
  }

  /// Those of a triangle's sources that may be nearest somewhere in a gap. A bisector is straight,
  /// so one that beats another anywhere in the gap beats it at an end.
  [[nodiscard]] std::vector<WaveAnchor> sources_for(const Edge<Metric>& edge, Stretch gap,
                                                    TriangleId triangle) const {
    if (!lighting_.has_sources(triangle)) return {};
    const Point middle = edge.ruler().at((gap.from + gap.to) / 2);
    Shortest<Metric> favourite(mesh_, middle);
    lighting_.sources_near(triangle, middle, favourite.reach(), std::ref(favourite));
    std::vector<WaveAnchor> sources;
    for (const Point end : {edge.ruler().at(gap.from), edge.ruler().at(gap.to)}) {
      const double length = distance_via<Metric>(favourite.anchor(), end);
      const double reach = length + edge.margin(length);
      lighting_.sources_near(
          triangle, end, [&] { return reach; },
          [&](const WaveAnchor& source) {
            if (distance_via<Metric>(source, end) <= reach) sources.push_back(source);
          });
    }
    std::ranges::sort(sources, {}, &WaveAnchor::source);
    sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
    return sources;
  }

  /// Takes the gap a stretch at a time, each with the window that now holds it, if one does.
  /// Round a smooth shore each of those has most of the crowd for rivals, so the search gives way
  /// once it has met as many windows as there are.
  void relight_from_crowd(const Gap& gap, HalfEdgeId entry, HalfEdgeId exit) {
    const Edge<Metric> edge = wave_.edge(gap.edge);
    const auto fill = filler(edge, exit, gap.stretch);
    std::vector<Cone> cones;
    std::size_t met = 0;
    double from = gap.stretch.from;
    do {
      if (met > wave_.list(edge_of(entry)).size()) return cross_all(entry, fill);
      const Window* next = wave_.list(gap.edge).covering(from);
      const Window* holder = next != nullptr && next->lit.from <= from ? next : nullptr;
      double to = gap.stretch.to;
      if (next != nullptr) to = std::min(to, holder != nullptr ? next->lit.to : next->lit.from);
      met += append_rivals(edge, {from, to}, holder, entry, cones);
      from = to;
    } while (from < gap.stretch.to);
    for (const Cone& cone : cones) wave_.cross({cone, entry}, fill);
  }

  /// The holder beats an anchor of no greater offset in a convex region. So such an anchor, or any
  /// with its offset lowered to that, must match the holder at an end if it does anywhere.
  /// Returns how many windows it looked at.
  std::size_t append_rivals(const Edge<Metric>& edge, Stretch stretch, const Window* holder,
                            HalfEdgeId entry, std::vector<Cone>& cones) const {
    const std::array ends{edge.ruler().at(stretch.from), edge.ruler().at(stretch.to)};
    std::array reaches{kInfinity, -kInfinity};
    double most_offset = kInfinity;
    if (holder != nullptr) {
      most_offset = holder->anchor.offset;
      // The way round the holder's shadow, where rounding leaves that in doubt.
      const Stretch seen = edge.seen(*holder);
      const double detour = 2 * std::max({0.0, seen.from - stretch.from, stretch.to - seen.to});
      for (const unsigned end : {0U, 1U}) {
        const double length = distance_via<Metric>(holder->anchor, ends[end]) + detour;
        reaches[end] = length + edge.margin(length);
      }
    }
    const auto matches = [&](const Cone& cone, unsigned end) {
      const Anchor lowered{cone.anchor.point, std::min(cone.anchor.offset, most_offset)};
      return distance_via<Metric>(lowered, ends[end]) < reaches[end];
    };
    std::size_t met = 0;
    for (const unsigned end : {0U, 1U}) {
      lighting_.windows_toward(
          entry, {ends[end], ends[1 - end], most_offset}, [&] { return reaches[end]; },
          [&](const Cone& cone) {
            ++met;
            if (matches(cone, end) && (end == 0 || !matches(cone, 0))) cones.push_back(cone);
          });
    }
    return met;
  }

  const HalfEdges& mesh_;
  Wave<Metric, Listener>& wave_;
  const Lighting<Metric>& lighting_;
  std::vector<Gap> gaps_;
  std::vector<VertexId> vertices_;
  std::vector<std::pair<EdgeId, WaveAnchor>> in_line_;
};

}  // namespace nearway
