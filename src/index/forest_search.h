// The paper's query: the nearest site beyond each diagonal around the query, and the best of those.
//
// Branches are taken best first, so most are never searched. A forest names only the nearest site
// of its branch; when more are wanted, its distance is a bound on the branch's two halves.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "index/collector.h"
#include "index/site_set.h"

namespace nearway {

/// Reusable, for one thread at a time.
template <class Metric>
class ForestSearch {
 public:
  void run(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, Place query, Clock now,
           Collector<Neighbor>& found) {
    polygon_ = &polygon;
    query_ = query;
    embedded_ = Metric::embed(query.point);
    now_ = now;
    found_ = &found;
    sides_.clear();
    queue_.clear();
    for (const SiteSet<Metric>* set : sets) descend(*set);
    while (!queue_.empty() && found.wants(queue_.front().bound)) {
      std::ranges::pop_heap(queue_, std::greater(), &Entry::bound);
      const Entry entry = queue_.back();
      queue_.pop_back();
      visit(entry);
    }
  }

 private:
  using Forests = ForestTree<Metric>;
  using Branch = typename Forests::Branch;

  /// A gate, and the query as seen from it.
  struct Crossing {
    typename Forests::Gate gate;
    Place query;
    Funnel funnel;
  };

  /// The half of a branch that does not hold the query, or the bucket that does.
  struct Side {
    const Forests* forests;
    const Branch* parent;
    unsigned half;
    std::optional<Crossing> crossing = {};
  };

  struct Entry {
    double bound;  ///< No site of the branch is nearer.
    BranchId branch;
    std::uint32_t side;
    bool is_exact;  ///< Whether the bound is the distance of one of its sites.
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

  [[nodiscard]] double straight_bound(const VectorBox<typename Metric::Vector>& box) const {
    return Metric::distance_of(std::sqrt(box.squared_chord_to(embedded_)));
  }

  void enqueue(BranchId id, std::uint32_t side, double bound) {
    const Branch& branch = sides_[side].forests->tree()[id];
    if (branch.size > 0) push({std::max(bound, straight_bound(branch.box)), id, side, false});
  }

  void push(const Entry& entry) {
    if (!found_->wants(entry.bound)) return;
    queue_.push_back(entry);
    std::ranges::push_heap(queue_, std::greater(), &Entry::bound);
  }

  const Crossing& crossing(Side& side) const {
    if (!side.crossing) {
      const auto gate = side.forests->gate(*side.parent, side.half);
      const Place query = gate.in(gate.diagonal.far(), query_);
      side.crossing = {gate, query, gate.diagonal.funnel(query)};
    }
    return *side.crossing;
  }

  void visit(Entry entry) {
    Side& side = sides_[entry.side];
    const auto& tree = side.forests->tree();
    // A half that holds all of a branch's sites stands for it, and shares its forests.
    while (!tree[entry.branch].is_bucket()) {
      const Branch& branch = tree[entry.branch];
      const BranchId fuller = branch.half(tree[branch.half(0)].size == 0 ? 1 : 0);
      if (tree[fuller].size < branch.size) break;
      entry.branch = fuller;
    }

    const Branch& branch = tree[entry.branch];
    const bool wants_one = found_->wanted().k == 1;
    const bool is_beyond_diagonal = side.parent != nullptr && tree.splits_at_diagonal(*side.parent);
    if (branch.is_bucket() && !(wants_one && is_beyond_diagonal)) {
      scan(branch, is_beyond_diagonal ? &crossing(side) : nullptr);
      return;
    }

    if (!entry.is_exact) {
      const Crossing& across = crossing(side);
      if (const auto* forest = side.forests->forest(entry.branch, across.gate, now_)) {
        const Neighbor nearest = forest->nearest(across.query, across.funnel);
        if (wants_one) {
          found_->offer(nearest);
        } else {
          push({nearest.distance, entry.branch, entry.side, true});
        }
        return;
      }
    }
    for (const unsigned half : {0U, 1U}) enqueue(branch.half(half), entry.side, entry.bound);
  }

  void scan(const Branch& branch, const Crossing* across) {
    for (const Site& site : branch.bucket) {
      if (!found_->wants(Metric::distance(site.place.point, query_.point))) continue;
      found_->offer({site.id, across == nullptr ? polygon_->distance(site.place, query_)
                                                : polygon_->distance(across->gate.site_funnel(site),
                                                                     across->funnel)});
    }
  }

  const SimplePolygon<Metric>* polygon_ = nullptr;
  Place query_;
  typename Metric::Vector embedded_{};
  Clock now_ = 0;
  Collector<Neighbor>* found_ = nullptr;
  std::vector<Side> sides_;
  std::vector<Entry> queue_;
};

}  // namespace nearway
