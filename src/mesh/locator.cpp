#include "mesh/locator.h"

#include <algorithm>
#include <utility>

#include "mesh/walk.h"

namespace nearway {
namespace {

// Most walks take one or two steps. The rare long one is cheaper than building the tree.
constexpr int kMaxSteps = 1024;

}  // namespace

Locator::Locator(Partition partition)
    : partition_(std::move(partition)),
      homes_(partition_.triangulation.points.size(), kNo<FaceId>),
      grid_(partition_.triangulation) {
  for (FaceId face{0}; partition_.is_inside(face); face = FaceId{raw(face) + 1}) {
    for (const NodeId node : partition_.triangulation.faces[face].nodes) homes_[node] = face;
  }
}

std::optional<Location> Locator::locate(Point point) const {
  if (!grid_.box().contains(point)) return std::nullopt;
  FaceId face = find_face(point);
  if (!partition_.is_inside(face)) face = step_inside(face, point);
  if (face == kNo<FaceId>) return std::nullopt;
  const auto start = std::ranges::upper_bound(partition_.starts, face) - 1;
  return Location{static_cast<ComponentId>(start - partition_.starts.begin()),
                  TriangleId{raw(face) - raw(*start)}};
}

FaceId Locator::find_face(Point point) const {
  Walker walker{grid_.face_near(point), kMaxSteps};
  if (walker.face != kNo<FaceId> && walker.walk(partition_.triangulation, point))
    return walker.face;
  std::call_once(tree_built_, [this] { tree_.emplace(partition_.triangulation); });
  return tree_->find(point);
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

}  // namespace nearway
