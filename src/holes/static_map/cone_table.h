// The many cones of one triangle, laid out so that vector instructions test four at a time.
//
// The tests are in floats, with the triangle's centre as the origin and its size as the unit. They
// allow for all their rounding, so they only spare the exact tests, and decide nothing.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"

namespace nearway {

template <class Metric>
class ConeTable {
 public:
  using Vector = typename Metric::Vector;

  /// `cone(name)` gives each of the cones.
  ConeTable(const MeasuredMesh<Metric>& mesh, TriangleId triangle,
            std::span<const std::uint32_t> names, auto cone)
      : blocks_((names.size() + kLanes - 1) / kLanes) {
    VectorBox<Vector> box;
    for (const VertexId vertex : mesh.vertices_of(triangle)) box.add(mesh.embedded(vertex));
    centre_ = box.centre();
    per_length_ = 1 / (std::sqrt(box.squared_diagonal()) + mesh.margin(0) / kSlack);

    // The likeliest cone comes first, since its length rules out most of the others.
    std::vector<std::pair<double, std::uint32_t>> order;
    order.reserve(names.size());
    for (const std::uint32_t name : names) {
      const EmbeddedRoot<Metric>& from = cone(name).root;
      order.emplace_back(from.offset + Metric::rough_distance(from.embedded, centre_), name);
    }
    std::ranges::sort(order);
    for (std::size_t i = 0; i < order.size(); ++i) {
      blocks_[i / kLanes].names[i % kLanes] = order[i].second;
      put(cone(order[i].second), blocks_[i / kLanes], i % kLanes);
    }
  }

  /// Calls `visit(name)`, at least for each cone that holds a point of the triangle by a path no
  /// longer than `limit()`. The limit may shrink meanwhile.
  void for_each_near(const Vector& point, auto limit, auto visit) const {
    std::array<float, kAxes> at{};
    for (std::size_t i = 0; i < kAxes; ++i) at[i] = scaled(point[i] - centre_[i]);
    const auto scaled_limit = [&] { return scaled(limit()) * (1 + kSlack) + kSlack; };
    float most = scaled_limit();
    for (const Block& block : blocks_) {
      Lanes square{};
      for (std::size_t i = 0; i < kAxes; ++i)
        square += (block.root[i] - at[i]) * (block.root[i] - at[i]);
      const Lanes rest = most - block.offset;
      auto is_out = (rest < 0) | (square > rest * rest);
      if (are_all(is_out)) continue;
      for (std::size_t side = 0; side < 2; ++side) {
        Lanes inside = block.inside[side];
        for (std::size_t i = 0; i < kAxes; ++i) inside += block.normals[side][i] * at[i];
        is_out |= inside < 0;
      }
      if (are_all(is_out)) continue;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const float left = most - block.offset[lane];
        if (is_out[lane] != 0 || square[lane] > left * left) continue;
        visit(block.names[lane]);
        most = scaled_limit();
      }
    }
  }

 private:
  static constexpr std::size_t kLanes = 4;
  static constexpr std::size_t kAxes = std::tuple_size_v<Vector>;
  static constexpr float kSlack = rounding::kConeTable;

  using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

  struct Block {
    /// How far the centre is within each side. A lane with no cone holds nothing.
    std::array<Lanes, 2> inside = {Lanes{} - 1, Lanes{} - 1};
    std::array<std::array<Lanes, kAxes>, 2> normals{};
    std::array<Lanes, kAxes> root{};
    Lanes offset{};
    std::array<std::uint32_t, kLanes> names{};
  };

  static bool are_all(auto lanes) {
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(lanes);
    return ~(low & high) == 0;
  }

  [[nodiscard]] float scaled(double length) const {
    return static_cast<float>(length * per_length_);
  }

  void put(const ConeView<Metric>& cone, Block& block, std::size_t lane) const {
    const ConeSides<Metric> sides(cone, 0);
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& [point, normal] = sides.halves[side];
      const double size = std::sqrt(squared_chord(normal, {}));
      const double shrink = size > 0 ? 1 / size : 0;
      double inside = 0;
      for (std::size_t i = 0; i < kAxes; ++i) {
        block.normals[side][i][lane] = static_cast<float>(shrink * normal[i]);
        inside += shrink * normal[i] * (centre_[i] - point[i]);
      }
      block.inside[side][lane] = scaled(inside) + 8 * kSlack;
    }
    for (std::size_t i = 0; i < kAxes; ++i)
      block.root[i][lane] = scaled(cone.root.embedded[i] - centre_[i]);
    block.offset[lane] = scaled(cone.root.offset);
  }

  Vector centre_;
  double per_length_;
  std::vector<Block> blocks_;
};

}  // namespace nearway
