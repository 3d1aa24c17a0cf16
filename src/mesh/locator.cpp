#include "mesh/locator.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "base/check.h"
#include "base/work.h"
#include "mesh/bring_in.h"
#include "mesh/lockstep.h"
#include "mesh/walk.h"

namespace nearway {
namespace {

// Most walks take one or two steps. The rare long one is cheaper than building the tree.
constexpr int kMaxSteps = 1024;

}  // namespace

Locator::Locator(Partition partition, StartGrid grid)
    : partition_(std::move(partition)),
      homes_(partition_.triangulation.points.size(), kNo<FaceId>),
      grid_(std::move(grid)) {
  for (FaceId face{0}; partition_.is_inside(face); face = FaceId{raw(face) + 1}) {
    for (const NodeId node : partition_.triangulation.faces[face].nodes) homes_[node] = face;
  }
}

std::optional<Location> Locator::locate(Point point) const {
  if (!grid_.box().contains(point)) return std::nullopt;
  FaceId face = find_face(point);
  if (!partition_.is_inside(face)) face = step_inside(face, point);
  if (face == kNo<FaceId>) return std::nullopt;
  return partition_.location(face);
}

void Locator::locate(std::span<const Point> points, std::span<std::optional<Located>> found) const {
  NEARWAY_ASSERT(found.size() == points.size());
  std::array<FaceId, kMostInLockstep> faces{};
  for (std::size_t first = 0; first < points.size(); first += faces.size()) {
    const auto some = points.subspan(first, std::min(faces.size(), points.size() - first));
    for (std::size_t i = 0; i < some.size(); ++i)
      faces[i] = grid_.box().contains(some[i]) ? grid_.face_near(some[i]) : kNo<FaceId>;
    walk_in_lockstep(partition_.triangulation, some, std::span(faces).first(some.size()));
    for (std::size_t i = 0; i < some.size(); ++i) {
      std::optional<Location> location;
      if (partition_.is_inside(faces[i])) {
        location = partition_.location(faces[i]);
      } else if (faces[i] == kNo<FaceId> && grid_.box().contains(some[i])) {
        ++work_done[GiveUp::kLockstepWalk];
        location = locate(some[i]);
      }
      found[first + i] = placed(some[i], location);
    }
  }
}

// A best-first search: faces are taken by the distance of the edge that leads into them, until one
// is inside.
Point Locator::nearest(Point point) const {
  const Triangulation& mesh = partition_.triangulation;
  NEARWAY_ASSERT(partition_.component_count() > 0);
  const Box& box = grid_.box();
  const Point start{std::clamp(point.x, box.min.x, box.max.x),
                    std::clamp(point.y, box.min.y, box.max.y)};
  const auto foot = [&](SideId side) {
    // The box's corners come last, and are too far off to measure from.
    const Point a = mesh.points[std::min(mesh.from(side), mesh.to(side))];
    const Point b = mesh.points[std::max(mesh.from(side), mesh.to(side))];
    return between(a, b, nearest_fraction(point, a, b));
  };
  std::set<std::pair<double, SideId>> ways;
  std::set<FaceId> seen;
  for (FaceId face = find_face(start); !partition_.is_inside(face);) {
    seen.insert(face);
    for (const SideId side : mesh.faces[face].twins) {
      if (side != kNo<SideId> && !seen.contains(face_of(side)))
        ways.emplace(dot(foot(side) - point, foot(side) - point), side);
    }
    const SideId way = ways.extract(ways.begin()).value().second;
    face = face_of(way);
    if (!partition_.is_inside(face)) continue;
    return brought_in(foot(way), mesh.points[mesh.from(way)], mesh.points[mesh.to(way)],
                      [&](Point p) { return locate(p).has_value(); });
  }
  return start;
}

FaceId Locator::find_face(Point point) const {
  Walker walker{grid_.face_near(point), kMaxSteps};
  if (walker.face != kNo<FaceId> && walker.walk(partition_.triangulation, point))
    return walker.face;
  ++work_done[GiveUp::kGridWalk];
  const FaceId face = tree_.get([&] { return IntervalTree(partition_.triangulation); }).find(point);
  NEARWAY_ASSERT(holds(face, point));
  return face;
}

FaceId Locator::step_inside(FaceId face, Point point) const {
  const Triangulation& mesh = partition_.triangulation;
  const auto& [nodes, twins] = mesh.faces[face];
  for (const NodeId node : nodes) {
    if (mesh.points[node] == point) return homes_[node];
  }
  for (std::uint32_t side = 0; side < 3; ++side) {
    if (partition_.is_inside(face_of(twins[side])) &&
        orientation(point, mesh.points[nodes[side]], mesh.points[nodes[next_side(side)]]) == 0) {
      return face_of(twins[side]);
    }
  }
  return kNo<FaceId>;
}

void Locator::check() const {
  const Triangulation& mesh = partition_.triangulation;
  NEARWAY_CHECK(std::ranges::is_sorted(partition_.starts));
  for (FaceId face{0}; raw(face) < mesh.faces.size(); face = FaceId{raw(face) + 1}) {
    const auto [a, b, c] = mesh.faces[face].nodes;
    NEARWAY_CHECK(orientation(mesh.points[a], mesh.points[b], mesh.points[c]) > 0);
    for (std::uint32_t side = 0; side < 3; ++side) {
      const SideId edge = side_id(face, side);
      const SideId twin = mesh.twin(edge);
      if (twin == kNo<SideId>) {
        NEARWAY_CHECK(raw(mesh.from(edge)) >= mesh.plotted().size());
        continue;
      }
      NEARWAY_CHECK(mesh.twin(twin) == edge && mesh.to(twin) == mesh.from(edge));
      if (!partition_.is_inside(face) || !partition_.is_inside(face_of(twin))) continue;
      NEARWAY_CHECK(partition_.location(face).component ==
                    partition_.location(face_of(twin)).component);
    }
  }
  for (NodeId node{0}; raw(node) < homes_.size(); node = NodeId{raw(node) + 1}) {
    if (homes_[node] == kNo<FaceId>) continue;
    NEARWAY_CHECK(holds(homes_[node], mesh.points[node]));
    NEARWAY_CHECK(holds(find_face(mesh.points[node]), mesh.points[node]));
  }
}

}  // namespace nearway
