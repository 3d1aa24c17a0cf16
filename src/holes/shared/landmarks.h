// Exact distances from a few far-apart hubs to the other vertices of the core. By the triangle
// inequality they bound every other distance (Goldberg and Harrelson), and they know of the coasts
// in the way.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "holes/shared/tangents.h"

namespace nearway {

template <class Metric>
class Landmarks {
 public:
  static constexpr std::size_t kCount = 16;

  /// Of one point from each landmark, as fractions of the longest that there could be.
  struct alignas(64) Distances : std::array<float, kCount> {};

  /// About how many steps of a search it takes to build them.
  static std::size_t price(const Terrain<Metric>& terrain) {
    return 4 * kCount * terrain.mesh().edges();
  }

  /// Each is the hub farthest from those before it.
  explicit Landmarks(const Tangents<Metric>& tangents)
      : rows_(tangents.terrain().vertices(), kNo<HubId>) {
    const std::vector<VertexId> core = number_core(tangents);
    table_.resize(core.size());
    std::vector<double> nearest(tangents.hubs(), kInfinity);
    const auto farthest = [&] {
      return static_cast<HubId>(std::ranges::max_element(nearest) - nearest.begin());
    };
    const auto spread = [&](HubId from, bool is_first) -> const Frontier<Metric>& {
      Core goal;
      const auto& known = search_outward(tangents.terrain(), tangents.place(from), goal);
      for (std::size_t hub = 0; hub < nearest.size(); ++hub)
        nearest[hub] = std::min(known.distance(core[hub]), is_first ? kInfinity : nearest[hub]);
      return known;
    };
    spread(HubId{0}, true);
    unit_ = 2 * nearest[raw(farthest())];
    for (std::size_t i = 0; i < kCount; ++i) {
      const HubId landmark = farthest();
      vertices_[i] = tangents.vertex(landmark);
      const Frontier<Metric>& known = spread(landmark, i == 0);
      for (std::uint32_t row = 0; row < core.size(); ++row)
        table_[HubId{row}][i] = static_cast<float>(known.distance(core[row]) / unit_);
    }
  }

  /// Of a place, straight after the search that found its ramps.
  [[nodiscard]] Distances distances(std::span<const Ramp> ramps) const {
    Distances distances;
    for (std::size_t i = 0; i < kCount; ++i)
      distances[i] =
          static_cast<float>(Frontier<Metric>::of_this_thread().distance(vertices_[i]) / unit_);
    for (const Ramp& ramp : ramps) {
      const auto length = static_cast<float>(ramp.length / unit_);
      for (std::size_t i = 0; i < kCount; ++i)
        distances[i] = std::min(distances[i], table_[ramp.hub][i] + length);
    }
    return distances;
  }

  /// The place is no nearer to the hub than this.
  [[nodiscard]] double least(HubId hub, const Distances& place) const {
    Distances gaps;
    for (std::size_t i = 0; i < kCount; ++i) gaps[i] = std::abs(place[i] - table_[hub][i]);
    return widest(gaps);
  }

  /// What is known of a place's distances from the landmarks, where its ramps would cost too much.
  struct Bounds {
    Distances least{};
    Distances most{};

    Bounds() { most.fill(std::numeric_limits<float>::infinity()); }
  };

  /// By a path of that length from the place to a vertex of the core.
  void narrow(Bounds& place, VertexId vertex, double length) const {
    const Distances& known = table_[rows_[vertex]];
    const auto slack = static_cast<float>(length / unit_ * (1 + kRounding) + kRounding);
    for (std::size_t i = 0; i < kCount; ++i) {
      place.least[i] = std::max(place.least[i], known[i] - slack);
      place.most[i] = std::min(place.most[i], known[i] + slack);
    }
  }

  [[nodiscard]] double least(VertexId vertex, const Bounds& place) const {
    if (rows_[vertex] == kNo<HubId>) return 0;
    const Distances& known = table_[rows_[vertex]];
    Distances gaps;
    for (std::size_t i = 0; i < kCount; ++i)
      gaps[i] = std::max(place.least[i] - known[i], known[i] - place.most[i]);
    return std::max(0.0, widest(gaps));
  }

 private:
  /// A place deep in a pocket may be farther than the unit, but its rounding is then in proportion.
  static constexpr double kRounding = 0x1p-20;

  struct Core : Nothing<Metric> {
    static bool is_thorough() { return true; }
  };

  /// Gives each vertex outside the pockets a row, the hubs first.
  std::vector<VertexId> number_core(const Tangents<Metric>& tangents) {
    std::vector<VertexId> core;
    const auto add = [&](VertexId vertex) {
      if (rows_[vertex] != kNo<HubId>) return;
      rows_[vertex] = static_cast<HubId>(core.size());
      core.push_back(vertex);
    };
    for (std::uint32_t hub = 0; hub < tangents.hubs(); ++hub) add(tangents.vertex(HubId{hub}));
    const HalfEdges& mesh = tangents.terrain().mesh();
    for (std::uint32_t id = 0; id < mesh.component().triangles.size(); ++id) {
      if (mesh.pocket(TriangleId{id}).is_everything())
        std::ranges::for_each(mesh.component().triangles[TriangleId{id}].vertices, add);
    }
    return core;
  }

  [[nodiscard]] double widest(const Distances& gaps) const {
    std::array<float, 4> most{};
    for (std::size_t i = 0; i < kCount; i += 4) {
      for (std::size_t lane = 0; lane < 4; ++lane)
        most[lane] = std::max(most[lane], gaps[i + lane]);
    }
    return (std::max(std::max(most[0], most[1]), std::max(most[2], most[3])) * (1 - kRounding) -
            kRounding) *
           unit_;
  }

  double unit_ = 0;
  std::array<VertexId, kCount> vertices_{};
  IdVector<VertexId, HubId> rows_;
  IdVector<HubId, Distances> table_;
};

}  // namespace nearway
