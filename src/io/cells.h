// Cutting a row of delimited text into cells.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/text.h"

namespace nearway::io {

enum class Split : std::uint8_t { kDone, kQuoteOpen, kTextAfterQuote };

/// Quotes are as in RFC 4180, and padding is dropped. The separator ' ' means any run of spaces and
/// tabs. `scratch` only saves allocations.
Split split(std::string_view record, char separator, Strings& cells, std::string& scratch);

}  // namespace nearway::io
