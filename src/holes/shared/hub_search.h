// Shortest paths along the tangents, from one place to the hubs (Dijkstra's algorithm, or A*).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/thread_own.h"
#include "holes/shared/hub_queue.h"

namespace nearway {

/// Each thread has one, whose space is kept from search to search.
template <class Metric>
class HubSearch {
 public:
  static HubSearch& of_this_thread() {
    thread_local auto& search = thread_own<HubSearch>();
    return search;
  }

  /// `remaining(hub)` is a lower bound on the rest of the way. `settle(hub, distance)` hears of
  /// each hub, and returns the length beyond which no path is wanted.
  template <class Remaining, class Settle>
  void run(const Tangents<Metric>& tangents, std::span<const Ramp> ramps, Remaining remaining,
           Settle settle) {
    for (const HubId hub : reached_) distances_[hub] = kInfinity;
    reached_.clear();
    queue_.start(tangents.hubs());
    distances_.resize(std::max(distances_.size(), tangents.hubs()), kInfinity);
    remaining_.resize(distances_.size());
    ways_.resize(distances_.size());
    double limit = kInfinity;
    const auto reach = [&](HubId hub, double distance, Way way) {
      if (!is_shorter(distance, distances_[hub])) [[likely]]
        return;
      if (distances_[hub] == kInfinity) {
        reached_.push_back(hub);
        remaining_[hub] = remaining(hub);
      }
      distances_[hub] = distance;
      ways_[hub] = way;
      if (distance + remaining_[hub] <= limit) queue_.set(hub, distance + remaining_[hub]);
    };
    for (const Ramp& ramp : ramps) reach(ramp.hub, ramp.length, {kNo<HubId>, ramp.back});
    while (!queue_.empty() && queue_.least() <= limit) {
      const HubId hub = queue_.pop();
      if (!queue_.empty()) tangents.prefetch(queue_.first(), ways_[queue_.first()].back);
      const double distance = distances_[hub];
      limit = settle(hub, distance);
      tangents.for_each_onward(hub, ways_[hub].back, [&](const auto& tangent) {
        reach(tangent.head, distance + tangent.length, {hub, tangent.back});
      });
    }
  }

  [[nodiscard]] double distance(HubId hub) const { return distances_[hub]; }

  [[nodiscard]] std::size_t reached() const { return reached_.size(); }

  /// None for the first on a path.
  [[nodiscard]] HubId previous(HubId hub) const { return ways_[hub].hub; }

 private:
  /// The hub before, if there is one, and the way that the path came.
  struct Way {
    HubId hub;
    std::optional<Bearing> back;
  };

  IdVector<HubId, double> distances_;
  IdVector<HubId, double> remaining_;
  IdVector<HubId, Way> ways_;
  std::vector<HubId> reached_;
  HubQueue queue_;
};

}  // namespace nearway
