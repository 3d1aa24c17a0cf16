// A batch of filtered queries, in a component with holes.
//
// Most see their answer, or find it within a few steps. The slow ones come in *convoys*: neighbours
// that look across the same bay. One of a convoy goes alone, and shows where to and at what cost.
// The rest share a guide, unless that would cost more, and those whom it fails form a convoy again.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "base/thread_own.h"
#include "base/threads.h"
#include "holes/outward_index.h"
#include "holes/shared/guide.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class Convoys {
 public:
  /// A guide knows the way to the nearest site alone, so queries for several share nothing.
  Convoys(const OutwardIndex<Metric>& index, const FilteredQueries& queries, Use sharing)
      : index_(index),
        queries_(queries),
        sharing_(queries.wanted().k > 1 ? Use::kNever : sharing) {}

  void answer() const {
    std::vector<Slow> slow = left_by_short_searches();
    const std::vector<Convoy> convoys = gather(slow);
    parallel_for(convoys.size(), 1, [&](std::size_t i) { serve(convoys[i]); });
  }

 private:
  static constexpr std::size_t kShortSearch = 512;  ///< In steps.
  static constexpr std::size_t kChunk = 256;
  static constexpr std::size_t kLargestConvoy = 512;
  /// A guide takes three searches, and seldom fewer steps than this.
  static constexpr std::size_t kSmallestConvoy = 4;
  static constexpr std::size_t kCheapestGuide = 8000;

  struct Slow {
    Place place;
    std::size_t query;
    double least;  ///< Its distance is no less.
  };
  using Convoy = std::span<Slow>;
  using Hint = typename OutwardIndex<Metric>::Hint;

  /// Returns its steps, or none if it gave up.
  std::optional<std::size_t> search(Place place, std::size_t query, Hint& hint,
                                    std::size_t most_steps = kNoLimit) const {
    thread_local auto& found = thread_own<Collector<Neighbor>>();
    found.start(queries_.wanted());
    const std::optional<std::size_t> steps =
        index_.search(place, queries_.filter(query), found, hint, most_steps);
    std::ranges::copy(found.finish(), queries_.nearest(query).begin());
    return steps;
  }

  [[nodiscard]] std::vector<Slow> left_by_short_searches() const {
    std::vector<std::vector<Slow>> lists(chunk_count(queries_.size(), kChunk));
    parallel_for_chunks(queries_.size(), kChunk, [&](std::size_t begin, std::size_t end) {
      std::vector<Slow>& slow = lists[begin / kChunk];
      Hint hint;
      for (std::size_t i = begin; i < end; ++i) {
        // The neighbour of a slow query is seldom quick.
        const bool follows_slow = !slow.empty() && slow.back().query + 1 == i;
        const std::size_t most = sharing_ == Use::kAlways ? 0
                                 : follows_slow           ? kShortSearch / 4
                                                          : kShortSearch;
        const Place place = queries_.place(i);
        if (!search(place, i, hint, most)) slow.push_back({place, i, hint.least});
      }
      queries_.finish(end - begin - slow.size());
    });
    std::vector<Slow> all;
    for (std::vector<Slow>& list : lists) {
      all.insert(all.end(), list.begin(), list.end());
      list = std::vector<Slow>();
    }
    return all;
  }

  /// Into convoys that are small beside the way that they have to go.
  [[nodiscard]] std::vector<Convoy> gather(Convoy all) const {
    std::vector<Convoy> convoys;
    for (std::vector<Convoy> stack(all.empty() ? 0 : 1, all); !stack.empty();) {
      const Convoy convoy = stack.back();
      stack.pop_back();
      Box box;
      double way = 0;
      for (const Slow& slow : convoy) {
        box.add(slow.place.point);
        way += slow.least / static_cast<double>(convoy.size());
      }
      if (convoy.size() <= kLargestConvoy &&
          (Metric::distance(box.min, box.max) <= way / 2 || sharing_ == Use::kAlways)) {
        convoys.push_back(convoy);
        continue;
      }
      const auto axis = box.width() >= box.height() ? &Point::x : &Point::y;
      const auto is_low = [&](const Slow& slow) {
        return slow.place.point.*axis < box.centre().*axis;
      };
      const auto low = static_cast<std::size_t>(
          std::partition(convoy.begin(), convoy.end(), is_low) - convoy.begin());
      const std::size_t middle = low == 0 ? convoy.size() / 2 : low;
      stack.insert(stack.end(), {convoy.first(middle), convoy.subspan(middle)});
    }
    return convoys;
  }

  /// Returns those that would take more steps.
  Convoy answer_apart(Convoy convoy, Hint& hint, std::size_t most_steps) const {
    std::ranges::sort(convoy, {}, &Slow::query);
    std::size_t left = 0;
    for (const Slow& slow : convoy) {
      if (search(slow.place, slow.query, hint, most_steps)) {
        queries_.finish(1);
      } else {
        convoy[left++] = slow;
      }
    }
    return convoy.first(left);
  }

  /// Returns those whom the guide fails.
  Convoy answer_together(Convoy convoy, Place aim, std::size_t alone) const {
    std::vector<Range> filters;
    std::vector<typename Guide<Metric>::Member> members;
    filters.reserve(convoy.size() * index_.sites().tree().kinds());
    for (const Slow& slow : convoy) {
      Filter own = queries_.filter(slow.query);
      static_cast<std::span<const Range>&>(own) = {
          filters.insert(filters.end(), own.begin(), own.end()), own.size()};
      members.push_back({slow.place, own, slow.least});
    }
    Guide<Metric> guide(index_.terrain(), index_.sites(), members, aim,
                        queries_.wanted().max_distance, convoy.size() * alone / 2);
    if (!guide.is_ready()) return convoy;
    std::size_t failed = 0;
    for (std::size_t i = 0; i < convoy.size(); ++i) {
      if (const std::optional<Neighbor> nearest = guide.nearest(i, alone)) {
        queries_.nearest(convoy[i].query)[0] = *nearest;
        queries_.finish(1);
      } else {
        convoy[failed++] = convoy[i];
      }
    }
    return convoy.first(failed);
  }

  void serve(Convoy convoy) const {
    Hint hint;
    const bool is_forced = sharing_ == Use::kAlways;
    while (sharing_ != Use::kNever && convoy.size() >= (is_forced ? 2 : kSmallestConvoy)) {
      std::swap(convoy[convoy.size() / 2], convoy.back());
      const std::size_t alone = *search(convoy.back().place, convoy.back().query, hint);
      queries_.finish(1);
      const std::size_t size = convoy.size() - 1;
      convoy = convoy.first(size);
      if (is_forced || size * alone > kCheapestGuide)
        convoy = answer_together(convoy, hint.found, is_forced ? kNoLimit / size : alone);
      // Either the convoy shrinks, or the next to go alone is far slower, so there are few rounds.
      if (8 * convoy.size() > 7 * size)
        convoy = answer_apart(convoy, hint, 2 * alone + kShortSearch);
    }
    answer_apart(convoy, hint, kNoLimit);
  }

  const OutwardIndex<Metric>& index_;
  const FilteredQueries& queries_;
  Use sharing_;
};

}  // namespace nearway
