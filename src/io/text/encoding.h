// The one place where bytes become UTF-8, which is all that the outputs hold. iconv does the work.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

#include "nearway/warning.h"

namespace nearway::io {

/// Converts text that may arrive in pieces.
class Recoder {
 public:
  /// The encodings are named as iconv names them. Throws Error if one is not known.
  explicit Recoder(const std::string& from, const char* to = "UTF-8");
  Recoder(const Recoder&) = delete;
  Recoder& operator=(const Recoder&) = delete;
  ~Recoder() { iconv_close(handle_); }

  /// Takes the whole characters from the start of `in`, and appends them to `out`. False if it
  /// stopped at one that is not in the encoding.
  bool recode(std::string_view& in, std::string& out);

  /// Appends a last letter that was held back in case an accent followed, as in Windows-1258.
  void finish(std::string& out);

 private:
  iconv_t handle_;
};

/// The encoding that a file's first four bytes show, or else the stated one. Empty if the bytes
/// show UTF-8, or nothing is known.
std::string encoding_of(std::string_view start, const std::string& stated);

/// Bytes in no known encoding, as UTF-8.
struct GuessedText {
  std::string text;
  bool is_legacy = false;   ///< The bytes were taken as Windows-1252, and not as UTF-8.
  bool has_losses = false;  ///< Some bytes made no sense, and each became U+FFFD.

  [[nodiscard]] bool was_utf8() const { return !is_legacy && !has_losses; }
};

/// The bytes count as Windows-1252 if more of them break UTF-8 than there are sound characters
/// beyond ASCII. A tie goes to UTF-8 only if the text `may_be_cut` in mid-character, as a field of
/// fixed width may.
GuessedText guess_text(std::string_view bytes, bool may_be_cut = true);

/// The warning for a text that was not UTF-8.
Warning warning_of(const GuessedText& guessed, std::string place);

}  // namespace nearway::io
