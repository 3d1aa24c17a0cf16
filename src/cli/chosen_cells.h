// The cells of a raster that open or close a domain: RASTER for all that have data, or
// RASTER=RANGE.
#pragma once

#include <string>
#include <string_view>

#include "cli/options.h"
#include "io/gis/domain_file.h"

namespace nearway::cli {

/// The raster of RASTER=RANGE. Any other argument stays as it is.
std::string without_range(const std::string& argument);

/// The outline of the cells that an argument of --open or --close chooses. With no range, it warns
/// if the values suggest that only some of the cells were meant. Throws Error if no cell is chosen.
io::DomainFile read_chosen_cells(std::string_view option, const std::string& argument,
                                 const Options& options);

}  // namespace nearway::cli
