// Halving sites by an upright or level line.
#pragma once

#include <cstddef>
#include <span>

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

/// Draws a line across the longer side of the sites' box, with at least a third of them on each
/// side. Puts those before it first, and returns their number.
std::size_t halve(std::span<Site> sites, SplitLine& line);

}  // namespace nearway
