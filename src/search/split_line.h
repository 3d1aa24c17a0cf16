// Halving sites by an upright or level line.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "search/site.h"

namespace nearway {

/// Sites on it go to a half by their ids.
struct SplitLine {
  double position = 0;
  SiteId id = 0;
  bool is_upright = true;

  [[nodiscard]] double coordinate(Point point) const { return is_upright ? point.x : point.y; }
  [[nodiscard]] bool has_before(const Site& site) const {
    const double own = coordinate(site.place.point);
    if (own == position) [[unlikely]]
      return site.id < id;
    return own < position;
  }
};

/// As `std::partition`, but with no branch to guess wrongly. Returns how many come first.
template <class Predicate>
std::size_t put_first(std::span<Site> sites, Predicate goes_first) {
  std::size_t count = 0;
  for (Site& site : sites) {
    const bool is_first = goes_first(site);
    std::swap(site, sites[count]);
    count += static_cast<std::size_t>(is_first);
  }
  return count;
}

/// Draws a line across the longer side of the sites' box, with at least a third of them on each
/// side. Puts those before it first, and returns their number.
std::size_t halve(std::span<Site> sites, SplitLine& line);

}  // namespace nearway
