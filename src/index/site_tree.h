// A binary hierarchy of sites, under insertions and deletions.
//
// Given a decomposition, the tree follows its diagonals down to single triangles. Below those, or
// with no decomposition, it is a k-d tree, which rebuilds any branch that grows lopsided.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "geometry/vector_box.h"
#include "index/site.h"
#include "paths/decomposition.h"

namespace nearway {

enum class BranchId : std::uint32_t {};

/// An upright or level line. Sites on it go to a half by their ids.
struct SplitLine {
  double position = 0;
  SiteId id = 0;
  bool is_upright = true;

  [[nodiscard]] double coordinate(Point point) const { return is_upright ? point.x : point.y; }
  [[nodiscard]] std::pair<double, SiteId> key(const Site& site) const {
    return {coordinate(site.place.point), site.id};
  }
};

/// Each branch carries a `Payload`, which lasts for as long as the branch covers the same region.
template <class Metric, class Payload>
class SiteTree {
 public:
  static constexpr BranchId kRoot{0};

  struct Branch {
    VectorBox<typename Metric::Vector> box;
    BranchId first_half = kNo<BranchId>;  ///< None for a bucket.
    std::uint32_t size = 0;
    std::vector<Site> bucket;
    /// The part of the decomposition that the branch lies in, if the tree follows one.
    PartId part = kNo<PartId>;
    SplitLine line;
    [[no_unique_address]] Payload payload;

    [[nodiscard]] bool is_bucket() const { return first_half == kNo<BranchId>; }
    [[nodiscard]] BranchId half(unsigned which) const { return BranchId{raw(first_half) + which}; }
  };

  SiteTree(std::vector<Site> sites, const Decomposition* parts) : parts_(parts), branches_(1) {
    if (parts != nullptr) branches_[kRoot].part = Decomposition::kWhole;
    build(kRoot, sites);
  }

  const Branch& operator[](BranchId id) const { return branches_[id]; }
  [[nodiscard]] std::size_t size() const { return branches_[kRoot].size; }

  [[nodiscard]] bool splits_at_diagonal(const Branch& branch) const {
    return parts_ != nullptr && !(*parts_)[branch.part].is_triangle();
  }

  /// Which half of a branch holds the site, or would.
  [[nodiscard]] unsigned half_of(const Branch& branch, const Site& site) const {
    if (splits_at_diagonal(branch)) {
      return parts_->half_of(site.place.triangle, (*parts_)[branch.part].level + 1);
    }
    return branch.line.key(site) < std::pair(branch.line.position, branch.line.id) ? 0 : 1;
  }

  /// The branches that hold the site, or would, from the root down.
  void route(const Site& site, std::vector<BranchId>& ids) const {
    ids.assign(1, kRoot);
    while (!branches_[ids.back()].is_bucket()) {
      const Branch& branch = branches_[ids.back()];
      ids.push_back(branch.half(half_of(branch, site)));
    }
  }

  /// Visits the branches from `top` down, entering those for which `enter` returns true.
  template <class Visitor>
  void walk(BranchId top, Visitor enter) const {
    for (std::vector<BranchId> stack = {top}; !stack.empty();) {
      const BranchId id = stack.back();
      stack.pop_back();
      if (enter(id) && !branches_[id].is_bucket()) {
        stack.insert(stack.end(), {branches_[id].half(1), branches_[id].half(0)});
      }
    }
  }

  /// Calls `visit(site)` for the sites of each bucket whose straight-line distance `wants`
  /// accepts, the nearer half first. That may grow stricter meanwhile.
  template <class Wants, class Visit>
  void near(Point from, Wants wants, Visit visit) const {
    const auto target = Metric::embed(from);
    const auto pending = [&](BranchId id) {
      return std::pair(branches_[id].box.squared_chord_to(target), id);
    };
    thread_local std::vector<std::pair<double, BranchId>> stack;
    for (stack.assign(1, pending(kRoot)); !stack.empty();) {
      const auto [squared, id] = stack.back();
      stack.pop_back();
      if (!wants(Metric::distance_of(std::sqrt(squared)))) continue;
      const Branch& branch = branches_[id];
      std::ranges::for_each(branch.bucket, std::ref(visit));
      if (branch.is_bucket()) continue;
      const auto [nearer, farther] =
          std::minmax({pending(branch.half(0)), pending(branch.half(1))});
      stack.push_back(farther);
      stack.push_back(nearer);
    }
  }

  [[nodiscard]] std::vector<Site> sites(BranchId top = kRoot) const {
    std::vector<Site> all;
    all.reserve(branches_[top].size);
    walk(top, [&](BranchId id) {
      all.insert(all.end(), branches_[id].bucket.begin(), branches_[id].bucket.end());
      return true;
    });
    return all;
  }

  /// Amortised O(log m + log² n), as is `remove`.
  void insert(const Site& site) {
    route(site, route_);
    branches_[route_.back()].bucket.push_back(site);
    settle_route();
  }

  void remove(const Site& site) {
    route(site, route_);
    std::erase_if(branches_[route_.back()].bucket, [&](const Site& s) { return s.id == site.id; });
    settle_route();
  }

 private:
  /// Across a diagonal a distance costs more than it does in a straight line.
  [[nodiscard]] std::size_t capacity(const Branch& branch) const {
    return splits_at_diagonal(branch) ? 8 : 16;
  }

  [[nodiscard]] bool is_in_shape(const Branch& branch) const {
    if (branch.is_bucket()) return branch.size <= capacity(branch);
    if (branch.size <= capacity(branch) / 2) return false;
    const std::size_t larger =
        std::max(branches_[branch.half(0)].size, branches_[branch.half(1)].size);
    return splits_at_diagonal(branch) || 4 * larger <= 3 * std::size_t{branch.size} + 16;
  }

  void measure(Branch& branch) {
    branch.box = {};
    branch.size = branch.bucket.size();
    for (const Site& site : branch.bucket) branch.box.add(Metric::embed(site.place.point));
    if (branch.is_bucket()) return;
    for (const unsigned which : {0U, 1U}) {
      branch.box.add(branches_[branch.half(which)].box);
      branch.size += branches_[branch.half(which)].size;
    }
  }

  void settle_route() {
    for (auto id = route_.rbegin(); id != route_.rend(); ++id) measure(branches_[*id]);
    const auto lopsided =
        std::ranges::find_if(route_, [&](BranchId id) { return !is_in_shape(branches_[id]); });
    if (lopsided == route_.end()) return;
    std::vector<Site> all = sites(*lopsided);
    release_below(*lopsided);
    build(*lopsided, all);
  }

  void release_below(BranchId top) {
    const std::size_t already_free = free_pairs_.size();
    walk(top, [&](BranchId id) {
      if (!branches_[id].is_bucket()) free_pairs_.push_back(branches_[id].first_half);
      return true;
    });
    for (const BranchId first : std::span(free_pairs_).subspan(already_free)) {
      for (const unsigned which : {0U, 1U}) branches_[BranchId{raw(first) + which}] = {};
    }
    branches_[top].first_half = kNo<BranchId>;
    branches_[top].bucket = std::vector<Site>();
  }

  BranchId new_pair() {
    if (free_pairs_.empty()) {
      branches_.resize(branches_.size() + 2);
      return static_cast<BranchId>(branches_.size() - 2);
    }
    const BranchId first = free_pairs_.back();
    free_pairs_.pop_back();
    return first;
  }

  /// Orders the sites by half, and returns the size of the first.
  std::size_t split(Branch& branch, std::span<Site> sites) const {
    if (splits_at_diagonal(branch)) {
      return std::partition(sites.begin(), sites.end(),
                            [&](const Site& site) { return half_of(branch, site) == 0; }) -
             sites.begin();
    }
    Point low = sites[0].place.point;
    Point high = low;
    for (const Site& site : sites) {
      low = {std::min(low.x, site.place.point.x), std::min(low.y, site.place.point.y)};
      high = {std::max(high.x, site.place.point.x), std::max(high.y, site.place.point.y)};
    }
    SplitLine& line = branch.line;
    line.is_upright = high.x - low.x >= high.y - low.y;
    const std::size_t middle = sites.size() / 2;
    std::nth_element(sites.begin(), sites.subspan(middle).begin(), sites.end(),
                     [line](const Site& a, const Site& b) { return line.key(a) < line.key(b); });
    std::tie(line.position, line.id) = line.key(sites[middle]);
    return middle;
  }

  void build(BranchId top, std::span<Site> all) {
    std::vector<BranchId> built;
    for (std::vector stack = {std::pair(top, all)}; !stack.empty();) {
      const auto [id, sites] = stack.back();
      stack.pop_back();
      built.push_back(id);
      if (sites.size() <= capacity(branches_[id])) {
        branches_[id].bucket.assign(sites.begin(), sites.end());
        continue;
      }
      const BranchId first_half = new_pair();
      Branch& branch = branches_[id];
      branch.first_half = first_half;
      const std::size_t middle = split(branch, sites);
      for (const unsigned which : {1U, 0U}) {
        branches_[branch.half(which)].part =
            splits_at_diagonal(branch) ? (*parts_)[branch.part].half(which) : branch.part;
        stack.emplace_back(branch.half(which),
                           which == 0 ? sites.first(middle) : sites.subspan(middle));
      }
    }
    for (auto id = built.rbegin(); id != built.rend(); ++id) measure(branches_[*id]);
  }

  const Decomposition* parts_;
  IdVector<BranchId, Branch> branches_;
  std::vector<BranchId> free_pairs_;
  std::vector<BranchId> route_;
};

template <class Metric>
using KdTree = SiteTree<Metric, std::monostate>;

}  // namespace nearway
