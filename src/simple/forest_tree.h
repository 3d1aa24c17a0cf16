// Sites in the balanced decomposition, with the forests that they induce (the paper's Section 5).
//
// A query meets the sites beyond each diagonal around it as one branch of the tree. That branch
// falls into *groups*: its largest sub-branches of at most √n sites. A group always answers from
// its own forest, which costs O(√n) to rebuild after an update. A larger branch answers from one
// forest, merged from its groups. If an update invalidates a merged forest that costs more than a
// group's can, the merge is deferred: queries ask the branch's two halves until enough have come to
// pay for it.
//
// Most groups are dominated by others. Each group keeps a lower bound on its sites' distances from
// the diagonal's ends, and a merge skips the groups whose bounds keep them out of the envelope.
//
// A forest is built when a query first needs it, and outlasts any update that does not change its
// envelope.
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

/// The regions of a `SiteTree` that follows the decomposition down to single triangles.
struct SubpolygonRegions {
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
  struct Cache;
  struct Payload {
    Lazy<Cache> caches;
    Lazy<Kite<Metric>> kite;
  };

 public:
  using Tree = SiteTree<Metric, SubpolygonRegions, Payload>;
  using Branch = typename Tree::Branch;

  /// The diagonal that parts a branch from its sibling. It belongs to the polygon, or to a kite.
  struct Separator {
    BranchId branch;
    Diagonal<Metric> diagonal;

    /// A place of the polygon, as a place in one of the two subpolygons beside the diagonal. A kite
    /// has triangles of its own.
    [[nodiscard]] Place in(SubpolygonId id, Place place) const {
      const Subpolygon& subpolygon = diagonal.polygon().decomposition()[id];
      return subpolygon.is_triangle() ? Place{place.point, subpolygon.at_portal} : place;
    }
    [[nodiscard]] Funnel site_funnel(const Site& site) const {
      return diagonal.funnel(in(diagonal.near(), site.place));
    }
  };

  ForestTree(const SimplePolygon<Metric>& polygon, std::vector<Site> sites)
      : polygon_(polygon),
        tree_(std::move(sites), polygon.switches(), {&polygon.decomposition()}) {}

  [[nodiscard]] const Tree& tree() const { return tree_; }

  void insert(const Site& site, Clock now);
  void remove(const Site& site, Clock now);

  [[nodiscard]] Separator separator(const Branch& parent, unsigned half) const;

  /// The forest that a branch induces beyond its own separator, or beyond an ancestor's. Null if
  /// the query should ask the branch's halves instead. The branch must have a site.
  [[nodiscard]] const Forest<Metric>* forest(BranchId id, const Separator& separator,
                                             Clock now) const;

 private:
  /// What one branch has built at one separator. A branch's caches form a list.
  struct Cache {
    Lazy<Cache> next = {};
    /// A lower bound for all the branch's sites. Removals leave it as it is.
    Lazy<EndDistances> least = {};
    Lazy<Envelope<Metric>> envelope = {};
    Lazy<Forest<Metric>> forest = {};
    /// Null until an update invalidates a forest.
    std::unique_ptr<KnownEnds> ends = {};
    Separator separator;
    /// How many queries pay for merging the forest again.
    Clock wait = 0;
    /// The time before which the forest is not merged again.
    Clock due = 0;
  };

  [[nodiscard]] bool is_group(const Branch& branch) const {
    return branch.is_bucket() || std::uint64_t{branch.size} * branch.size <= tree_.size();
  }

  [[nodiscard]] Cache& cache(const Branch& branch, const Separator& separator) const;
  [[nodiscard]] const Envelope<Metric>& group_envelope(BranchId group,
                                                       const Separator& separator) const;
  [[nodiscard]] EndDistances least_distances(BranchId group, const Separator& separator) const;
  [[nodiscard]] std::vector<BranchId> groups_in_front(BranchId top,
                                                      const Separator& separator) const;
  [[nodiscard]] Envelope<Metric> merged_envelope(BranchId top, Cache& merged) const;

  /// Drops the envelope and the forest of each cache on the route for which `changes(cache)` is
  /// true.
  template <class Predicate>
  void invalidate(std::span<const BranchId> route, Clock now, Predicate changes);

  /// Reports a fault unless all that is cached on a site's route takes account of that site, which
  /// has just been inserted or removed. Envelopes and forests are also checked when they are built.
  void check(const Site& site, bool is_live) const;

  const SimplePolygon<Metric>& polygon_;
  Tree tree_;
  /// The funnels of the site that is being inserted, to the separators of these branches.
  std::vector<std::pair<BranchId, Funnel>> funnels_;
};

}  // namespace nearway
