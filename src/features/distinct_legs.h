// Telemetry repeats a few legs thousands of times, so each is measured once, and has one route.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "features/itinerary.h"
#include "features/route.h"

namespace nearway {

class DistinctLegs {
 public:
  /// What all the legs from one point to another share.
  struct Way {
    std::size_t arrival = 0;  ///< The stop at which the first such leg ends.
    bool needs_route = false;
    double distance = NAN;  ///< NaN until it is found.
    Route route = {};
  };

  DistinctLegs(const Domain& domain, const Itinerary& itinerary)
      : domain_(domain), stops_(itinerary.stops()), way_to_(stops_.size()) {
    // A hash table with linear probing, of positions among the ways. 0 marks a free slot.
    std::vector<std::size_t> slots(std::bit_ceil(2 * stops_.size()));
    ways_.push_back({.distance = 0.0});
    for (const std::size_t to : itinerary.arrivals()) {
      stop_point();
      const auto ends = ends_of(to);
      if (ends[0] == ends[1]) continue;
      std::size_t slot = hash_of(ends) & (slots.size() - 1);
      while (slots[slot] != 0 && ends_of(ways_[slots[slot]].arrival) != ends)
        slot = (slot + 1) & (slots.size() - 1);
      if (slots[slot] == 0) {
        slots[slot] = ways_.size();
        ways_.push_back({to});
      }
      way_to_[to] = slots[slot];
    }
  }

  /// Every leg that stays put has one way, with a distance of 0 and no route.
  [[nodiscard]] const Way& to(std::size_t stop) const { return ways_[way_to_[stop]]; }

  void ask_for_route(std::size_t stop) {
    const bool has_path = stops_[stop - 1].at->component == stops_[stop].at->component;
    if (has_path && way_to_[stop] != 0) ways_[way_to_[stop]].needs_route = true;
  }

  /// Finds the routes that were asked for, and the distances, where those are not known yet.
  /// `batch_for(count)` gives the batch for so many.
  void find(auto batch_for) {
    std::vector<Way*> wanted;
    for (Way& way : ways_) {
      if (std::isnan(way.distance) || (way.needs_route && way.route.is_empty()))
        wanted.push_back(&way);
    }
    const auto find_some = [&](std::size_t begin, std::size_t end) {
      for (Way* way : std::span(wanted).subspan(begin, end - begin)) {
        const Stop& from = stops_[way->arrival - 1];
        const Stop& to = stops_[way->arrival];
        if (way->needs_route) way->route = Route(domain_, from, to);
        if (!std::isnan(way->distance)) continue;
        way->distance =
            way->needs_route ? way->route.length() : distance_between(domain_, from, to);
      }
    };
    domain_.impl().for_each_pair(wanted.size(), batch_for(wanted.size()), find_some);
  }

 private:
  [[nodiscard]] std::array<Point, 2> ends_of(std::size_t arrival) const {
    return {stops_[arrival - 1].fix.point, stops_[arrival].fix.point};
  }

  static std::size_t hash_of(const std::array<Point, 2>& ends) {
    std::uint64_t hash = 0;
    for (const double coordinate : {ends[0].x, ends[0].y, ends[1].x, ends[1].y}) {
      hash ^= std::bit_cast<std::uint64_t>(coordinate);
      hash = (hash ^ (hash >> 32U)) * 0x9E37'79B9'7F4A'7C15U;  // Fibonacci hashing.
    }
    return hash ^ (hash >> 32U);
  }

  const Domain& domain_;
  std::span<const Stop> stops_;
  std::vector<Way> ways_;
  std::vector<std::size_t> way_to_;
};

}  // namespace nearway
