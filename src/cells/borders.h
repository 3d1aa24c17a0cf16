// The lines between the cells of a domain, and round them.
#pragma once

#include <span>
#include <vector>

#include "api/domain_impl.h"

namespace nearway::cells {

struct Plan {
  double within = 0;
  double tolerance = 0;
  /// Points that are nearer than this differ only by rounding.
  double rounding = 0;
  /// The ends of borders that meet at a very small angle may miss each other by up to this.
  double widest_gap = 0;
  /// Sites that are nearer than this may count as one.
  double least_apart = 0;
  /// In a triangle with up to this many cones, every two are compared. More go in a `ConeTree`.
  std::size_t most_compared = 24;
};

/// Lines in the user's coordinates. They include every border, and perhaps some lines that part
/// nothing.
std::vector<Line> find_borders(const Domain::Impl& domain, std::span<const Point> sites,
                               const Plan& plan, BatchProgress& progress);

}  // namespace nearway::cells
