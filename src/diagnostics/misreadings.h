#pragma once

#include <cstddef>
#include <string>

#include "nearway/checks.h"

namespace nearway {

/// The length across the domain.
double size_of(const Checker& checker);

bool is_beyond_extent(const Checker& checker, Point point);

/// Whether a point has nothing to do with the domain: it is in no extent, and farther from the
/// outline's box than that is long.
bool is_far(const Checker& checker, Point point);

/// For points of which `outside` in `usable` are: a sentence, if swapped axes are a likely cause
/// though not a sure one.
std::string hint_at_swap(const Checker& checker, const Reading& reading, std::size_t outside,
                         std::size_t usable);

/// For points that nearly all lie outside the domain: a sentence on how swapped axes or another CRS
/// would bring them in, with the cure. Empty if neither would.
std::string explain_misreading(const Checker& checker, const Reading& reading);

}  // namespace nearway
