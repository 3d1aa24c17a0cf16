// Reads the files of shapes that open, close or clip a domain.
#pragma once

#include <span>
#include <string>

#include "cli/options.h"
#include "frontend/recipe.h"
#include "io/gis/crs.h"

namespace nearway::cli {

/// The passages and the files that --open or --close names, for a domain in that CRS.
frontend::GivenShapes read_openings(std::span<const Opening> openings, const io::Crs& crs);

/// The file of --extent: its shapes, or a raster's cells that have data.
frontend::Layer read_extent(const std::string& path, const io::Crs& crs);

}  // namespace nearway::cli
