// A k-d tree of cones by their roots, which finds the short paths through them to a point.
//
// A branch is passed over if its cones all miss the point, or if its box or its `ArcBound` shows
// that all its paths are too long. That bound's error is of the second order in the branch's width,
// or of the third along a curve's centres, so few branches of each level are entered.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/stop.h"
#include "base/work.h"
#include "holes/core/arc_bound.h"
#include "holes/core/side_bound.h"
#include "holes/rounding.h"

namespace nearway {

/// What a search is for: the cones that meet a segment, by their paths to its first end.
struct Target {
  Point point;
  Point other_end = point;
  double most_offset = kInfinity;  ///< A greater offset counts as this.
};

/// Cones can be taken out, but not put in.
template <class Metric>
class StaticConeTree {
 public:
  /// No coordinate of the domain may exceed `largest`.
  StaticConeTree(std::vector<Cone> cones, double largest)
      : cones_(std::move(cones)), largest_(largest) {
    NEARWAY_ASSERT(!cones_.empty());
    branches_.push_back({.begin = 0, .end = static_cast<std::uint32_t>(cones_.size())});
    for (std::size_t i = 0; i < branches_.size(); ++i) grow(i);
    branches_.shrink_to_fit();
  }

  [[nodiscard]] std::size_t size() const { return branches_[0].live; }
  [[nodiscard]] bool is_mostly_gone() const { return 2 * size() < cones_.size(); }

  void append_to(std::vector<Cone>& cones) const {
    for (const Cone& cone : cones_) {
      if (!is_gone(cone)) cones.push_back(cone);
    }
  }

  void remove(SourceId source) {
    if (by_source_.empty()) {
      for (const Cone& cone : cones_) by_source_.emplace_back(cone.root.source, by_source_.size());
      std::ranges::sort(by_source_);
    }
    for (auto at = std::ranges::lower_bound(by_source_, std::pair(source, 0U));
         at != by_source_.end() && at->first == source; ++at) {
      if (is_gone(cones_[at->second])) continue;
      cones_[at->second].root.source = kNo<SourceId>;
      for (Branch* branch = branches_.data();;) {
        --branch->live;
        if (branch->is_leaf()) break;
        const std::uint32_t first = branch->first_half;
        branch = &branches_[at->second < branches_[first].end ? first : first + 1];
      }
    }
  }

  /// Calls `visit(cone)` for each cone whose path to the target is shorter than `limit()`, which
  /// may shrink meanwhile. It also visits some others.
  void near(const Target& target, auto limit, auto visit) const {
    const Vector embedded = Metric::embed(target.point);
    const Vector other_end = Metric::embed(target.other_end);
    const double arc_error = rounding::kArcBound * Metric::scale(largest_);
    const double slack = rounding::kSideBound * std::max(largest_, Metric::scale(largest_));
    struct Pending {
      std::uint32_t branch;
      double bound;
    };
    const auto pending = [&](std::uint32_t id) -> Pending {
      ++work_done.windows;
      const Branch& branch = branches_[id];
      const auto excludes = [&](const SideBound<Metric>& side) {
        return side.excludes(embedded, slack) && side.excludes(other_end, slack);
      };
      if (branch.live == 0 || excludes(branch.left) || excludes(branch.right)) {
        return {id, kInfinity};
      }
      const double to_box = Metric::distance_of(std::sqrt(branch.box.squared_chord_to(embedded)));
      const double lowered = std::max(0.0, branch.most_offset - target.most_offset);
      return {id, std::max(std::min(branch.least_offset, target.most_offset) + to_box,
                           branch.arc.bound(target.point, embedded) - lowered - arc_error)};
    };
    std::array<Pending, kMostLevels> stack;
    stack[0] = pending(0);
    for (std::size_t depth = 1; depth > 0;) {
      for (Pending next = stack[--depth]; next.bound < limit();) {
        const Branch& branch = branches_[next.branch];
        if (branch.is_leaf()) {
          work_done.windows += branch.live;
          for (std::uint32_t i = branch.begin; i < branch.end; ++i) {
            if (!is_gone(cones_[i])) visit(cones_[i]);
          }
          break;
        }
        next = pending(branch.first_half);
        Pending farther = pending(branch.first_half + 1);
        if (farther.bound < next.bound) std::swap(next, farther);
        stack[depth++] = farther;
      }
    }
  }

  void check() const {
    for (const Branch& branch : branches_) {
      const auto own = std::span(cones_).subspan(branch.begin, branch.end - branch.begin);
      NEARWAY_CHECK(std::ssize(own) - std::ranges::count_if(own, is_gone) == branch.live);
      for (const auto& [root, left, right] : own) {
        const Vector embedded = Metric::embed(root.point);
        NEARWAY_CHECK(branch.box.squared_chord_to(embedded) == 0);
        NEARWAY_CHECK(branch.arc.bound(root.point, embedded) <=
                      root.offset + Margins{Metric::scale(largest_)}.bound(root.offset));
      }
    }
  }

 private:
  using Vector = typename Metric::Vector;

  static constexpr std::size_t kLargestLeaf = 16;
  static constexpr std::size_t kMostLevels = 32;

  struct Branch {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t parent = 0;
    std::uint32_t first_half = 0;
    std::uint32_t live = 0;  ///< The number of its cones that have not been taken out.
    double least_offset = kInfinity;
    double most_offset = 0;
    VectorBox<Vector> box = {};
    SideBound<Metric> left = {};
    SideBound<Metric> right = {};
    ArcBound<Metric> arc = {};

    [[nodiscard]] bool is_leaf() const { return first_half == 0; }
  };

  static bool is_gone(const Cone& cone) { return cone.root.source == kNo<SourceId>; }

  void grow(std::uint32_t id) {
    Branch& branch = branches_[id];
    branch.live = branch.end - branch.begin;
    const std::span<Cone> own = std::span(cones_).subspan(branch.begin, branch.live);
    stop_point(2 * own.size());
    Box extent;
    for (const Cone& cone : own) {
      extent.add(cone.root.point);
      branch.box.add(Metric::embed(cone.root.point));
      branch.least_offset = std::min(branch.least_offset, cone.root.offset);
      branch.most_offset = std::max(branch.most_offset, cone.root.offset);
    }

    const auto key = [is_wide = extent.width() >= extent.height()](const Cone& cone) {
      return is_wide ? cone.root.point.x : cone.root.point.y;
    };
    const auto middle = own.begin() + std::ssize(own) / 2;
    std::ranges::nth_element(own, middle, {}, key);
    branch.arc = {own, fitted_focus<Metric>(own, key, 3 * largest_)};
    // A short arc of rounded or scattered points says little of its centre, and a longer one more.
    if (id != 0) {
      const ArcBound<Metric> inherited(own, branches_[branch.parent].arc.focus());
      if (inherited.depth() <= 2 * branch.arc.depth()) branch.arc = inherited;
    }
    branch.left = {own, 1, branch.arc.focus()};
    branch.right = {own, -1, branch.arc.focus()};

    if (own.size() <= kLargestLeaf) return;
    branch.first_half = branches_.size();
    const std::uint32_t split = branch.begin + branch.live / 2;
    branches_.insert(branches_.end(), {{branch.begin, split, id}, {split, branch.end, id}});
  }

  std::vector<Cone> cones_;
  double largest_;
  std::vector<Branch> branches_;
  std::vector<std::pair<SourceId, std::uint32_t>> by_source_;  ///< Made at the first removal.
};

}  // namespace nearway
