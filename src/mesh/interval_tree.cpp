#include "mesh/interval_tree.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/stop.h"
#include "geometry/predicates.h"

namespace nearway {
namespace {

struct Segment {
  Point left;
  Point right;

  /// 1 above, -1 below. Measured from the point, since an end may be a far corner of the box.
  [[nodiscard]] int side(Point p) const { return orientation(p, left, right); }
};

/// Where an upright line just right of some x enters and leaves a face.
struct Section {
  Segment floor;
  Segment ceiling;
};

inline std::optional<Section> section(const Triangulation& mesh, FaceId face, double x) {
  const auto& nodes = mesh.faces[face].nodes;
  const auto corner = [&](std::uint32_t i) { return mesh.points[nodes[i]]; };
  // A bit for each corner on the left, then for each side that ends there: no branch to mispredict.
  std::uint32_t starts = 0;
  for (std::uint32_t i = 0; i < 3; ++i) starts |= static_cast<std::uint32_t>(corner(i).x <= x) << i;
  const std::uint32_t ends = starts >> 1 | (starts & 1) << 2;
  if (starts == ends) return std::nullopt;
  const std::uint32_t rightward = std::countr_zero(starts & ~ends);
  const std::uint32_t leftward = std::countr_zero(ends & ~starts);
  return Section{{corner(rightward), corner(next_side(rightward))},
                 {corner(next_side(leftward)), corner(leftward)}};
}

/// For two edges over a common range of x: 1 if `later`, which starts no farther left, is above.
int compare_heights(const Segment& later, const Segment& earlier) {
  return earlier.side(later.left == earlier.left ? later.right : later.left);
}

bool is_below(const Segment& a, const Segment& b) {
  return a.left.x < b.left.x ? compare_heights(b, a) > 0 : compare_heights(a, b) < 0;
}

/// Some consecutive faces of a branch.
struct Run {
  std::uint32_t first;
  std::uint32_t end;

  [[nodiscard]] bool is_single() const { return end - first == 1; }
  [[nodiscard]] std::uint32_t middle() const { return first + (end - first) / 2; }
};

}  // namespace

struct IntervalTree::Extent {
  FaceId face;
  double left;
  double right;
};

IntervalTree::IntervalTree(const Triangulation& mesh) : mesh_(mesh) {
  std::vector<Extent> extents;
  extents.reserve(mesh.faces.size());
  for (std::uint32_t face = 0; face < mesh.faces.size(); ++face) {
    const auto [a, b, c] = mesh.faces[FaceId{face}].nodes;
    const auto [left, right] = std::minmax({mesh.points[a].x, mesh.points[b].x, mesh.points[c].x});
    extents.push_back({FaceId{face}, left, right});
  }
  faces_.reserve(extents.size());
  for (std::vector<FaceId>& farthest : farthest_) farthest.resize(extents.size());
  add_branch(extents);
  branches_.shrink_to_fit();
}

// Neither side gets more than half of the faces, so the recursion is at most 30 deep.
std::uint32_t IntervalTree::add_branch(std::span<Extent> extents) {
  if (extents.empty()) return 0;  // No search goes where there is no face.
  stop_point(extents.size());
  const auto median = extents.begin() + std::ssize(extents) / 2;
  std::ranges::nth_element(extents, median, {}, &Extent::left);
  const double x = median->left;
  const auto stabbed =
      std::partition(extents.begin(), median, [&](const Extent& e) { return e.right <= x; });
  const auto right =
      std::partition(median, extents.end(), [&](const Extent& e) { return e.left <= x; });

  const auto index = static_cast<std::uint32_t>(branches_.size());
  branches_.push_back({x,
                       static_cast<std::uint32_t>(faces_.size()),
                       static_cast<std::uint32_t>(right - stabbed),
                       {}});
  add_faces({stabbed, right}, x);
  const std::array children{add_branch({extents.begin(), stabbed}),
                            add_branch({right, extents.end()})};
  branches_[index].children = children;
  return index;
}

void IntervalTree::add_faces(std::span<Extent> stabbed, double x) {
  std::vector<std::pair<Segment, const Extent*>> floors;
  floors.reserve(stabbed.size());
  for (const Extent& e : stabbed) floors.emplace_back(section(mesh_, e.face, x)->floor, &e);
  std::ranges::sort(floors,
                    [](const auto& a, const auto& b) { return is_below(a.first, b.first); });
  const auto first = static_cast<std::uint32_t>(faces_.size());
  for (const auto& [floor, extent] : floors) faces_.push_back(extent->face);

  const auto record = [&](const auto& self, Run run) -> std::array<const Extent*, 2> {
    if (run.is_single())
      return {floors[run.first - first].second, floors[run.first - first].second};
    const auto lower = self(self, {run.first, run.middle()});
    const auto upper = self(self, {run.middle(), run.end});
    const Extent* left = lower[0]->left <= upper[0]->left ? lower[0] : upper[0];
    const Extent* right = lower[1]->right >= upper[1]->right ? lower[1] : upper[1];
    farthest_[0][run.middle()] = left->face;
    farthest_[1][run.middle()] = right->face;
    return {left, right};
  };
  record(record, {first, static_cast<std::uint32_t>(faces_.size())});
}

FaceId IntervalTree::find(Point point) const {
  const Branch* branch = branches_.data();
  while (true) {
    if (const std::optional<FaceId> face = search(*branch, point)) return *face;
    branch = &branches_[branch->children[point.x < branch->x ? 0 : 1]];
  }
}

// Faces that stop short of the point say nothing about it, which defeats a plain binary search.
// So each run is judged by its farthest face. If that stops short, all do. Of the other runs, only
// the last that passes below the point and the first that passes above can hold it.
std::optional<FaceId> IntervalTree::search(const Branch& branch, Point point) const {
  const std::vector<FaceId>& farthest = farthest_[point.x < branch.x ? 0 : 1];
  std::array<Run, 4> runs{{{branch.first, branch.first + branch.count}}};
  for (std::size_t count = 1; count > 0;) {
    std::optional<Run> below;
    std::optional<Run> above;
    for (const Run run : std::span(runs).first(count)) {
      const FaceId face = run.is_single() ? faces_[run.first] : farthest[run.middle()];
      const std::optional<Section> cut = section(mesh_, face, point.x);
      if (!cut) continue;
      if (cut->floor.side(point) < 0) {
        above = run;
        break;
      }
      if (cut->ceiling.side(point) <= 0) return face;
      below = run;
    }
    count = 0;
    for (const std::optional<Run>& run : {below, above}) {
      if (!run || run->is_single()) continue;
      runs[count++] = {run->first, run->middle()};
      runs[count++] = {run->middle(), run->end};
    }
  }
  return std::nullopt;
}

}  // namespace nearway
