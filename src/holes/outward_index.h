// The nearest sites that a filter admits, in a component with holes. A wavefront for each subset
// would cost Ω(m), so the search goes outward from the query, toward the admitted sites.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "base/thread_own.h"
#include "holes/outward/filed_sites.h"
#include "holes/outward/lens.h"
#include "holes/outward/outward.h"
#include "holes/outward/tally.h"
#include "mesh/line_of_sight.h"
#include "search/bucket.h"

namespace nearway {

template <class Metric>
class OutwardIndex {
 public:
  /// What a query learnt, which speeds the next if that is near it.
  struct Hint {
    std::uint32_t nearest = 0;  ///< A position in the tree.
    double detour = 0;
    Place found;       ///< The site that it found last, or the nearest in a straight line.
    double least = 0;  ///< If it gave up: its distance is no less.
  };

  OutwardIndex(const Terrain<Metric>& terrain, ValueTree<Metric> tree, bool shortcut)
      : terrain_(terrain), sites_(terrain.mesh(), std::move(tree)), shortcut_(shortcut) {}

  [[nodiscard]] const FiledSites<Metric>& sites() const { return sites_; }

  [[nodiscard]] const Terrain<Metric>& terrain() const { return terrain_; }

  /// Returns the steps that it took, or none if it gave up for want of them.
  std::optional<std::size_t> search(Place query, Filter filter, Collector<Neighbor>& found,
                                    Hint& hint, std::size_t most_steps = kNoLimit) const {
    const auto embedded = Metric::embed(query.point);
    const std::span<const NearbySite> straight =
        nearest_straight(embedded, filter, found.wanted(), hint);
    if (straight.empty()) return 0;
    hint.found = straight[0].site->place;
    const auto is_seen = [&](const NearbySite& nearby) {
      return sees<Metric>(terrain_.mesh().component(), query, nearby.site->place,
                          terrain_.mesh().edges());
    };
    const auto straight_to = [&](const NearbySite& nearby) {
      return Metric::distance(nearby.site->place.point, query.point);
    };
    const double least = straight_to(straight.back());
    if (shortcut_ && least < Metric::kLongestChord && std::ranges::all_of(straight, is_seen)) {
      for (const NearbySite& nearby : straight) found.offer({nearby.site->id, straight_to(nearby)});
      return 0;
    }

    // The reach grows until the answers are within it.
    hint.least = least;
    const double most = found.wanted().max_distance;
    // A first guess: the last detour, and a little.
    double slack = 1.3 * hint.detour + least / 256 + terrain_.margin(least);
    for (std::size_t steps = 0;; slack *= 4) {
      const Lens<Metric> lens(sites_.tree(), filter, embedded, least + slack, slack / 2);
      const double reach = lens.has_all() ? most : std::min(most, least + slack);
      Admitted goal{{}, sites_, filter, lens.balls(), Tally({straight.size(), reach}), hint.found};
      Outward<Metric, Admitted> search(terrain_, goal);
      search.add_source(query);
      if (!search.run(most_steps - std::min(steps, most_steps))) return std::nullopt;
      steps += search.known().steps;
      if (!goal.tally.is_full() && reach < most) continue;
      goal.tally.offer_to(found);
      hint.detour = goal.tally.is_full() ? goal.limit() - least : 0;
      return steps;
    }
  }

 private:
  struct Admitted : Goal<Metric> {
    const FiledSites<Metric>& sites;
    Filter filter;
    std::span<const Ball<Metric>> lens;
    Tally tally;
    Place& found;

    [[nodiscard]] double limit() const { return tally.limit(); }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const {
      return sites.may_lie_in(mouth, filter);
    }
    [[nodiscard]] std::span<const Ball<Metric>> balls() const { return lens; }

    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      sites.visit(
          triangle, filter, beam, [&] { return limit(); },
          [&](std::uint32_t at, double distance) {
            if (tally.wants(distance)) found = sites.tree().sites()[at].place;
            tally.offer(sites.tree().sites()[at].id, distance);
          });
    }
  };

  /// Valid until this thread's next call.
  std::span<const NearbySite> nearest_straight(const typename Metric::Vector& from, Filter filter,
                                               Wanted wanted, Hint& hint) const {
    const ValueTree<Metric>& tree = sites_.tree();
    thread_local auto& collector = thread_own<Collector<NearbySite>>();
    Collector<NearbySite>& nearest = collector;
    nearest.start({wanted.k, squared_chord_of<Metric>(wanted.max_distance)});
    const auto offer = [&](std::uint32_t at) {
      nearest.offer({&tree.sites()[at], tree.squared_chord_to(at, from)});
    };
    const auto first = tree.smallest_with(hint.nearest, hint.nearest);
    tree.for_each_admitted(first, filter, offer);
    tree.walk_near(
        from, filter, [&](double square) { return nearest.wants(square); },
        [&](auto id) {
          if (tree.is_leaf(id) && id != first) tree.for_each_admitted(id, filter, offer);
          return true;
        });
    const std::span<const NearbySite> sorted = nearest.finish();
    if (!sorted.empty()) hint.nearest = sorted[0].site - tree.sites().data();
    return sorted;
  }

  const Terrain<Metric>& terrain_;
  FiledSites<Metric> sites_;
  bool shortcut_;
};

}  // namespace nearway
