// What lines have in a domain, as short chords and their ends.
#pragma once

#include <span>
#include <vector>

#include "nearway/index.h"

namespace nearway::shapes {

/// All of it lies in the domain, but for rounding.
struct Chord {
  Point from;
  Point to;
  SiteId site = 0;
};

struct Samples {
  std::vector<Point> points;  ///< In the domain.
  std::vector<double> sites;  ///< Of each point.
  std::vector<Chord> chords;
};

/// No chord is longer than `spacing`. Points up to `snap` outside are moved in.
Samples sample(const Domain& domain, std::span<const std::vector<Line>> lines_by_site,
               double spacing, double snap);

}  // namespace nearway::shapes
