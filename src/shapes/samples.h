// The parts of lines that lie in a domain, as short chords and their ends.
#pragma once

#include <span>
#include <vector>

#include "nearway/index.h"

namespace nearway::shapes {

/// A short segment of a site's line. All of the segment lies in the domain, but for rounding.
struct Chord {
  Point from;
  Point to;
  SiteId site = 0;
};

struct Samples {
  std::vector<Point> points;  ///< All lie in the domain.
  std::vector<double> sites;  ///< The id of each point's site, as a value that analogs can match.
  std::vector<Chord> chords;
};

/// No chord is longer than `spacing`. Points up to `snap` outside are moved in.
Samples sample(const Domain& domain, std::span<const std::vector<Line>> lines_by_site,
               double spacing, double snap);

}  // namespace nearway::shapes
