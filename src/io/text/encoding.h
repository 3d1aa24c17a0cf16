// Text on its way to UTF-8, which is all that the outputs hold.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "nearway/warning.h"

namespace nearway::io {

/// What text is taken to be in, if it is not UTF-8 and nothing says more.
inline constexpr const char* kLegacyEncoding = "WINDOWS-1252";

class Decoder {
 public:
  /// Throws Error if the encoding is not known.
  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { iconv_close(handle_); }

  /// Moves the whole characters of `in` to the end of `out`. False if one is not in the encoding.
  bool decode(std::string& in, std::string& out);

 private:
  iconv_t handle_;
};

/// The encoding that a file's first four bytes show, or else the stated one. Empty for UTF-8.
std::string encoding_of(std::string_view start, const std::string& stated);

/// Of a text that is taken as UTF-8.
struct Census {
  std::size_t wide_characters = 0;
  std::size_t stray_bytes = 0;

  [[nodiscard]] bool is_legacy() const { return stray_bytes > wide_characters; }
};
Census take_census(std::string_view text);

/// Any bytes as UTF-8: from the legacy encoding if they seem to be in it, and with U+FFFD for each
/// that makes no sense.
std::string as_utf8(std::string_view text);

Warning taken_as_legacy(std::string place, std::string_view decoded);

}  // namespace nearway::io
