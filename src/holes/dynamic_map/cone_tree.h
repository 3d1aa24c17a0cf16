// Many cones in one triangle, as they come and go: the windows through one of its sides, or its own
// sources. They are kept in a few static trees of falling sizes, which merge as a binary counter's
// digits do (Bentley and Saxe 1980). An update costs O(log² n), amortised.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "holes/core/static_cone_tree.h"

namespace nearway {

template <class Metric>
class ConeTree {
 public:
  /// No coordinate of the domain may exceed `largest`.
  ConeTree(std::vector<Cone> cones, double largest) : largest_(largest) { plant(std::move(cones)); }

  [[nodiscard]] std::size_t size() const {
    std::size_t count = newest_.size();
    for (const StaticConeTree<Metric>& tree : trees_) count += tree.size();
    return count;
  }

  void insert(const Cone& cone) {
    newest_.push_back(cone);
    if (newest_.size() == kSmallestTree) plant(std::exchange(newest_, {}));
  }

  void remove(SourceId source) {
    std::erase_if(newest_, [&](const Cone& cone) { return cone.root.source == source; });
    for (StaticConeTree<Metric>& tree : trees_) tree.remove(source);
    // A static tree's bounds still count the cones that have gone, so a worn one is built again.
    const auto worn = std::ranges::find_if(trees_, &StaticConeTree<Metric>::is_mostly_gone);
    std::vector<Cone> rest;
    for (auto tree = worn; tree != trees_.end(); ++tree) tree->append_to(rest);
    trees_.erase(worn, trees_.end());
    plant(std::move(rest));
  }

  /// As `StaticConeTree::near`.
  void near(const Target& target, auto limit, auto visit) const {
    for (const StaticConeTree<Metric>& tree : trees_) tree.near(target, limit, visit);
    work_done.windows += newest_.size();
    for (const Cone& cone : newest_) visit(cone);
  }

  void check() const {
    for (const StaticConeTree<Metric>& tree : trees_) tree.check();
  }

 private:
  static constexpr std::size_t kSmallestTree = 16;

  void plant(std::vector<Cone> cones) {
    if (cones.empty()) return;
    for (; !trees_.empty() && trees_.back().size() < 2 * cones.size(); trees_.pop_back()) {
      trees_.back().append_to(cones);
    }
    cones.shrink_to_fit();
    trees_.emplace_back(std::move(cones), largest_);
  }

  double largest_;
  std::vector<StaticConeTree<Metric>> trees_;
  std::vector<Cone> newest_;
};

}  // namespace nearway
