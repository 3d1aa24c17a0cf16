#pragma once

#include <span>
#include <string>
#include <string_view>

namespace nearway {

/// ` Did you mean "nearest"?`, or nothing if no name is close to the word.
std::string suggestion(std::string_view word, std::span<const std::string> names);

}  // namespace nearway
