// Sites in the balanced decomposition, with the forests that they induce (the paper's Section 5).
//
// A query meets the sites beyond each diagonal around it as one branch of the tree. That branch
// falls into *groups*: its largest sub-branches of at most √n sites. A group always answers from
// its own forest, which costs O(√n) to rebuild after an update. A larger branch answers from one
// forest merged from its groups. If an update spoils one that costs more than a group's can, it
// leaves queries to its two halves until enough have been asked to pay for merging again.
//
// Most groups lie behind others. Each keeps a bound on its distances from the diagonal's ends, and
// a merge passes over those that it shows to have no site in the envelope.
//
// Forests are built when a query first needs them, and outlast any update that does not change
// their envelope.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/lazy.h"
#include "search/engine.h"
#include "search/site_tree.h"
#include "simple/kite.h"
#include "simple/voronoi/forest.h"

namespace nearway {

/// Leads a tree of sites along the diagonals, down to single triangles.
struct DiagonalGuide {
  using Region = SubpolygonId;
  static constexpr std::size_t kMostLevels = Decomposition::kMaxLevels;

  const Decomposition* decomposition;

  static Region whole() { return Decomposition::kWhole; }
  [[nodiscard]] bool halves(Region id) const { return !(*decomposition)[id].is_triangle(); }
  [[nodiscard]] Region half(Region id, unsigned which) const {
    return (*decomposition)[id].half(which);
  }
  [[nodiscard]] unsigned half_of(Region id, Place place) const {
    return half_at((*decomposition)[id].level + 1, place);
  }
  [[nodiscard]] unsigned half_at(std::size_t depth, Place place) const {
    return decomposition->half_of(place.triangle, static_cast<int>(depth));
  }
};

template <class Metric>
class ForestTree {
  struct View;
  struct Caches {
    Lazy<View> views;
    Lazy<Kite<Metric>> kite;
  };

 public:
  using Tree = SiteTree<Metric, DiagonalGuide, Caches>;
  using Branch = typename Tree::Branch;

  /// What parts a branch from its sibling: a diagonal of the polygon, or of a kite.
  struct Gate {
    BranchId branch;
    Diagonal<Metric> diagonal;

    /// The same point, as a place in one of the two subpolygons beside the diagonal.
    [[nodiscard]] Place in(SubpolygonId id, Place place) const {
      const Subpolygon& subpolygon = diagonal.polygon().decomposition()[id];
      return subpolygon.is_triangle() ? Place{place.point, subpolygon.at_gate} : place;
    }
    [[nodiscard]] Funnel site_funnel(const Site& site) const {
      return diagonal.funnel(in(diagonal.near(), site.place));
    }
  };

  ForestTree(const SimplePolygon<Metric>& polygon, std::vector<Site> sites)
      : polygon_(polygon), tree_(std::move(sites), {&polygon.decomposition()}) {}

  [[nodiscard]] const Tree& tree() const { return tree_; }

  void insert(const Site& site, Clock now);
  void remove(const Site& site, Clock now);

  [[nodiscard]] Gate gate(const Branch& parent, unsigned half) const;

  /// The forest that a branch induces beyond the gate of itself or an ancestor, or null if the
  /// query should ask the branch's halves instead.
  [[nodiscard]] const Forest<Metric>* forest(BranchId id, const Gate& gate, Clock now) const;

 private:
  /// One branch's envelope and forest at one gate.
  struct View {
    Lazy<View> next = {};
    /// No site is nearer. Deletions leave it as it is.
    Lazy<Reach> least = {};
    Lazy<Envelope<Metric>> envelope = {};
    Lazy<Forest<Metric>> forest = {};
    /// Null until an update spoils a forest.
    std::unique_ptr<KnownEnds> ends = {};
    Gate gate;
    /// How many queries pay for building the forest again, and when they will have.
    Clock price = 0;
    Clock due = 0;
  };

  [[nodiscard]] bool is_group(const Branch& branch) const {
    return branch.is_bucket() || std::uint64_t{branch.size} * branch.size <= tree_.size();
  }

  [[nodiscard]] View& view(const Branch& branch, const Gate& gate) const;
  [[nodiscard]] const Envelope<Metric>& group_envelope(BranchId group, const Gate& gate) const;
  [[nodiscard]] Reach least_reach(BranchId group, const Gate& gate) const;
  [[nodiscard]] std::vector<BranchId> groups_in_front(BranchId top, const Gate& gate) const;
  [[nodiscard]] Envelope<Metric> merged_envelope(BranchId top, View& merged) const;

  template <class Predicate>
  void spoil(std::span<const BranchId> route, Clock now, Predicate changes);

  const SimplePolygon<Metric>& polygon_;
  Tree tree_;
  /// Of the site that is being inserted, to the gates of these branches.
  std::vector<std::pair<BranchId, Funnel>> funnels_;
};

}  // namespace nearway
