// The points that waves look for, in a k-d tree for each triangle. The trees never change, and lie
// in one array. Each branch knows the longest path that any of its points still wants.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "holes/cone_search/columns.h"
#include "holes/core/by_triangle.h"
#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"
#include "surfaces/hits.h"

namespace nearway::surfaces {

/// A cone's sides, for telling with no branch that it misses a box or a point by more than a
/// margin.
template <class Metric>
class ConeSieve {
 public:
  using Vector = typename Metric::Vector;

  ConeSieve(const ConeView<Metric>& cone, double margin)
      : tip_(cone.root.embedded), halves_(ConeSides<Metric>(cone, margin).halves) {
    for (const unsigned side : {0U, 1U}) {
      for (const double part : halves_[side].normal) slack_[side] += margin * std::abs(part);
    }
  }

  [[nodiscard]] bool may_hold(const Vector& point) const { return may_meet(point, point); }
  [[nodiscard]] bool may_meet(const Vector& low, const Vector& high) const {
    std::array<double, 2> depths = slack_;
    for (std::size_t axis = 0; axis < tip_.size(); ++axis) {
      for (const unsigned side : {0U, 1U}) {
        const double normal = halves_[side].normal[axis];
        depths[side] +=
            std::max(normal * (low[axis] - tip_[axis]), normal * (high[axis] - tip_[axis]));
      }
    }
    return std::min(depths[0], depths[1]) >= 0;
  }

 private:
  Vector tip_;
  std::array<HalfSpace<Vector>, 2> halves_;
  std::array<double, 2> slack_{};
};

template <class Metric>
class TargetTrees {
 public:
  /// A target is named by its position in `places`. `limit(target)` is as for `set_limits`.
  TargetTrees(const MeasuredMesh<Metric>& mesh, std::span<const Place> places, auto limit)
      : margin_(mesh.margin(0)),
        roots_(mesh, numbered(places), [this](std::vector<Site> own) { return add_tree(own); }) {
    embedded_.reserve(targets_.size());
    for (const Target& target : targets_) embedded_.push_back(Metric::embed(target.point));
    for (std::size_t i = branches_.size(); i-- > 0;) {
      Branch& branch = branches_[i];
      if (branch.is_bucket()) {
        branch.after = i + 1;
        for (std::uint32_t j = 0; j < branch.size; ++j) branch.box.add(embedded_[branch.first + j]);
      } else {
        const Branch& second = branches_[branches_[i + 1].after];
        branch.after = second.after;
        branch.box = branches_[i + 1].box;
        branch.box.add(second.box);
      }
      box_.add(branch.box);
    }
    set_limits(limit);
  }

  /// `limit(target)` is the longest path that a target wants.
  void set_limits(auto limit) {
    stop_point(branches_.size());
    longest_ = 0;
    for (std::size_t i = branches_.size(); i-- > 0;) {
      Branch& branch = branches_[i];
      if (branch.is_bucket()) {
        branch.limit = 0;
        for (const Target& target : bucket(branch))
          branch.limit = std::max(branch.limit, limit(target.id));
      } else {
        branch.limit = std::max(branches_[i + 1].limit, branches_[branches_[i + 1].after].limit);
      }
      longest_ = std::max(longest_, branch.limit);
    }
  }

  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return roots_.may_lie_in(mouth); }

  /// False if every target is too far from the point, even in a straight line.
  [[nodiscard]] bool may_want(Point source) const {
    return is_within(box_, Metric::embed(source), longest_);
  }

  /// Calls `visit(target, point)` at least for the targets in a triangle that the cone holds, and
  /// that want its path.
  void for_each(TriangleId triangle, const ConeView<Metric>& cone, auto visit) const {
    const std::uint32_t* root = roots_.find(triangle);
    if (root == nullptr) return;
    const ConeSieve<Metric> sieve(cone, margin_);
    for (std::uint32_t i = *root; i < branches_[*root].after;) {
      const Branch& branch = branches_[i];
      if (!sieve.may_meet(branch.box.low(), branch.box.high()) ||
          !is_within(branch.box, cone.root.embedded, branch.limit - cone.root.offset)) {
        i = branch.after;
        continue;
      }
      ++i;
      if (!branch.is_bucket()) continue;
      // Most cones are thin, and miss most of a bucket. This loop has no branch to mispredict.
      std::uint32_t near = 0;
      for (std::uint32_t j = 0; j < branch.size; ++j)
        near |= static_cast<std::uint32_t>(sieve.may_hold(embedded_[branch.first + j])) << j;
      for (; near != 0; near &= near - 1) {
        const Target& target = targets_[branch.first + std::countr_zero(near)];
        visit(target.id, target.point);
      }
    }
  }

 private:
  using Vector = typename Metric::Vector;

  static constexpr std::uint32_t kBucket = 24;  ///< 8 to 32.

  struct Target {
    Point point;
    std::uint32_t id;
  };

  /// A branch is followed by its first half, and all that is in that, and then by its second half.
  struct Branch {
    std::uint32_t first;  ///< Its targets, as a range of `targets_`.
    std::uint32_t size;
    std::uint32_t after = 0;  ///< The next branch that is not within this one.
    double limit = 0;
    VectorBox<Vector> box = {};

    [[nodiscard]] bool is_bucket() const { return size <= kBucket; }
  };

  [[nodiscard]] std::span<const Target> bucket(const Branch& branch) const {
    return {&targets_[branch.first], branch.size};
  }

  /// A chord is no longer than its distance.
  [[nodiscard]] bool is_within(const VectorBox<Vector>& box, const Vector& from,
                               double distance) const {
    distance += margin_;
    return distance >= 0 && box.squared_chord_to(from) <= distance * distance;
  }

  /// Returns the root. The constructor completes the branches.
  std::uint32_t add_tree(std::span<const Site> own) {
    const auto root = static_cast<std::uint32_t>(branches_.size());
    std::vector<Branch> pending{
        {static_cast<std::uint32_t>(targets_.size()), static_cast<std::uint32_t>(own.size())}};
    for (const auto& [place, id] : own)
      targets_.push_back({place.point, static_cast<std::uint32_t>(id)});
    while (!pending.empty()) {
      const Branch branch = branches_.emplace_back(pending.back());
      pending.pop_back();
      if (branch.is_bucket()) continue;
      const auto targets = std::span(targets_).subspan(branch.first, branch.size);
      Box box;
      for (const Target& target : targets) box.add(target.point);
      const auto axis = box.width() > box.height() ? &Point::x : &Point::y;
      const std::uint32_t half = branch.size / 2;
      std::ranges::nth_element(targets, targets.begin() + half, {},
                               [&](const Target& target) { return target.point.*axis; });
      pending.push_back({branch.first + half, branch.size - half});
      pending.push_back({branch.first, half});
    }
    return root;
  }

  double margin_;
  std::vector<Target> targets_;
  std::vector<Vector> embedded_;  ///< The same points.
  std::vector<Branch> branches_;
  ByTriangle<std::uint32_t> roots_;
  VectorBox<Vector> box_;
  double longest_ = 0;
};

}  // namespace nearway::surfaces
