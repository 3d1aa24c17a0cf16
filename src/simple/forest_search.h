// The paper's query: the nearest site beyond each diagonal around the query, and the best of those.
//
// Branches are taken best first, so most are never searched. A forest names only the nearest site
// of its branch; when more are wanted, the search goes down to that site, and its distance is
// a bound on the halves that it passes.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "search/collector.h"
#include "simple/mirage.h"
#include "simple/site_set.h"

namespace nearway {

/// Reusable, for one thread at a time.
template <class Metric>
class ForestSearch {
 public:
  /// Starts `found` afresh. `reach` guesses how far off the last wanted site is.
  void start(const SimplePolygon<Metric>& polygon, Place query, Clock now, double reach,
             Collector<Neighbor>& found) {
    polygon_ = &polygon;
    query_ = query;
    embedded_ = Metric::embed(query.point);
    now_ = now;
    found_ = &found;
    sides_.clear();
    crossings_.clear();
    mirages_.clear();
    splits_left_ = kMostSplits;
    reach_ = reach;
    found.restart();
  }

  /// Offers the wanted sites of sets that have not been searched since the start.
  void search(SiteSets<Metric> sets) {
    queue_.clear();
    for (const SiteSet<Metric>* set : sets) descend(*set);
    while (!queue_.empty() && found_->wants(queue_.front().bound)) {
      std::ranges::pop_heap(queue_, std::greater(), &Entry::bound);
      const Entry entry = queue_.back();
      queue_.pop_back();
      entry.site != nullptr ? measure(*entry.site, sides_[entry.side]) : visit(entry);
    }
  }

 private:
  using Vector = typename Metric::Vector;
  using Forests = ForestTree<Metric>;
  using Branch = typename Forests::Branch;

  /// Of branches that dwarf the reach. A constant, so the cost of a query keeps its bound.
  static constexpr int kMostSplits = 32;

  static constexpr std::uint32_t kUncrossed = ~std::uint32_t{0};

  /// The half of a branch that does not hold the query, or the bucket that does.
  struct Side {
    const Forests* forests;
    const Branch* parent;
    unsigned half;
    std::uint32_t crossing = kUncrossed;
  };

  /// A gate, and the query as seen from it.
  struct Crossing {
    /// Several sets meet the same diagonals, so the funnel may be among those that are known.
    Crossing(const Side& side, Place from, std::span<const Crossing> known)
        : gate(side.forests->gate(*side.parent, side.half)),
          query(gate.in(gate.diagonal.far(), from)),
          funnel(funnel_among(known)) {}

    [[nodiscard]] Funnel funnel_among(std::span<const Crossing> known) const {
      for (const Crossing& other : known) {
        if (other.gate.diagonal == gate.diagonal) return other.funnel;
      }
      return gate.diagonal.funnel(query);
    }

    typename Forests::Gate gate;
    Place query;
    Funnel funnel;
  };

  struct Entry {
    double bound;  ///< No site of the branch is nearer.
    BranchId branch;
    std::uint32_t side;
    const FunnelledSite* nearest = nullptr;  ///< If known, the site that is at the bound.
    const Site* site = nullptr;  ///< If the entry stands for just one site of its bucket.
  };

  void descend(const SiteSet<Metric>& set) {
    const auto& all = set.straight()[KdTree<Metric>::kRoot];
    if (all.size == 0 || !found_->wants(straight_bound(all.box))) return;
    const Forests& forests = set.forests();
    const auto& tree = forests.tree();
    const auto add_side = [&](BranchId id, const Branch* parent, unsigned half) {
      if (tree[id].size == 0) return;
      sides_.push_back({&forests, parent, half});
      enqueue(id, sides_.size() - 1, 0);
    };
    BranchId id = Forests::Tree::kRoot;
    while (!tree[id].is_bucket()) {
      const Branch& branch = tree[id];
      const unsigned half = tree.half_of(branch, {query_});
      add_side(branch.half(1 - half), &branch, 1 - half);
      id = branch.half(half);
    }
    add_side(id, nullptr, 0);
  }

  [[nodiscard]] double straight_bound(const VectorBox<Vector>& box) const {
    return Metric::distance_of(std::sqrt(box.squared_chord_to(embedded_)));
  }

  /// Null unless the branch lies in one triangle, where a site has been found.
  [[nodiscard]] const Mirage<Metric>* mirage_for(const Branch& branch) const {
    if (mirages_.empty()) return nullptr;
    const Subpolygon& subpolygon = polygon_->decomposition()[branch.region];
    const auto found = std::ranges::find(mirages_, subpolygon.at_gate, &Mirage<Metric>::triangle);
    return subpolygon.is_triangle() && found != mirages_.end() ? &*found : nullptr;
  }

  void add_mirage(Place site, double distance) {
    constexpr std::size_t kMostMirages = 16;
    if (mirages_.size() == kMostMirages ||
        std::ranges::count(mirages_, site.triangle, &Mirage<Metric>::triangle) > 0) {
      return;
    }
    mirages_.emplace_back(site, polygon_->path(site, query_)[1], distance);
  }

  void enqueue(BranchId id, std::uint32_t side, double bound) {
    const Branch& branch = sides_[side].forests->tree()[id];
    if (branch.size == 0) return;
    if (const auto* mirage = mirage_for(branch)) bound = std::max(bound, mirage->bound(branch.box));
    push({std::max(bound, straight_bound(branch.box)), id, side});
  }

  void push(const Entry& entry) {
    if (!found_->wants(entry.bound)) return;
    queue_.push_back(entry);
    std::ranges::push_heap(queue_, std::greater(), &Entry::bound);
  }

  /// Valid until the next call.
  const Crossing& crossing(Side& side) {
    if (side.crossing == kUncrossed) {
      crossings_.emplace_back(side, query_, std::span<const Crossing>(crossings_));
      side.crossing = crossings_.size() - 1;
    }
    return crossings_[side.crossing];
  }

  void visit(Entry entry) {
    Side& side = sides_[entry.side];
    const auto& tree = side.forests->tree();
    if (entry.nearest != nullptr) add_mirage(entry.nearest->place, entry.bound);
    while (!tree[entry.branch].is_bucket()) {
      const Branch& branch = tree[entry.branch];
      if (entry.nearest != nullptr) {
        const unsigned half = tree.half_of(branch, {entry.nearest->place, entry.nearest->id});
        enqueue(branch.half(1 - half), entry.side, entry.bound);
        entry.branch = branch.half(half);
        continue;
      }
      // A half that holds all of a branch's sites stands for it, and shares its forests.
      const BranchId fuller = branch.half(tree[branch.half(0)].size == 0 ? 1 : 0);
      if (tree[fuller].size < branch.size) break;
      entry.branch = fuller;
    }

    const Branch& branch = tree[entry.branch];
    const bool wants_one = found_->wanted().k == 1;
    if (branch.is_bucket() && !(wants_one && is_beyond_diagonal(side))) return scan(branch, entry);

    if (splits_left_ > 0 && dwarfs_reach(branch)) {
      --splits_left_;
      return split(entry);
    }
    const Crossing& across = crossing(side);
    const auto* forest = side.forests->forest(entry.branch, across.gate, now_);
    if (forest == nullptr) return split(entry);
    const auto [site, distance] = forest->nearest(across.query, across.funnel);
    if (wants_one) return found_->offer({site->id, distance});
    push({distance, entry.branch, entry.side, site});
  }

  void split(const Entry& entry) {
    const Branch& branch = sides_[entry.side].forests->tree()[entry.branch];
    for (const unsigned half : {0U, 1U}) enqueue(branch.half(half), entry.side, entry.bound);
  }

  /// Most sites of such a branch are too far to matter, so its forest is not worth building.
  [[nodiscard]] bool dwarfs_reach(const Branch& branch) const {
    const double width = 8 * std::min(reach_, found_->limit());
    return !branch.is_bucket() && branch.box.squared_diagonal() > width * width;
  }

  static bool is_beyond_diagonal(const Side& side) {
    return side.parent != nullptr && side.forests->tree().is_guided(*side.parent);
  }

  /// With a mirage, bounds are good enough that most sites need never be measured.
  void scan(const Branch& bucket, const Entry& entry) {
    const Mirage<Metric>* mirage = mirage_for(bucket);
    for (const Site& site : bucket.bucket) {
      if (mirage != nullptr) {
        push({mirage->bound(site.place.point), entry.branch, entry.side, nullptr, &site});
      } else if (found_->wants(Metric::distance(site.place.point, query_.point))) {
        measure(site, sides_[entry.side]);
      }
    }
  }

  void measure(const Site& site, Side& side) {
    if (!is_beyond_diagonal(side))
      return found_->offer({site.id, polygon_->distance(site.place, query_)});
    const Crossing& across = crossing(side);
    found_->offer({site.id, polygon_->distance(across.gate.site_funnel(site), across.funnel)});
  }

  const SimplePolygon<Metric>* polygon_ = nullptr;
  Place query_;
  Vector embedded_{};
  Clock now_ = 0;
  double reach_ = 0;
  int splits_left_ = 0;
  Collector<Neighbor>* found_ = nullptr;
  std::vector<Side> sides_;
  std::vector<Crossing> crossings_;
  std::vector<Entry> queue_;
  std::vector<Mirage<Metric>> mirages_;
};

}  // namespace nearway
