// The cones of one search, packed, and filed by the triangles that they crossed.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/lazy.h"
#include "holes/cone_search/search_state.h"
#include "holes/core/static_cone_tree.h"
#include "holes/static_map/cone_table.h"

namespace nearway {

/// Covers a range of the triangles' ranks, such as a pocket's. It grows in `List`s.
template <class Metric, template <class...> class List>
class ConeLog {
 public:
  ConeLog(const SearchSpace<Metric>& space, std::uint32_t first_rank, std::size_t ranks)
      : mesh_(&space.mesh),
        most_scanned_(space.policy.most_scanned_cones()),
        most_tabled_(space.policy.most_tabled_cones()),
        first_rank_(first_rank),
        starts_(ranks + 2) {}

  /// `root` is the position of the cone's root among those that `close` will be given.
  void add(TriangleId triangle, const ConeView<Metric>& cone, std::uint32_t root) {
    // A cone that has only gone on into another triangle is packed once.
    if (cones_.empty() || cones_.back().root != root ||
        last_sides_ != std::array{cone.left, cone.right}) {
      cones_.push_back(cone.is_all_round() ? PackedCone{root, kAllRound, kAllRound}
                                           : PackedCone{root, name(cone.left, triangle),
                                                        name(cone.right, triangle)});
      last_sides_ = {cone.left, cone.right};
    }
    unfiled_.emplace_back(slot_of(triangle), cones_.size() - 1);
    ++starts_[unfiled_.back().first + 2];
  }

  /// Files the cones, once the search has ended.
  void close(std::vector<EmbeddedRoot<Metric>> roots) {
    roots_ = std::move(roots);
    for (std::uint32_t slot = 0; slot + 2 < starts_.size(); ++slot) {
      if (starts_[slot + 2] > most_tabled_) {
        trees_.try_emplace(slot);
      } else if (starts_[slot + 2] > most_scanned_) {
        tables_.try_emplace(slot);
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    filed_.resize(unfiled_.size());
    for (const auto& [slot, cone] : std::exchange(unfiled_, {})) filed_[starts_[slot + 1]++] = cone;
  }

  [[nodiscard]] std::size_t count(TriangleId triangle) const {
    return in(slot_of(triangle)).size();
  }

  /// Calls `visit(cone)` for each cone that crossed the triangle.
  void for_each(TriangleId triangle, auto visit) const {
    for (const std::uint32_t cone : in(slot_of(triangle))) visit(unpack(cone));
  }

  /// The same, at least for the cones that hold a point by a path no longer than `limit()`. The
  /// limit may shrink meanwhile.
  void for_each_near(TriangleId triangle, Point point, auto limit, auto visit) const {
    const std::uint32_t slot = slot_of(triangle);
    if (in(slot).size() > most_tabled_) return tree_of(triangle).near({point}, limit, visit);
    if (in(slot).size() <= most_scanned_) return for_each(triangle, visit);
    const auto unpacked = [&](std::uint32_t cone) { return unpack(cone); };
    tables_.at(slot)
        .get([&] { return ConeTable<Metric>(*mesh_, triangle, in(slot), unpacked); })
        .for_each_near(Metric::embed(point), limit,
                       [&](std::uint32_t cone) { visit(unpacked(cone)); });
  }

 private:
  static constexpr std::uint32_t kAllRound = ~std::uint32_t{0};

  /// A side is given by the *name* of its point: a vertex's id, or beyond those, one of `points_`.
  struct PackedCone {
    std::uint32_t root;
    std::uint32_t left;
    std::uint32_t right;
  };

  [[nodiscard]] std::uint32_t slot_of(TriangleId triangle) const {
    NEARWAY_ASSERT(mesh_->pocket(triangle).rank - first_rank_ + 2 < starts_.size());
    return mesh_->pocket(triangle).rank - first_rank_;
  }
  [[nodiscard]] std::span<const std::uint32_t> in(std::uint32_t slot) const {
    return {filed_.data() + starts_[slot], filed_.data() + starts_[slot + 1]};
  }
  [[nodiscard, gnu::always_inline]] ConeView<Metric> unpack(std::uint32_t cone) const {
    const auto [root, left, right] = cones_[cone];
    if (left == kAllRound) return ConeView<Metric>::all_round(roots_[root]);
    return {roots_[root], point(left), point(right)};
  }

  [[nodiscard]] const StaticConeTree<Metric>& tree_of(TriangleId triangle) const {
    return trees_.at(slot_of(triangle)).get([&] {
      std::vector<Cone> cones;
      cones.reserve(count(triangle));
      for_each(triangle, [&](const auto& cone) {
        cones.push_back({cone.root, cone.left, cone.right});
      });
      return StaticConeTree<Metric>(std::move(cones), mesh_->largest_coordinate());
    });
  }

  [[nodiscard, gnu::always_inline]] Point point(std::uint32_t name) const {
    return name < mesh_->vertices() ? mesh_->point(VertexId{name})
                                    : points_[name - mesh_->vertices()];
  }

  /// Nearly every side is through a vertex of the triangle, or is one of the last cone's.
  std::uint32_t name(Point side, TriangleId triangle) {
    if (!cones_.empty() && cones_.back().left != kAllRound) {
      if (side == last_sides_[0]) return cones_.back().left;
      if (side == last_sides_[1]) return cones_.back().right;
    }
    for (const VertexId vertex : mesh_->vertices_of(triangle)) {
      if (mesh_->point(vertex) == side) return raw(vertex);
    }
    points_.push_back(side);
    return mesh_->vertices() + points_.size() - 1;
  }

  const MeasuredMesh<Metric>* mesh_;
  std::size_t most_scanned_;
  std::size_t most_tabled_;
  std::uint32_t first_rank_;
  std::vector<EmbeddedRoot<Metric>> roots_;
  std::vector<Point> points_;
  List<PackedCone> cones_;
  std::array<Point, 2> last_sides_{};
  List<std::pair<std::uint32_t, std::uint32_t>> unfiled_;  ///< Triangles' slots, with cones.
  std::vector<std::uint32_t> starts_;  ///< Where each slot's cones begin in `filed_`.
  std::vector<std::uint32_t> filed_;
  std::unordered_map<std::uint32_t, Lazy<ConeTable<Metric>>> tables_;
  std::unordered_map<std::uint32_t, Lazy<StaticConeTree<Metric>>> trees_;
};

}  // namespace nearway
