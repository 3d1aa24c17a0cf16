// The vertices and the stretches of edges that deletions have left with no path, and filling those
// again from the windows, corners and sources beside them. Where such neighbours are many, most
// would lose at once, and are never looked at.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "holes/dynamic_map/best_root.h"
#include "holes/dynamic_map/cone_lookup.h"
#include "holes/dynamic_map/wavefront.h"

namespace nearway {

template <class Metric, class Listener>
class Gaps {
 public:
  /// All must outlive this.
  Gaps(const MeasuredMesh<Metric>& mesh, const Policy& policy, Wavefront<Metric, Listener>& wave,
       const ConeLookup<Metric>& lookup)
      : mesh_(mesh), policy_(policy), wave_(wave), lookup_(lookup) {}

  void add(VertexId vertex) { vertices_.push_back(vertex); }
  void add(EdgeId edge, const Window& window) {
    gaps_.push_back({edge, window.extent, WindowEdge<Metric>::nearest(window)});
  }

  /// Notes the sides of a triangle that a deleted root is in line with. A path along an edge has no
  /// window, so `find_empty_edges` finds where it would have had one.
  void add_edges_in_line(TriangleId triangle, const Root& root) {
    for (const HalfEdgeId exit : mesh_.exits(triangle)) {
      if (exit != kNo<HalfEdgeId> &&
          Metric::orientation(mesh_.point(mesh_[exit].left), mesh_.point(mesh_[exit].right),
                              root.point) == 0) {
        in_line_.emplace_back(edge_of(exit), root);
      }
    }
  }

  /// To be called once all the deleted windows and labels have gone.
  void find_empty_edges() {
    std::vector<Stretch> stretches;
    for (const auto& [id, root] : in_line_) {
      stop_point(8);
      const WindowEdge<Metric> edge = wave_.edge(id);
      Window along{Cone::all_round(root)};
      along.extent = {0, edge.ruler().length()};
      along.foot = edge.ruler().foot(root.point);
      edge.find_unbeaten(wave_.list(id), along, stretches);
      for (const Stretch stretch : stretches) {
        along.extent = stretch;
        add(id, along);
      }
    }
  }

  /// The wavefront must then be run to its end.
  void fill() {
    for (const VertexId vertex : vertices_) fill(vertex);
    merge();
    std::vector<Postponed> postponed;
    for (const Gap& gap : gaps_) {
      fill(gap, forward(gap.edge), postponed);
      fill(gap, reverse(forward(gap.edge)), postponed);
    }
    // Many windows are best measured against those that have reached the gap first.
    std::ranges::stable_sort(postponed, {}, [](const Postponed& p) { return p.gap.distance; });
    for (const auto& [gap, entry, exit] : postponed) {
      wave_.run(gap.distance + 2 * (gap.stretch.to - gap.stretch.from));
      fill_from_many(gap, entry, exit);
    }
  }

 private:
  struct Gap {
    EdgeId edge;
    Stretch stretch;
    double distance;  ///< The length of the shortest deleted path that reached the gap.
  };

  /// A gap, and an entry with many windows into the triangle behind the gap.
  struct Postponed {
    Gap gap;
    HalfEdgeId entry;
    HalfEdgeId exit;
  };

  /// Joins gaps that overlap. On an edge with few windows, it joins them all.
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

  void fill(VertexId vertex) {
    stop_point(8);
    const Point point = mesh_.point(vertex);
    const auto limit = [&] { return wave_.label(vertex).distance; };
    const auto relax = [&](const Root& root) { wave_.relax(vertex, root); };
    mesh_.for_each_at(vertex, [&](TriangleId triangle) {
      lookup_.sources_near(triangle, point, limit, relax);
      for (const VertexId other : mesh_.vertices_of(triangle)) {
        relax(wave_.root(other));
      }
      for (const HalfEdgeId exit : mesh_.exits(triangle)) {
        if (exit == kNo<HalfEdgeId> || mesh_[reverse(exit)].ahead != vertex) continue;
        lookup_.windows_near(reverse(exit), point, limit, relax);
      }
    });
  }

  /// Takes the cones that leave a triangle, and enqueues what of them falls in the gap.
  auto filler(const WindowEdge<Metric>& edge, HalfEdgeId exit, Stretch gap) {
    return [this, &edge, exit, gap](HalfEdgeId through, const Root& root, Point left, Point right) {
      if (through != exit) return;
      const Window window = edge.window(exit, root, left, right);
      const Stretch shared{std::max(window.extent.from, gap.from),
                           std::min(window.extent.to, gap.to)};
      if (shared.from <= shared.to) wave_.enqueue(edge, edge.narrowed(window, shared));
    };
  }

  void cross_all(HalfEdgeId entry, auto take) {
    wave_.list(edge_of(entry)).for_each([&](const Window& window) {
      stop_point();
      if (window.half_edge == entry) wave_.cross(window, take);
    });
  }

  /// Fills a gap from everything in the triangle behind the exit.
  void fill(const Gap& gap, HalfEdgeId exit, std::vector<Postponed>& postponed) {
    const WindowEdge<Metric> edge = wave_.edge(gap.edge);
    const auto take = filler(edge, exit, gap.stretch);
    const HalfEdge& behind = mesh_[reverse(exit)];
    for (const HalfEdgeId side : {behind.left_exit, behind.right_exit}) {
      if (side == kNo<HalfEdgeId>) continue;
      const WindowList& list = wave_.list(edge_of(side));
      if (list.size() > policy_.most_listed_windows()) {
        postponed.push_back({gap, reverse(side), exit});
      } else {
        cross_all(reverse(side), take);
      }
    }
    if (mesh_.is_reflex(behind.ahead) && wave_.label(behind.ahead).distance < kInfinity) {
      wave_.send_through(exit, wave_.root(behind.ahead), take);
    }
    for (const Root& source : sources_for(edge, gap.stretch, behind.triangle)) {
      wave_.send_through(exit, source, take);
    }
  }

  /// Those of a triangle's sources that may be nearest somewhere in a gap. A bisector is straight,
  /// so one that beats another anywhere in the gap beats it at an end.
  [[nodiscard]] std::vector<Root> sources_for(const WindowEdge<Metric>& edge, Stretch gap,
                                              TriangleId triangle) const {
    if (!lookup_.has_sources(triangle)) return {};
    const Point middle = edge.ruler().at((gap.from + gap.to) / 2);
    BestRoot<Metric> favourite(mesh_, middle);
    lookup_.sources_near(triangle, middle, favourite.limit(), std::ref(favourite));
    std::vector<Root> sources;
    for (const Point end : {edge.ruler().at(gap.from), edge.ruler().at(gap.to)}) {
      const double length = distance_via<Metric>(favourite.root(), end);
      const double limit = length + edge.margin(length);
      lookup_.sources_near(
          triangle, end, [&] { return limit; },
          [&](const Root& source) {
            if (distance_via<Metric>(source, end) <= limit) sources.push_back(source);
          });
    }
    std::ranges::sort(sources, {}, &Root::source);
    sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
    return sources;
  }

  /// Takes the gap a stretch at a time, each with the window that now holds it, if one does.
  /// Round a smooth shore each of those has most of the entry's windows for rivals, so the search
  /// gives up, and sends them all, once it has met as many as there are.
  void fill_from_many(const Gap& gap, HalfEdgeId entry, HalfEdgeId exit) {
    const WindowEdge<Metric> edge = wave_.edge(gap.edge);
    const auto take = filler(edge, exit, gap.stretch);
    std::vector<Cone> cones;
    std::size_t met = 0;
    double from = gap.stretch.from;
    do {
      if (met > wave_.list(edge_of(entry)).size()) {
        give_up(GiveUp::kRefillSearch);
        return cross_all(entry, take);
      }
      const Window* next = wave_.list(gap.edge).covering(from);
      const Window* holder = next != nullptr && next->extent.from <= from ? next : nullptr;
      double to = gap.stretch.to;
      if (next != nullptr)
        to = std::min(to, holder != nullptr ? next->extent.to : next->extent.from);
      met += append_rivals(edge, {from, to}, holder, entry, cones);
      from = to;
    } while (from < gap.stretch.to);
    for (const Cone& cone : cones) wave_.cross({cone, entry}, take);
  }

  /// Appends the entry's windows that may match the holder somewhere in the stretch, and returns
  /// how many it looked at. The holder beats a root of no greater offset in a convex region. So
  /// such a root, or any with its offset lowered to that, matches at an end if it does anywhere.
  std::size_t append_rivals(const WindowEdge<Metric>& edge, Stretch stretch, const Window* holder,
                            HalfEdgeId entry, std::vector<Cone>& cones) const {
    const std::array ends{edge.ruler().at(stretch.from), edge.ruler().at(stretch.to)};
    std::array limits{kInfinity, -kInfinity};
    double most_offset = kInfinity;
    if (holder != nullptr) {
      most_offset = holder->root.offset;
      // The way round the holder's shadow, where rounding leaves that in doubt.
      const Stretch seen = edge.seen(*holder);
      const double detour = 2 * std::max({0.0, seen.from - stretch.from, stretch.to - seen.to});
      for (const unsigned end : {0U, 1U}) {
        const double length = distance_via<Metric>(holder->root, ends[end]) + detour;
        limits[end] = length + edge.margin(length);
      }
    }
    const auto matches = [&](const Cone& cone, unsigned end) {
      const Anchor lowered{cone.root.point, std::min(cone.root.offset, most_offset)};
      return distance_via<Metric>(lowered, ends[end]) < limits[end];
    };
    std::size_t met = 0;
    for (const unsigned end : {0U, 1U}) {
      lookup_.windows_toward(
          entry, {ends[end], ends[1 - end], most_offset}, [&] { return limits[end]; },
          [&](const Cone& cone) {
            ++met;
            stop_point();
            if (matches(cone, end) && (end == 0 || !matches(cone, 0))) cones.push_back(cone);
          });
    }
    return met;
  }

  const MeasuredMesh<Metric>& mesh_;
  const Policy& policy_;
  Wavefront<Metric, Listener>& wave_;
  const ConeLookup<Metric>& lookup_;
  std::vector<Gap> gaps_;
  std::vector<VertexId> vertices_;
  std::vector<std::pair<EdgeId, Root>> in_line_;
};

}  // namespace nearway
