// The k nearest sites, by a cone search that the dynamic map's distances steer.
//
// Many such queries share *corner lists*: the k nearest sites of each corner, found when a query
// first turns there. Any path by way of a corner goes on to one of those, so a search can end at
// its first bends.
#pragma once

#include <array>
#include <vector>

#include "base/lazy.h"
#include "holes/cone_search/cone_search.h"
#include "holes/cone_search/nearest_sites.h"
#include "holes/dynamic_map/dynamic_map.h"

namespace nearway {

/// For each k that is asked, the lists take 8 bytes a vertex, and 16 k more for each corner used.
template <class Metric>
class CornerLists {
 public:
  explicit CornerLists(const SearchSpace<Metric>& space) : space_(space) {}

  /// The map must be up to date with the sites, and `clear` must be called when they change.
  void search(const SiteLocator<Metric>& sites, const DynamicMap<Metric>& map, bool uses_lists,
              Place query, Collector<Neighbor>& found) const {
    const auto [k, max_distance] = found.wanted();
    NEARWAY_ASSERT(!uses_lists || (k < tables_.size() && max_distance == kInfinity));
    Steered goal{{sites, found.wanted()}, map, uses_lists ? this : nullptr, k};
    search_from(space_, query, goal);
    goal.best.offer_to(found);
  }

  void clear() {
    for (Lazy<Table>& table : tables_) table.reset();
  }

 private:
  using Table = IdVector<VertexId, Lazy<std::vector<Neighbor>>>;

  struct Steered : NearestSites<Metric, SiteLocator<Metric>> {
    const DynamicMap<Metric>& map;
    const CornerLists* lists;  ///< Null for a search that goes on round the corners.
    std::size_t k;

    [[nodiscard]] double remaining(VertexId vertex) const { return map.distance(vertex); }
    bool turns_at(const Root& corner, Point /*before*/) {
      if (lists == nullptr) return true;
      for (const auto [site, distance] : lists->list_of(corner.vertex, *this))
        this->best.offer(site, corner.offset + distance);
      return false;
    }
  };

  const std::vector<Neighbor>& list_of(VertexId corner, const Steered& asking) const {
    const Table& table = tables_[asking.k].get([&] { return Table(space_.mesh.vertices()); });
    return table[corner].get([&] {
      Steered goal{{asking.sites, {asking.k}}, asking.map, nullptr, asking.k};
      search_from(space_, space_.mesh.place(corner), goal);
      if (space_.policy.checks_invariants()) check(goal.best.few(), asking.map.distance(corner));
      static_assert(Policy::kLongestCornerList <= KBest::kFew);
      return std::vector(goal.best.few().begin(), goal.best.few().end());
    });
  }

  void check(std::span<const Neighbor> list, double nearest) const {
    NEARWAY_CHECK(!list.empty() && std::ranges::is_sorted(list, {}, &Neighbor::distance));
    NEARWAY_CHECK(std::abs(list[0].distance - nearest) <= space_.mesh.margin(nearest));
  }

  const SearchSpace<Metric>& space_;
  std::array<Lazy<Table>, Policy::kLongestCornerList + 1> tables_;  ///< By k.
};

}  // namespace nearway
