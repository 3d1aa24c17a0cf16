#pragma once

#include <filesystem>
#include <optional>

namespace nearway::testing {

/// The folder of data that is not in the repository: $NEARWAY_DATA, or else `shared` beside the
/// checkout. None if it does not exist, and then a test that needs it should skip.
std::optional<std::filesystem::path> shared_data();

}  // namespace nearway::testing
