#include "mesh/start_grid.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

#include "base/stop.h"

namespace nearway {
namespace {

constexpr std::size_t kMaxNodesInCell = 8;
// The walker earns steps at each cell, and saves them for the odd fan of slivers.
constexpr int kStepsPerCell = 96;
constexpr int kMaxSavedSteps = 8192;

}  // namespace

StartGrid::StartGrid(const Triangulation& mesh) {
  const std::span<const Point> points = mesh.plotted();
  for (const Point p : points) box_.add(p);
  const auto scale = [](double width) {
    return std::min(((1U << kSpotBits) - 1) / width, std::numeric_limits<double>::max());
  };
  scale_ = {scale(box_.max.x - box_.min.x), scale(box_.max.y - box_.min.y)};
  top_bits_ = static_cast<int>(std::bit_width(points.size())) / 2;  // About a cell for each node.

  std::vector<Spot> nodes;
  nodes.reserve(points.size());
  for (const Point p : points) nodes.push_back(spot_of(p));
  Walker walker{FaceId{0}, kMaxSavedSteps};
  add_grid(mesh, nodes, {0, 0}, kSpotBits - top_bits_, top_bits_, walker);
  cells_.shrink_to_fit();
}

std::uint32_t StartGrid::add_grid(const Triangulation& mesh, std::span<const Spot> nodes,
                                  Spot corner, int shift, int bits, Walker& walker) {
  const std::uint32_t side = 1U << bits;
  const std::uint32_t count = side * side;
  const auto first = static_cast<std::uint32_t>(cells_.size());
  cells_.resize(first + count);
  stop_point(nodes.size());

  std::vector<std::uint32_t> starts(count + 1);
  for (const Spot node : nodes) ++starts[cell_of(node, shift, bits)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Spot> sorted(nodes.size());
  for (const Spot node : nodes) sorted[--starts[cell_of(node, shift, bits)]] = node;

  for (std::uint32_t i = 0; i < count; ++i) {
    stop_point();
    // Rows alternate in direction, so that the walker is always in a cell nearby.
    const std::uint32_t row = i >> bits;
    const std::uint32_t cell = row % 2 == 0 ? i : i ^ (side - 1);
    const Spot low{corner.x + ((cell & (side - 1)) << shift), corner.y + (row << shift)};
    const auto held = std::span(sorted).subspan(starts[cell], starts[cell + 1] - starts[cell]);
    std::uint32_t content = raw(kNo<FaceId>);
    if (held.size() > kMaxNodesInCell && shift >= kInnerBits) {
      content = add_grid(mesh, held, low, shift - kInnerBits, kInnerBits, walker);
    } else {
      const double half = (1U << shift) / 2.0;
      const Point centre{std::min(box_.min.x + (low.x + half) / scale_.x, box_.max.x),
                         std::min(box_.min.y + (low.y + half) / scale_.y, box_.max.y)};
      walker.steps_left = std::min(walker.steps_left + kStepsPerCell, kMaxSavedSteps);
      if (walker.walk(mesh, centre)) content = kFace + raw(walker.face);
    }
    cells_[first + cell] = content;
  }
  return first;
}

}  // namespace nearway
