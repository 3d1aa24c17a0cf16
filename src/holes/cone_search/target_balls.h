// A heuristic for a search under a filter: a few balls round the admitted sites that are within
// some radius of the query, in a straight line. If the answer is within that radius, only those
// sites matter.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "holes/cone_search/goal.h"
#include "search/value_tree.h"

namespace nearway {

template <class Metric>
class TargetBalls {
 public:
  using Vector = typename Metric::Vector;

  /// Returns whether the balls also hold every admitted site beyond the radius. Nodes of the tree
  /// that are no wider than `grain` are taken whole.
  bool cover(const ValueTree<Metric>& tree, Filter filter, const Vector& centre, double radius,
             double grain) {
    boxes_.clear();
    size_ = 0;
    bool has_all = true;
    const auto is_within = [&, most = squared_chord_of<Metric>(radius)](double square) {
      if (square > most) has_all = false;
      return square <= most;
    };
    tree.walk_near(centre, filter, is_within, [&](auto id) {
      if (tree.box(id).squared_diagonal() <= grain * grain) {
        boxes_.push_back(tree.box(id));
        return false;
      }
      if (!tree.is_leaf(id)) return true;
      tree.for_each_admitted(id, filter, [&](std::uint32_t at) {
        const Vector site = Metric::embed(tree.sites()[at].place.point);
        if (is_within(squared_chord(site, centre))) boxes_.emplace_back().add(site);
      });
      return false;
    });
    if (!boxes_.empty()) fit_balls(boxes_, grain);
    return has_all;
  }

  [[nodiscard]] std::span<const Ball<Metric>> balls() const {
    return std::span(balls_).first(size_);
  }

 private:
  static constexpr std::size_t kMostBalls = 4;

  struct Cluster {
    std::span<VectorBox<Vector>> members;
    VectorBox<Vector> box = {};
  };

  static Cluster cluster_of(std::span<VectorBox<Vector>> members) {
    Cluster cluster{members};
    for (const VectorBox<Vector>& member : members) cluster.box.add(member);
    return cluster;
  }

  /// Halves the widest cluster, again and again.
  void fit_balls(std::span<VectorBox<Vector>> boxes, double grain) {
    std::array<Cluster, kMostBalls> clusters{cluster_of(boxes)};
    for (size_ = 1; size_ < kMostBalls; ++size_) {
      Cluster& widest =
          *std::ranges::max_element(std::span(clusters).first(size_), {},
                                    [](const Cluster& c) { return c.box.squared_diagonal(); });
      if (widest.box.squared_diagonal() <= 4 * grain * grain) break;
      const VectorBox<Vector> box = widest.box;
      std::size_t axis = 0;
      for (std::size_t i = 1; i < box.low().size(); ++i) {
        if (box.high()[i] - box.low()[i] > box.high()[axis] - box.low()[axis]) axis = i;
      }
      const std::span<VectorBox<Vector>> members = widest.members;
      const auto middle = std::partition(members.begin(), members.end(), [&](const auto& member) {
        return member.centre()[axis] < box.centre()[axis];
      });
      if (middle == members.begin() || middle == members.end()) break;
      widest = cluster_of({members.begin(), middle});
      clusters[size_] = cluster_of({middle, members.end()});
    }
    for (std::size_t i = 0; i < size_; ++i) {
      const Vector centre = Metric::on_surface(clusters[i].box.centre());
      double square = 0;
      for (const auto& member : clusters[i].members)
        square = std::max(square, member.squared_chord_to_farthest(centre));
      balls_[i] = {centre, Metric::radius_of(std::sqrt(square))};
    }
  }

  std::array<Ball<Metric>, kMostBalls> balls_;
  std::size_t size_ = 0;
  std::vector<VectorBox<Vector>> boxes_;
};

}  // namespace nearway
