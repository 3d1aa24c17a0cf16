// Halving sites by an upright or level line.
#pragma once

#include <cstddef>
#include <span>

#include "search/site.h"

namespace nearway {

/// The line of a k-d tree's branch. A site exactly on the line is before it if the site's id is
/// less than `id`.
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

/// Draws a line across the longer side of the sites' box, with at least a third of the sites on
/// each side. Puts the sites that are before the line first, and returns their number. Needs two
/// sites or more, with distinct ids.
std::size_t halve(std::span<Site> sites, SplitLine& line);

}  // namespace nearway
