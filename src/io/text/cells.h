// Cutting a row of delimited text into cells.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/text/text.h"

namespace nearway::io {

struct Dialect {
  static constexpr char kNoQuote = '\0';

  char separator = ',';  ///< ' ' means any run of spaces and tabs.
  char quote = '"';

  [[nodiscard]] Dialect unquoted() const { return {separator, kNoQuote}; }
};

/// Whether programs write this separator with no quotes at all, as GeoNames and GBIF do tabs.
inline bool may_go_unquoted(char separator) { return separator != ',' && separator != ' '; }

enum class Split : std::uint8_t { kDone, kQuoteOpen, kTextAfterQuote };

/// Quotes are as in RFC 4180, and padding is dropped. `scratch` only saves allocations.
Split split(std::string_view record, Dialect dialect, Strings& cells, std::string& scratch);

}  // namespace nearway::io
