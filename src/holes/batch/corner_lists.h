// The k nearest sites, by a cone search that each vertex's distance from its nearest site steers.
//
// Many such queries share *corner lists*: the k nearest sites of each corner, found when a query
// first turns there. Any path by way of a corner goes on to one of those, so a search can end at
// its first bends. The search for a list in turn uses those of the corners that are nearer to a
// site.
#pragma once

#include <array>
#include <vector>

#include "base/lazy.h"
#include "holes/cone_search/cone_search.h"
#include "holes/cone_search/nearest_sites.h"
#include "holes/core/site_locator.h"

namespace nearway {

/// For each k that is asked, the lists take 8 bytes a vertex, and 16 k more for each corner used.
template <class Metric>
class CornerLists {
 public:
  explicit CornerLists(const SearchSpace<Metric>& space) : space_(space) {}

  /// `field.distance(vertex)` must be up to date with the sites, and `clear` must be called when
  /// they change.
  template <class Field>
  void search(const SiteLocator<Metric>& sites, const Field& field, bool uses_lists, Place query,
              Collector<Neighbor>& found) const {
    const std::size_t k = found.wanted().k;
    NEARWAY_ASSERT(!uses_lists || k < tables_.size());
    const Table* table =
        uses_lists ? &tables_[k].get([&] { return Table(space_.mesh.vertices()); }) : nullptr;
    // A search that lacks a list waits on this stack, and starts again once the list is there.
    for (std::vector<VertexId> waiting;;) {
      const VertexId corner = waiting.empty() ? kNo<VertexId> : waiting.back();
      Steered<Field> goal{{sites, waiting.empty() ? found.wanted() : Wanted{k}}, field, table};
      if (!waiting.empty()) goal.listed_below = field.distance(corner);
      search_from(space_, waiting.empty() ? query : space_.mesh.place(corner), goal);
      if (goal.lacking != kNo<VertexId>) {
        waiting.push_back(goal.lacking);
      } else if (waiting.empty()) {
        return goal.best.offer_to(found);
      } else {
        static_assert(Policy::kLongestCornerList <= KBest::kFew);
        const std::span<const Neighbor> list = goal.best.few();
        if (space_.policy.checks_invariants()) check(list, field.distance(corner));
        (*table)[corner].get([&] { return std::vector(list.begin(), list.end()); });
        waiting.pop_back();
      }
    }
  }

  /// How the k nearest sites lie, in straight lines from a few vertices.
  struct Survey {
    double spread = 0;  ///< By what share the nearest is nearer than the kth, on average.
    double reach = 0;   ///< How far the kth is, at most.
  };
  [[nodiscard]] Survey survey(const KdTree<Metric>& sites, std::size_t k) const {
    return surveys_[k].get([&] {
      constexpr std::size_t kSample = 16;
      Survey all;
      Collector<NearbySite> found;
      for (std::size_t i = 0; i < kSample; ++i) {
        const Point from =
            space_.mesh.point(static_cast<VertexId>(i * space_.mesh.vertices() / kSample));
        found.start({k});
        sites.near(
            from, [&](double distance) { return found.wants(distance); },
            [&](const Site& site) {
              found.offer({&site, Metric::distance(site.place.point, from)});
            });
        const std::span<const NearbySite> nearest = found.finish();
        if (nearest.back().distance > 0)
          all.spread += (1 - nearest.front().distance / nearest.back().distance) / kSample;
        all.reach = std::max(all.reach, nearest.back().distance);
      }
      return all;
    });
  }

  void clear() {
    for (Lazy<Survey>& survey : surveys_) survey.reset();
    for (Lazy<Table>& table : tables_) table.reset();
  }

 private:
  using Table = IdVector<VertexId, Lazy<std::vector<Neighbor>>>;

  template <class Field>
  struct Steered : NearestSites<Metric, SiteLocator<Metric>> {
    const Field& field;
    const Table* lists;  ///< Null for a search that goes on round all the corners.
    /// It goes on round those that are this far from a site, so that no list depends on itself.
    double listed_below = kInfinity;
    VertexId lacking = kNo<VertexId>;  ///< A corner with no list yet, which has ended the search.

    [[nodiscard]] double limit() const {
      return lacking == kNo<VertexId> ? this->best.limit() : -kInfinity;
    }
    [[nodiscard]] double remaining(VertexId vertex) const { return field.distance(vertex); }
    bool turns_at(const Root& corner, Point /*before*/) {
      if (lists == nullptr || field.distance(corner.vertex) >= listed_below) return true;
      const std::vector<Neighbor>* list = (*lists)[corner.vertex].find();
      if (list == nullptr) lacking = corner.vertex;
      for (std::size_t i = 0; list != nullptr && i < list->size(); ++i)
        this->best.offer((*list)[i].site, corner.offset + (*list)[i].distance);
      return false;
    }
  };

  void check(std::span<const Neighbor> list, double nearest) const {
    NEARWAY_CHECK(!list.empty() && std::ranges::is_sorted(list, {}, &Neighbor::distance));
    NEARWAY_CHECK(std::abs(list[0].distance - nearest) <= space_.mesh.margin(nearest));
  }

  const SearchSpace<Metric>& space_;
  std::array<Lazy<Table>, Policy::kLongestCornerList + 1> tables_;  ///< By k.
  std::array<Lazy<Survey>, Policy::kLongestCornerList + 1> surveys_;
};

}  // namespace nearway
