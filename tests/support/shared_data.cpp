#include "support/shared_data.h"

#include <cstdlib>

namespace nearway::testing {

std::optional<std::filesystem::path> shared_data() {
  const char* chosen = std::getenv("NEARWAY_DATA");
  const std::filesystem::path folder = chosen != nullptr ? chosen : NEARWAY_SOURCE_DIR "/../shared";
  if (!std::filesystem::is_directory(folder)) return std::nullopt;
  return std::filesystem::canonical(folder);
}

}  // namespace nearway::testing
