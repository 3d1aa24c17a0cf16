#pragma once

#include <string>

#include "cli/run.h"

namespace nearway::cli {

/// For points that nearly all lie outside the domain: a sentence on how swapped axes or another CRS
/// would bring them in, with the cure. Empty if neither would.
std::string explain_misreading(const Run& run, const io::PointSource& source);

}  // namespace nearway::cli
