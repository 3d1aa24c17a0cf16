// A binary hierarchy of sites, under insertions and deletions.
//
// The top of the tree follows a given hierarchy of regions, for as long as that halves them. Below
// that it is a bucketed k-d tree (Friedman, Bentley and Finkel 1977), kept in balance by partial
// rebuilding (Overmars 1983): a branch that grows lopsided is built again.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "base/check.h"
#include "base/put_first.h"
#include "base/stop.h"
#include "base/threads.h"
#include "base/work.h"
#include "geometry/vector_box.h"
#include "search/packed_split.h"
#include "search/site.h"
#include "search/split_line.h"
#include "search/switches.h"

namespace nearway {

inline constexpr std::size_t kLargestBucket = 16;

enum class BranchId : std::uint32_t {};

/// The regions of a plain k-d tree: a single one, which is never halved.
struct OneRegion {
  using Region = std::monostate;
  static constexpr std::size_t kMostLevels = 0;

  static Region whole() { return {}; }
  static bool halves(Region /*region*/) { return false; }
  static Region half(Region region, unsigned /*which*/) { return region; }
  static unsigned half_of(Region /*region*/, Place /*place*/) { return 0; }
  static unsigned half_at(std::size_t /*depth*/, Place /*place*/) { return 0; }
};

/// Each branch carries a `Payload`, which lasts for as long as the branch covers the same region.
template <class Metric, class Regions, class Payload>
class SiteTree {
 public:
  static constexpr BranchId kRoot{0};

  struct NoVisit {
    void operator()(std::span<const BranchId> /*route*/) const {}
  };

  struct Branch {
    VectorBox<typename Metric::Vector> box;
    BranchId first_half = kNo<BranchId>;  ///< None for a bucket.
    std::uint32_t size = 0;
    std::vector<Site> bucket;
    [[no_unique_address]] typename Regions::Region region{};
    SplitLine line;
    [[no_unique_address]] Payload payload;

    [[nodiscard]] bool is_bucket() const { return first_half == kNo<BranchId>; }
    [[nodiscard]] BranchId half(unsigned which) const { return BranchId{raw(first_half) + which}; }
  };

  /// The sites must have distinct ids.
  explicit SiteTree(std::vector<Site> sites, const Switches& switches = {}, Regions regions = {})
      : regions_(regions),
        packs_splits_(switches.is_on(SpeedUp::kPackedSplits)),
        checks_invariants_(switches.checks_invariants),
        branches_(1) {
    branches_.reserve(1 + sites.size() / 5);
    branches_[kRoot].region = regions.whole();
    build(kRoot, sites);
  }

  const Branch& operator[](BranchId id) const { return branches_[id]; }
  [[nodiscard]] std::size_t size() const { return branches_[kRoot].size; }

  [[nodiscard]] bool splits_by_region(const Branch& branch) const {
    return regions_.halves(branch.region);
  }

  /// Which half of a branch holds the site, or would.
  [[nodiscard]] unsigned half_of(const Branch& branch, const Site& site) const {
    if (splits_by_region(branch)) return regions_.half_of(branch.region, site.place);
    return branch.line.has_before(site) ? 0 : 1;
  }

  /// Calls `visit(id)` for the branches that hold a site, or would, from the root down.
  void descend(const Site& site, auto visit) const {
    BranchId id = kRoot;
    for (; !branches_[id].is_bucket(); id = branches_[id].half(half_of(branches_[id], site)))
      visit(id);
    visit(id);
  }

  /// Visits the branches from `top` down, entering those for which `enter` returns true.
  template <class Visitor>
  void walk(BranchId top, Visitor enter) const {
    std::array<BranchId, kMostLevels> stack;
    stack[0] = top;
    for (std::size_t depth = 1; depth > 0;) {
      const BranchId id = stack[--depth];
      if (!enter(id) || branches_[id].is_bucket()) continue;
      for (const unsigned which : {1U, 0U}) stack[depth++] = branches_[id].half(which);
    }
  }

  /// Calls `visit(sites)` for each bucket whose squared chord from `target` is accepted by `wants`,
  /// the nearer half first. `wants` may grow stricter meanwhile.
  template <class Wants, class Visit>
  void buckets_near(const typename Metric::Vector& target, Wants wants, Visit visit) const {
    buckets_near(target, wants, visit, [](const auto& /*box*/) { return true; });
  }

  /// Also skips the branches whose boxes `admits` refuses.
  template <class Wants, class Visit, class Admits>
  void buckets_near(const typename Metric::Vector& target, Wants wants, Visit visit,
                    Admits admits) const {
    struct Pending {
      BranchId branch;
      double square;
    };
    const auto pending = [&](BranchId id) {
      return Pending{id, branches_[id].box.squared_chord_to(target)};
    };
    std::array<Pending, kMostLevels> stack;
    stack[0] = pending(kRoot);
    for (std::size_t depth = 1; depth > 0;) {
      for (Pending next = stack[--depth]; wants(next.square);) {
        const Branch& branch = branches_[next.branch];
        if (!admits(branch.box)) break;
        if (branch.is_bucket()) {
          if (branch.size > 0) visit(std::span(branch.bucket));
          break;
        }
        next = pending(branch.half(0));
        Pending farther = pending(branch.half(1));
        if (farther.square < next.square) std::swap(next, farther);
        stack[depth++] = farther;
      }
    }
  }

  /// As `buckets_near`, but `wants` gets straight-line distances, and `visit` one site at a time.
  template <class Wants, class Visit>
  void near(Point from, Wants wants, Visit visit) const {
    buckets_near(
        Metric::embed(from),
        [&](double square) { return wants(Metric::distance_of(std::sqrt(square))); },
        [&](std::span<const Site> bucket) { std::ranges::for_each(bucket, std::ref(visit)); });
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

  /// Whether building the tree afresh costs less than inserting so many sites.
  [[nodiscard]] bool is_outgrown_by(std::size_t arrivals) const { return arrivals > size(); }

  [[nodiscard]] std::vector<Site> sites_with(std::span<const Site> arrivals) const {
    std::vector<Site> all = sites();
    all.insert(all.end(), arrivals.begin(), arrivals.end());
    return all;
  }

  /// Amortised O(log m + log² n), as is `remove`. Both first call `visit(route)` with the branches
  /// that hold the site, or will, from the root down. If either throws, the tree must be dropped.
  template <class Visit = NoVisit>
  void insert(const Site& site, Visit visit = {}) {
    visit(find_route(site));
    branches_[route_.back()].bucket.push_back(site);
    const auto embedded = Metric::embed(site.place.point);
    for (const BranchId id : route_) {
      ++branches_[id].size;
      branches_[id].box.add(embedded);
    }
    reshape_route();
  }

  /// The site must be in the tree, with the same place.
  template <class Visit = NoVisit>
  void remove(const Site& site, Visit visit = {}) {
    visit(find_route(site));
    const std::size_t erased = std::erase_if(branches_[route_.back()].bucket,
                                             [&](const Site& s) { return s.id == site.id; });
    NEARWAY_ASSERT(erased == 1);
    // Once a box stays as it was, so do those above it.
    bool may_shrink = true;
    for (auto id = route_.rbegin(); id != route_.rend(); ++id) {
      Branch& branch = branches_[*id];
      --branch.size;
      if (!may_shrink) continue;
      const auto before = branch.box;
      measure(branch);
      may_shrink = branch.box != before;
    }
    reshape_route();
  }

  /// Reports a fault unless each branch from `top` down is balanced, has the size and the box of
  /// its sites, and holds only sites that belong in it. O(n log n).
  void check(BranchId top = kRoot) const {
    walk(top, [&](BranchId id) {
      check_branch(id);
      return true;
    });
  }

 private:
  /// Halves of at most three quarters and four sites bring 2^32 down to a bucket in 78 levels.
  static constexpr std::size_t kMostLevels = Regions::kMostLevels + 80;

  /// The most sites in a bucket. A bucket that spans several regions is smaller, since its
  /// distances are not straight lines, and cost more.
  [[nodiscard]] std::size_t capacity(const Branch& branch) const {
    return splits_by_region(branch) ? kLargestBucket / 2 : kLargestBucket;
  }

  std::span<const BranchId> find_route(const Site& site) {
    route_.clear();
    packs_splits_ ? follow_packed_splits(site)
                  : descend(site, [&](BranchId id) { route_.push_back(id); });
    return route_;
  }

  void follow_packed_splits(const Site& site) {
    if (packed_splits_.empty()) pack_splits(kRoot);
    route_.push_back(kRoot);
    for (PackedSplit at = packed_splits_[kRoot]; !at.is_bucket();
         at = packed_splits_[route_.back()]) {
      std::optional<unsigned> half = at.is_by_region()
                                         ? regions_.half_at(route_.size() - 1, site.place)
                                         : at.half_of(site.place.point);
      if (!half) [[unlikely]] {
        ++work_done[GiveUp::kPackedSplitTie];
        half = half_of(branches_[route_.back()], site);
      }
      const BranchId id{at.first_half() + *half};
      route_.push_back(id);
      __builtin_prefetch(&branches_[id].box);
      __builtin_prefetch(&branches_[id].bucket);
      __builtin_prefetch(&branches_[id].payload);
    }
  }

  [[nodiscard]] PackedSplit packed(const Branch& branch) const {
    if (branch.is_bucket()) return {};
    return splits_by_region(branch) ? PackedSplit(raw(branch.first_half))
                                    : PackedSplit(raw(branch.first_half), branch.line);
  }

  void pack_splits(BranchId top) {
    packed_splits_.resize(branches_.size());
    walk(top, [&](BranchId id) {
      packed_splits_[id] = packed(branches_[id]);
      return true;
    });
  }

  /// `half` is either half of the branch, and is ignored for a bucket.
  [[nodiscard]] bool is_in_shape(const Branch& branch, BranchId half) const {
    if (branch.is_bucket()) return branch.size <= capacity(branch);
    if (branch.size <= capacity(branch) / 2) return false;
    const std::uint32_t size = branches_[half].size;
    return 4 * std::size_t{std::max(size, branch.size - size)} <=
               3 * std::size_t{branch.size} + 16 ||
           splits_by_region(branch);
  }

  /// The size and the box that a branch should have, given its bucket or its halves.
  [[nodiscard]] auto measured(const Branch& branch) const {
    auto size = static_cast<std::uint32_t>(branch.bucket.size());
    VectorBox<typename Metric::Vector> box;
    for (const Site& site : branch.bucket) box.add(Metric::embed(site.place.point));
    if (!branch.is_bucket()) {
      for (const unsigned which : {0U, 1U}) {
        size += branches_[branch.half(which)].size;
        box.add(branches_[branch.half(which)].box);
      }
    }
    return std::pair(size, box);
  }

  void measure(Branch& branch) { std::tie(branch.size, branch.box) = measured(branch); }

  void check_branch(BranchId id) const {
    const Branch& branch = branches_[id];
    const auto [size, box] = measured(branch);
    NEARWAY_CHECK(branch.size == size && branch.box == box);
    NEARWAY_CHECK(is_in_shape(branch, branch.first_half));
    NEARWAY_CHECK(branch.is_bucket() || branch.bucket.empty());
    NEARWAY_CHECK(packed_splits_.empty() || packed_splits_[id] == packed(branch));
    for (const Site& site : branch.bucket) {
      BranchId last = kRoot;
      descend(site, [&](BranchId at) { last = at; });
      NEARWAY_CHECK(last == id);
    }
  }

  /// Ends an update. Rebuilds the highest branch of the route that is out of shape, if any.
  void reshape_route() {
    std::size_t i = 0;
    while (i < route_.size() &&
           is_in_shape(branches_[route_[i]], route_[std::min(i + 1, route_.size() - 1)]))
      ++i;
    if (i < route_.size()) {
      std::vector<Site> all = sites(route_[i]);
      release_below(route_[i]);
      build(route_[i], all);
    }
    if (!checks_invariants_) return;
    for (const BranchId id : std::span(route_).first(i)) check_branch(id);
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
    if (splits_by_region(branch)) {
      return put_first(sites, [&](const Site& site) {
        return regions_.half_of(branch.region, site.place) == 0;
      });
    }
    return halve(sites, branch.line);
  }

  /// A branch that is yet to be built, and its sites.
  struct Unbuilt {
    BranchId id{};
    std::span<Site> sites;
    std::size_t first_half = 0;  ///< The position of its halves among the unbuilt branches.
  };

  /// Builds a branch level by level, so that threads can share a level and yet change no id.
  void build(BranchId top, std::span<Site> all) {
    std::vector<Unbuilt> unbuilt{{top, all}};
    unbuilt.reserve(1 + all.size() / 5);
    for (std::size_t begin = 0, end = 1; begin < end; begin = std::exchange(end, unbuilt.size())) {
      std::size_t level_size = 0;
      for (std::size_t i = begin; i < end; ++i) {
        level_size += unbuilt[i].sites.size();
        if (unbuilt[i].sites.size() <= capacity(branches_[unbuilt[i].id])) continue;
        const BranchId first_half = new_pair();
        branches_[unbuilt[i].id].first_half = first_half;
        unbuilt[i].first_half = unbuilt.size();
        unbuilt.resize(unbuilt.size() + 2);
      }
      parallel_for(end - begin, chunk_for(end - begin, level_size),
                   [&](std::size_t i) { build_one(unbuilt[begin + i], unbuilt); });
    }
    for (auto part = unbuilt.rbegin(); part != unbuilt.rend(); ++part) {
      if (!branches_[part->id].is_bucket()) measure(branches_[part->id]);
    }
    if (!packed_splits_.empty()) pack_splits(top);
    if (checks_invariants_) check(top);
  }

  void build_one(const Unbuilt& part, std::span<Unbuilt> unbuilt) {
    stop_point(part.sites.size());
    Branch& branch = branches_[part.id];
    if (branch.is_bucket()) {
      branch.bucket.assign(part.sites.begin(), part.sites.end());
      return measure(branch);
    }
    const std::size_t middle = split(branch, part.sites);
    for (const unsigned which : {0U, 1U}) {
      branches_[branch.half(which)].region =
          splits_by_region(branch) ? regions_.half(branch.region, which) : branch.region;
      unbuilt[part.first_half + which] = {
          branch.half(which), which == 0 ? part.sites.first(middle) : part.sites.subspan(middle)};
    }
  }

  [[no_unique_address]] Regions regions_;
  bool packs_splits_;
  bool checks_invariants_;
  IdVector<BranchId, Branch> branches_;
  IdVector<BranchId, PackedSplit> packed_splits_;  ///< Empty until the first update.
  std::vector<BranchId> free_pairs_;
  std::vector<BranchId> route_;
};

template <class Metric>
using KdTree = SiteTree<Metric, OneRegion, std::monostate>;

}  // namespace nearway
