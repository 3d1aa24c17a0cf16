// The points that waves look for, in a k-d tree for each triangle. The trees never change, and lie
// in one array. Each branch knows the longest path that any of its points still wants.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "holes/core/by_triangle.h"
#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"

namespace nearway::surfaces {

/// Each place with its position for an id.
inline std::vector<Site> numbered(std::span<const Place> places) {
  std::vector<Site> sites;
  sites.reserve(places.size());
  for (const Place place : places) sites.push_back({place, std::ssize(sites)});
  return sites;
}

template <class Metric>
class TargetTrees {
 public:
  /// A target is named by its position in `places`. `limit(target)` is as for `set_limits`.
  TargetTrees(const MeasuredMesh<Metric>& mesh, std::span<const Place> places, auto limit)
      : margin_(mesh.margin(0)),
        roots_(mesh, numbered(places), [this](std::vector<Site> own) { return add_tree(own); }) {
    for (std::size_t i = branches_.size(); i-- > 0;) {
      Branch& branch = branches_[i];
      if (branch.is_bucket()) {
        branch.after = i + 1;
        for (const Target& target : bucket(branch)) branch.box.add(Metric::embed(target.point));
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
    const ConeSides<Metric> sides(cone, margin_);
    for (std::uint32_t i = *root; i < branches_[*root].after;) {
      const Branch& branch = branches_[i];
      if (!sides.may_meet(branch.box) ||
          !is_within(branch.box, cone.root.embedded, branch.limit - cone.root.offset)) {
        i = branch.after;
        continue;
      }
      ++i;
      if (!branch.is_bucket()) continue;
      for (const Target& target : bucket(branch)) visit(target.id, target.point);
    }
  }

 private:
  using Vector = typename Metric::Vector;

  static constexpr std::uint32_t kBucket = 8;  ///< 4 to 16.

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
  std::vector<Branch> branches_;
  ByTriangle<std::uint32_t> roots_;
  VectorBox<Vector> box_;
  double longest_ = 0;
};

}  // namespace nearway::surfaces
