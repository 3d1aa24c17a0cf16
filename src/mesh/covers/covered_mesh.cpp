#include "mesh/covers/covered_mesh.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "base/check.h"
#include "base/stop.h"
#include "mesh/covers/editor.h"

namespace nearway {
namespace {

/// The edges under one cover. More make fewer levels, but a ray crosses more at each. 8 to 24.
constexpr std::size_t kLongestRun = 12;
constexpr std::size_t kShortestRun = 4;
/// The cosine of the sharpest turn on a *smooth* shore, which is 14°. 5° to 20°.
constexpr double kSmoothTurn = 0.97;
/// The tangent of the sharpest turn on a *straight* shore. Below about this, the paths along the
/// shore from all its corners tie.
constexpr double kStraightTurn = 0x1p-14;

/// Vertices in a row, with open water on their left. At first they are a ring's.
using Front = std::vector<VertexId>;

class Coverer {
 public:
  Coverer(const Component& component, bool covers_all)
      : component_(component), covers_all_(covers_all) {}

  /// None if nothing needs a cover.
  std::optional<MeshEditor> run() && {
    if (!covers_all_ && !is_smooth_enough()) return std::nullopt;
    std::vector<Front> fronts;
    Front ring;
    for (std::uint32_t first = 0; const std::size_t end : component_.ring_ends) {
      ring.clear();
      for (std::uint32_t id = first; id < end; ++id) ring.push_back(VertexId{id});
      ring.push_back(VertexId{std::exchange(first, end)});
      cover(with_slivers_closed(ring), fronts);
    }
    while (!fronts.empty()) {
      editor_->settle();
      for (const Front& front : std::exchange(fronts, {})) cover(front, fronts);
    }
    if (editor_) editor_->settle();
    return std::move(editor_);
  }

 private:
  /// The vector between two vertices, in coordinates that are about true to scale.
  [[nodiscard]] Vector3 between(VertexId from, VertexId to) const {
    const Component& mesh = editor_ ? editor_->mesh() : component_;
    const Point a = mesh.points[from];
    const Point b = mesh.points[to];
    return mesh.is_global ? Octahedron::ray(b) - Octahedron::ray(a) : Vector3{b.x - a.x, b.y - a.y};
  }

  [[nodiscard]] bool is_smooth(VertexId a, VertexId b, VertexId c) const {
    const Vector3 before = between(a, b);
    const Vector3 after = between(b, c);
    return dot(before, after) >= kSmoothTurn * norm(before) * norm(after);
  }

  /// A second mesh slows all searches a little. It pays only if the pairs of vertices that share a
  /// smooth stretch outnumber the vertices, so many times over. 2 to 8.
  [[nodiscard]] bool is_smooth_enough() const {
    constexpr std::size_t kPairsPerVertex = 4;
    std::size_t pairs = 0;
    for (std::uint32_t first = 0; const std::size_t end : component_.ring_ends) {
      stop_point(end - first);
      for (std::uint32_t id = std::exchange(first, end) + 2, stretch = 0; id < end; ++id) {
        stretch = is_smooth(VertexId{id - 2}, VertexId{id - 1}, VertexId{id}) ? stretch + 1 : 0;
        pairs += stretch;
      }
    }
    return pairs > kPairsPerVertex * component_.points.size();
  }

  /// On the globe too, a great circle is a straight line within each octant.
  [[nodiscard]] bool is_straight(VertexId a, VertexId b, VertexId c) const {
    const Point before = component_.points[b] - component_.points[a];
    const Point after = component_.points[c] - component_.points[b];
    return std::abs(cross(before, after)) < kStraightTurn * dot(before, after);
  }

  /// A straight shore with many vertices is a saw, since they are rounded. Chords along its convex
  /// hull leave nearly all its corners in pockets. This is Graham's scan.
  Front with_slivers_closed(std::span<const VertexId> ring) {
    Front front;
    std::size_t straight_turns = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      straight_turns =
          i >= 2 && is_straight(ring[i - 2], ring[i - 1], ring[i]) ? straight_turns + 1 : 0;
      while ((covers_all_ || straight_turns > kShortestRun) && front.size() >= 2 &&
             closes(front.end()[-2], front.back(), ring[i]))
        front.pop_back();
      front.push_back(ring[i]);
    }
    return front;
  }

  /// Joins the ends of two edges, if they make a sliver of a bay.
  bool closes(VertexId a, VertexId b, VertexId c) {
    if (!is_straight(a, b, c) ||
        component_.turn(component_.points[a], component_.points[b], component_.points[c]) <= 0)
      return false;
    stop_point(8);
    return editor().join(a, c);
  }

  MeshEditor& editor() { return editor_ ? *editor_ : editor_.emplace(component_); }

  /// As much of the start of a front as is smooth, and fits under one cover.
  [[nodiscard]] std::span<const VertexId> smooth_run(std::span<const VertexId> front) const {
    std::size_t size = 2;
    for (; size <= kLongestRun && size < front.size(); ++size) {
      if (!covers_all_ && !is_smooth(front[size - 2], front[size - 1], front[size])) break;
    }
    return front.first(size);
  }

  /// Whether a cover would spare any long edges, which it does not in a narrow channel.
  bool needs_cover(std::span<const VertexId> run) {
    // So that a cover lies wholly under another, or not at all.
    if (raw(std::max(run.front(), run.back())) >= component_.points.size()) return false;
    const LinkedMesh& mesh = editor().mesh();
    const double chord = norm(between(run.front(), run.back()));
    const auto has_long_edge = [&](VertexId vertex) {
      return mesh
          .find_at(vertex,
                   [&](TriangleSide side) {
                     return mesh.beyond(side) != kNo<TriangleId> &&
                            2 * norm(between(vertex, mesh.to(side))) > chord;
                   })
          .has_value();
    };
    return covers_all_ || std::count_if(run.begin() + 1, run.end() - 1, has_long_edge) >= 2;
  }

  /// Covers the smooth runs of a front, and adds the fronts that the covers make.
  void cover(std::span<const VertexId> front, std::vector<Front>& next) {
    Front outer;
    std::size_t covered = 0;  // The position in `front` at which `outer` ends.
    for (std::size_t at = 0; at + kShortestRun < front.size();) {
      stop_point(8);
      std::span<const VertexId> run = smooth_run(front.subspan(at));
      std::optional<VertexId> apex;
      while (run.size() > kShortestRun && !(needs_cover(run) && (apex = cover_run(run))))
        run = run.first(run.size() - 1);
      if (!apex) {
        ++at;
        continue;
      }
      if (!outer.empty() && at > covered + kLongestRun) next.push_back(std::exchange(outer, {}));
      const std::size_t gap = outer.empty() ? at : covered + 1;
      outer.insert(outer.end(), front.begin() + gap, front.begin() + at + 1);
      if (*apex != kNo<VertexId>) outer.push_back(*apex);
      outer.push_back(run.back());
      covered = at += run.size() - 1;
    }
    if (!outer.empty()) next.push_back(std::move(outer));
  }

  /// Returns the cover's new vertex, which is `kNo` for a chord, or none if no cover fits.
  std::optional<VertexId> cover_run(std::span<const VertexId> run) {
    // A cover's edges rise this much more steeply than the run does from its ends.
    constexpr double kRoom = 1.25;
    constexpr double kLeastSlope = 0x1p-20;
    constexpr double kSteepest = 0.5;

    const LinkedMesh& mesh = editor_->mesh();
    const FlatSheet sheet(mesh, mesh.homes[run[1]]);
    if (!std::ranges::all_of(run, [&](VertexId id) { return sheet.has(mesh.points[id]); }))
      return std::nullopt;
    const Point start = sheet.flat(mesh.points[run.front()]);
    const Point chord = sheet.flat(mesh.points[run.back()]) - start;
    if (chord == Point{}) return std::nullopt;
    double from_start = -kLeastSlope;
    double from_end = -kLeastSlope;
    for (const VertexId vertex : run.subspan(1, run.size() - 2)) {
      const Point to = sheet.flat(mesh.points[vertex]) - start;
      const double along = dot(chord, to);
      if (!(along > 0 && along < dot(chord, chord))) return std::nullopt;
      from_start = std::max(from_start, cross(chord, to) / along);
      from_end = std::max(from_end, cross(chord, to) / (dot(chord, chord) - along));
    }
    const double steepest = std::max(from_start, from_end);
    if (steepest > kSteepest) return std::nullopt;
    if (steepest == -kLeastSlope)
      return editor_->join(run.front(), run.back()) ? std::optional(kNo<VertexId>) : std::nullopt;

    from_start = kRoom * std::max(from_start, 0.0) + kLeastSlope;
    from_end = kRoom * std::max(from_end, 0.0) + kLeastSlope;
    const std::optional<Point> apex =
        sheet.lifted(start + from_end / (from_start + from_end) *
                                 (chord + from_start * Point{-chord.y, chord.x}));
    return apex ? editor_->join_by(run.front(), *apex, run.back()) : std::nullopt;
  }

  const Component& component_;
  bool covers_all_;
  std::optional<MeshEditor> editor_;  ///< None until the first run is tried.
};

}  // namespace

std::unique_ptr<const CoveredMesh> CoveredMesh::of(const Component& component, bool covers_all) {
  std::optional<MeshEditor> editor = Coverer(component, covers_all).run();
  if (!editor || !editor->has_changed()) return nullptr;
  IdVector<TriangleId, VertexId> starts(component.triangles.size(), kNo<VertexId>);
  for (TriangleId id{0}; raw(id) < starts.size(); id = TriangleId{raw(id) + 1}) {
    if (!editor->has_changed(id)) continue;
    starts[id] = std::ranges::min(component.triangles[id].vertices, {},
                                  [&](VertexId vertex) { return editor->degree(vertex); });
  }
  return std::make_unique<const CoveredMesh>(std::move(*editor).finish(), std::move(starts));
}

// The first triangle is convex, so the way from its vertex meets no wall.
Place CoveredMesh::placed(Place place) const {
  for (VertexId from = starts_[place.triangle]; from != kNo<VertexId>;) {
    const Trace end = trace(mesh_, from, place.point, [](VertexId, VertexId) { return true; });
    if (end.triangle == kNo<TriangleId> && end.vertex == kNo<VertexId>)
      NEARWAY_FAULT("a place is in a mesh, but not in that mesh with covers");
    place.triangle = end.triangle;
    from = end.vertex;
  }
  return place;
}

}  // namespace nearway
