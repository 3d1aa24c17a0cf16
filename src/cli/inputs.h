#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace nearway::cli {

/// Whatever the options name that may be a file to read. Throws Error if one that must be is
/// missing, so that no other fault hides that, and no one waits to hear it.
std::vector<std::string> input_files(const Options& options);

}  // namespace nearway::cli
