// Reads the shapes and the rasters that open, close or clip a domain.
#pragma once

#include <span>

#include "cli/options.h"
#include "frontend/recipe.h"

namespace nearway::cli {

/// What --open, --close and a file as --extent name, without the passages' lines. The domain's CRS
/// must be settled, and it must hold the points `around`.
frontend::GivenChanges read_changes(const Options& options, std::span<const Point> around);

}  // namespace nearway::cli
