// The built-in coast, which world:ocean and world:land name in place of a file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/options.h"
#include "geometry/box.h"

namespace nearway::cli {

enum class Side : std::uint8_t { kOcean, kLand };

/// Whether an argument starts with "world:", and is not a file or a part of one.
bool names_built_in(const std::string& argument);

/// None for a file's name. Throws Error for any other name after "world:".
std::optional<Side> built_in_side(const std::string& argument);

/// For a built-in domain. Throws UsageError for an option that only a file can take.
void check_built_in_options(const Options& options, Side side);

/// Whether the domain is water, or land. None if the options do not show that.
std::optional<bool> is_on_water(const Options& options);

/// The text of --credit, and Natural Earth's credit if the built-in coast shapes the domain.
std::string with_coast_credit(const Options& options);

/// Whether a domain lies on the built-in coast's seas and lakes. False for one that is so small
/// that it could be an island which that coast lacks. `box` is the box round it.
bool lies_on_water(const Domain& domain, const Box& box, const io::Crs& crs);

}  // namespace nearway::cli
