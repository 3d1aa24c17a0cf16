// The beams of one search outward, filed by the triangles that they crossed.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/lazy.h"
#include "holes/outward/beam_table.h"
#include "holes/outward/frontier.h"

namespace nearway {

/// It covers a range of the triangles' ranks, such as a pocket's. It grows in `List`s: deques
/// need no second copy for that, and vectors start much sooner.
template <class Metric, template <class...> class List>
class BeamLog {
 public:
  BeamLog(const Terrain<Metric>& terrain, std::uint32_t first_rank, std::size_t ranks)
      : terrain_(&terrain), first_rank_(first_rank), starts_(ranks + 2) {}

  void add(TriangleId triangle, const Beam<Metric>& beam, const Frontier<Metric>& known) {
    const auto lamp = static_cast<std::uint32_t>(&beam.from - known.lamps.data());
    if (!continues(beam, lamp)) {
      cones_.push_back(beam.is_whole
                           ? Cone{lamp, kWhole, kWhole}
                           : Cone{lamp, name(beam.left, triangle), name(beam.right, triangle)});
      last_sides_ = {beam.left, beam.right};
    }
    unfiled_.emplace_back(slot_of(triangle), cones_.size() - 1);
    ++starts_[unfiled_.back().first + 2];
  }

  /// Once, when the search has ended.
  void close(std::vector<Lamp<Metric>> lamps) {
    lamps_ = std::move(lamps);
    for (std::uint32_t slot = 0; slot + 2 < starts_.size(); ++slot) {
      if (starts_[slot + 2] > kFew) tables_.try_emplace(slot);
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    filed_.resize(unfiled_.size());
    for (const auto& [slot, cone] : std::exchange(unfiled_, {})) filed_[starts_[slot + 1]++] = cone;
  }

  [[nodiscard]] std::size_t count(TriangleId triangle) const {
    return in(slot_of(triangle)).size();
  }

  /// Calls `visit(beam)`.
  template <class Visit>
  void for_each(TriangleId triangle, Visit visit) const {
    for (const std::uint32_t cone : in(slot_of(triangle))) visit(beam(cones_[cone]));
  }

  /// The same, at least for those that shine on a point by a path no longer than `limit()`. That
  /// may shrink meanwhile.
  template <class Limit, class Visit>
  void for_each_near(TriangleId triangle, const typename Metric::Vector& point, Limit limit,
                     Visit visit) const {
    const std::uint32_t slot = slot_of(triangle);
    const std::span<const std::uint32_t> cones = in(slot);
    const auto beam_of = [&](std::uint32_t cone) { return beam(cones_[cone]); };
    if (cones.size() > kFew) {
      return tables_.at(slot)
          .get([&] { return BeamTable<Metric>(*terrain_, triangle, cones, beam_of); })
          .for_each_near(point, limit, [&](std::uint32_t cone) { visit(beam_of(cone)); });
    }
    for (const std::uint32_t id : cones) {
      const Cone& cone = cones_[id];
      const Lamp<Metric>& lamp = lamps_[cone.lamp];
      const double least = lamp.offset + std::sqrt(squared_chord(lamp.embedded, point));
      if (least - terrain_->margin(least) <= limit()) visit(beam(cone));
    }
  }

 private:
  static constexpr std::size_t kFew = 32;

  static constexpr std::uint32_t kWhole = ~std::uint32_t{0};

  /// Its sides go through vertices, or else through points whose numbers follow those.
  struct Cone {
    std::uint32_t lamp;
    std::uint32_t left;
    std::uint32_t right;
  };

  [[nodiscard]] std::uint32_t slot_of(TriangleId triangle) const {
    return terrain_->mesh().pocket(triangle).rank - first_rank_;
  }
  [[nodiscard]] std::span<const std::uint32_t> in(std::uint32_t slot) const {
    return {filed_.data() + starts_[slot], filed_.data() + starts_[slot + 1]};
  }
  [[nodiscard, gnu::always_inline]] Beam<Metric> beam(const Cone& cone) const {
    const auto [lamp, left, right] = cone;
    if (left == kWhole) return {lamps_[lamp], {}, {}, true, terrain_->margin(0)};
    return {lamps_[lamp], point(left), point(right), false, terrain_->margin(0)};
  }

  [[nodiscard]] bool continues(const Beam<Metric>& next, std::uint32_t lamp) const {
    if (cones_.empty()) return false;
    const Cone& last = cones_.back();
    return last.lamp == lamp && (last.left == kWhole) == next.is_whole &&
           (next.is_whole || last_sides_ == std::array{next.left, next.right});
  }

  [[nodiscard, gnu::always_inline]] Point point(std::uint32_t name) const {
    return name < terrain_->vertices() ? terrain_->mesh().point(VertexId{name})
                                       : points_[name - terrain_->vertices()];
  }

  /// Nearly every side is through a vertex of the triangle, or one that was named not long ago.
  std::uint32_t name(Point side, TriangleId triangle) {
    thread_local std::array<std::uint32_t, 4096> recent{};
    const std::uint64_t bits =
        std::bit_cast<std::uint64_t>(side.x) + 3 * std::bit_cast<std::uint64_t>(side.y);
    std::uint32_t& name = recent[bits * 0x9e3779b97f4a7c15 >> 52];
    if (name < terrain_->vertices() + points_.size() && point(name) == side) return name;
    for (const VertexId vertex : terrain_->mesh().component().triangles[triangle].vertices) {
      if (terrain_->mesh().point(vertex) == side) return name = raw(vertex);
    }
    points_.push_back(side);
    return name = terrain_->vertices() + points_.size() - 1;
  }

  const Terrain<Metric>* terrain_;
  std::uint32_t first_rank_;
  std::vector<Lamp<Metric>> lamps_;
  std::vector<Point> points_;
  List<Cone> cones_;
  std::array<Point, 2> last_sides_{};
  List<std::pair<std::uint32_t, std::uint32_t>> unfiled_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> filed_;
  std::unordered_map<std::uint32_t, Lazy<BeamTable<Metric>>> tables_;
};

}  // namespace nearway
