#pragma once

#include <string>
#include <string_view>

namespace nearway::testing {

/// A `Spelling` that no real front end has, so that tests can see where advice came from.
inline std::string spell(std::string_view option, std::string_view value) {
  return "<" + std::string(option) + " " + std::string(value) + ">";
}

}  // namespace nearway::testing
