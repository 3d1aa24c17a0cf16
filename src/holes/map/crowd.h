// Many cones that light one triangle, as they come and go: the windows through one of its sides, or
// its own sites. They are kept in a few trees of falling sizes, which merge as a binary counter's
// digits do, so an update costs O(log² n), amortised.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "holes/map/cone_tree.h"

namespace nearway {

template <class Metric>
class Crowd {
 public:
  /// No coordinate of the domain may exceed `largest`.
  Crowd(std::vector<Cone> cones, double largest) : largest_(largest) { plant(std::move(cones)); }

  [[nodiscard]] std::size_t size() const {
    std::size_t count = newest_.size();
    for (const ConeTree<Metric>& tree : trees_) count += tree.size();
    return count;
  }

  void insert(const Cone& cone) {
    newest_.push_back(cone);
    if (newest_.size() == kSmallestTree) plant(std::exchange(newest_, {}));
  }

  void remove(SourceId source) {
    std::erase_if(newest_, [&](const Cone& cone) { return cone.anchor.source == source; });
    for (ConeTree<Metric>& tree : trees_) tree.remove(source);
    // A tree's bounds still count what has gone.
    const auto worn = std::ranges::find_if(trees_, &ConeTree<Metric>::is_mostly_gone);
    std::vector<Cone> rest;
    for (auto tree = worn; tree != trees_.end(); ++tree) tree->append_to(rest);
    trees_.erase(worn, trees_.end());
    plant(std::move(rest));
  }

  /// As `ConeTree::near`.
  template <class Reach, class Visit>
  void near(const Target& target, Reach reach, Visit visit) const {
    for (const ConeTree<Metric>& tree : trees_) tree.near(target, reach, visit);
    work_done.windows += newest_.size();
    for (const Cone& cone : newest_) visit(cone);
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
  std::vector<ConeTree<Metric>> trees_;
  std::vector<Cone> newest_;
};

}  // namespace nearway
