// Work in one region of a map of the world, with `DomainOptions::only_around`. The command knows
// all its points, and so always keeps that promise. In Python and R the user makes it, and is
// warned on breaking it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearway/domain.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// As the constructor of `Domain`. But if the points `around` seem misread, all of the domain is
/// built, so that the checks can show where they would fit.
Domain domain_for_points(const std::vector<Polygon>& polygons, DomainOptions options);

/// A warning if only a region was built, and for other points than some of these.
std::optional<Warning> check_promised(const Domain& domain, std::span<const Point> points,
                                      std::string place);

/// A warning if only a region was built. It is for work on whole areas: cells, grids and shapes.
std::optional<Warning> check_whole(const Domain& domain, std::string place);

}  // namespace nearway::frontend
