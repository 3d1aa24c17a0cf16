// A binary hierarchy of sites, under insertions and deletions.
//
// The tree follows the regions of a guide, for as long as that halves them. Below those it is a
// k-d tree, which rebuilds any branch that grows lopsided.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "base/put_first.h"
#include "base/threads.h"
#include "geometry/vector_box.h"
#include "search/bucket.h"
#include "search/signpost.h"
#include "search/site.h"
#include "search/split_line.h"

namespace nearway {

enum class BranchId : std::uint32_t {};

/// The guide of a plain k-d tree: one region, which it never halves.
struct NoGuide {
  using Region = std::monostate;
  static constexpr std::size_t kMostLevels = 0;

  static Region whole() { return {}; }
  static bool halves(Region /*region*/) { return false; }
  static Region half(Region region, unsigned /*which*/) { return region; }
  static unsigned half_of(Region /*region*/, Place /*place*/) { return 0; }
  static unsigned half_at(std::size_t /*depth*/, Place /*place*/) { return 0; }
};

/// Each branch carries a `Payload`, which lasts for as long as the branch covers the same region.
template <class Metric, class Guide, class Payload>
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
    [[no_unique_address]] typename Guide::Region region{};
    SplitLine line;
    [[no_unique_address]] Payload payload;

    [[nodiscard]] bool is_bucket() const { return first_half == kNo<BranchId>; }
    [[nodiscard]] BranchId half(unsigned which) const { return BranchId{raw(first_half) + which}; }
  };

  explicit SiteTree(std::vector<Site> sites, Guide guide = {}) : guide_(guide), branches_(1) {
    branches_.reserve(1 + sites.size() / 5);
    branches_[kRoot].region = guide.whole();
    build(kRoot, sites);
  }

  const Branch& operator[](BranchId id) const { return branches_[id]; }
  [[nodiscard]] std::size_t size() const { return branches_[kRoot].size; }

  [[nodiscard]] bool is_guided(const Branch& branch) const { return guide_.halves(branch.region); }

  /// Which half of a branch holds the site, or would.
  [[nodiscard]] unsigned half_of(const Branch& branch, const Site& site) const {
    if (is_guided(branch)) return guide_.half_of(branch.region, site.place);
    return branch.line.has_before(site) ? 0 : 1;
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

  /// Calls `visit(sites)` for each bucket whose squared chord `wants` accepts, the nearer half
  /// first. That may grow stricter meanwhile.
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

  /// The same, by straight-line distances and a site at a time.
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

  /// Whether building afresh costs less than inserting that many sites.
  [[nodiscard]] bool is_outgrown_by(std::size_t arrivals) const { return arrivals > size(); }

  [[nodiscard]] std::vector<Site> sites_with(std::span<const Site> arrivals) const {
    std::vector<Site> all = sites();
    all.insert(all.end(), arrivals.begin(), arrivals.end());
    return all;
  }

  /// Amortised O(log m + log² n), as is `remove`. Both first call `visit(route)` with the branches
  /// that hold the site, or will, from the root down.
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

  template <class Visit = NoVisit>
  void remove(const Site& site, Visit visit = {}) {
    visit(find_route(site));
    std::erase_if(branches_[route_.back()].bucket, [&](const Site& s) { return s.id == site.id; });
    // Once a box stays as it was, so do those above it.
    bool may_shrink = true;
    for (auto id = route_.rbegin(); id != route_.rend(); ++id) {
      Branch& branch = branches_[*id];
      --branch.size;
      if (!may_shrink) continue;
      const auto before = branch.box;
      measure(branch);
      may_shrink = branch.box.low() != before.low() || branch.box.high() != before.high();
    }
    reshape_route();
  }

 private:
  /// Halves of at most three quarters and four sites bring 2^32 down to a bucket in 78 levels.
  static constexpr std::size_t kMostLevels = Guide::kMostLevels + 80;

  /// Between regions a distance costs more than it does in a straight line.
  [[nodiscard]] std::size_t capacity(const Branch& branch) const {
    return is_guided(branch) ? kLargestBucket / 2 : kLargestBucket;
  }

  std::span<const BranchId> find_route(const Site& site) {
    if (signposts_.empty()) post_signs(kRoot);
    route_.assign(1, kRoot);
    for (Signpost sign = signposts_[kRoot]; !sign.is_bucket(); sign = signposts_[route_.back()]) {
      const auto half = sign.is_guided() ? guide_.half_at(route_.size() - 1, site.place)
                                         : sign.half_of(site.place.point);
      const BranchId id{sign.first_half() +
                        (half ? *half : half_of(branches_[route_.back()], site))};
      route_.push_back(id);
      __builtin_prefetch(&branches_[id].box);
      __builtin_prefetch(&branches_[id].bucket);
      __builtin_prefetch(&branches_[id].payload);
    }
    return route_;
  }

  void post_signs(BranchId top) {
    signposts_.resize(branches_.size());
    walk(top, [&](BranchId id) {
      const Branch& branch = branches_[id];
      signposts_[id] = branch.is_bucket()  ? Signpost()
                       : is_guided(branch) ? Signpost(raw(branch.first_half))
                                           : Signpost(raw(branch.first_half), branch.line);
      return true;
    });
  }

  /// For the i-th branch of the route.
  [[nodiscard]] bool is_in_shape(std::size_t i) const {
    const Branch& branch = branches_[route_[i]];
    if (branch.is_bucket()) return branch.size <= capacity(branch);
    if (branch.size <= capacity(branch) / 2) return false;
    const std::uint32_t half = branches_[route_[i + 1]].size;
    return 4 * std::size_t{std::max(half, branch.size - half)} <=
               3 * std::size_t{branch.size} + 16 ||
           is_guided(branch);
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

  void reshape_route() {
    for (std::size_t i = 0; i < route_.size(); ++i) {
      if (is_in_shape(i)) continue;
      std::vector<Site> all = sites(route_[i]);
      release_below(route_[i]);
      build(route_[i], all);
      return post_signs(route_[i]);
    }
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
    if (is_guided(branch)) {
      return put_first(
          sites, [&](const Site& site) { return guide_.half_of(branch.region, site.place) == 0; });
    }
    return halve(sites, branch.line);
  }

  /// A branch that is being built, and its sites.
  struct Sprout {
    BranchId id{};
    std::span<Site> sites;
    std::size_t first_shoot = 0;  ///< Where its halves are among the sprouts.
  };

  /// Level by level, so that threads can share a level and yet change no id.
  void build(BranchId top, std::span<Site> all) {
    std::vector<Sprout> sprouts{{top, all}};
    sprouts.reserve(1 + all.size() / 5);
    for (std::size_t begin = 0, end = 1; begin < end; begin = std::exchange(end, sprouts.size())) {
      std::size_t level_size = 0;
      for (std::size_t i = begin; i < end; ++i) {
        level_size += sprouts[i].sites.size();
        if (sprouts[i].sites.size() <= capacity(branches_[sprouts[i].id])) continue;
        const BranchId first_half = new_pair();
        branches_[sprouts[i].id].first_half = first_half;
        sprouts[i].first_shoot = sprouts.size();
        sprouts.resize(sprouts.size() + 2);
      }
      parallel_for(end - begin, chunk_for(end - begin, level_size),
                   [&](std::size_t i) { grow(sprouts[begin + i], sprouts); });
    }
    for (auto sprout = sprouts.rbegin(); sprout != sprouts.rend(); ++sprout) {
      if (!branches_[sprout->id].is_bucket()) measure(branches_[sprout->id]);
    }
  }

  void grow(const Sprout& sprout, std::span<Sprout> sprouts) {
    Branch& branch = branches_[sprout.id];
    if (branch.is_bucket()) {
      branch.bucket.assign(sprout.sites.begin(), sprout.sites.end());
      return measure(branch);
    }
    const std::size_t middle = split(branch, sprout.sites);
    for (const unsigned which : {0U, 1U}) {
      branches_[branch.half(which)].region =
          is_guided(branch) ? guide_.half(branch.region, which) : branch.region;
      sprouts[sprout.first_shoot + which] = {
          branch.half(which),
          which == 0 ? sprout.sites.first(middle) : sprout.sites.subspan(middle)};
    }
  }

  [[no_unique_address]] Guide guide_;
  IdVector<BranchId, Branch> branches_;
  IdVector<BranchId, Signpost> signposts_;  ///< None until the first update.
  std::vector<BranchId> free_pairs_;
  std::vector<BranchId> route_;
};

template <class Metric>
using KdTree = SiteTree<Metric, NoGuide, std::monostate>;

}  // namespace nearway
