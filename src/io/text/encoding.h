// The one place where bytes become UTF-8, which is all that the outputs hold. iconv does the work.
#pragma once

#include <iconv.h>

#include <optional>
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

/// What is said of a file's encoding. A name is empty if nothing is said.
struct StatedEncoding {
  std::string by_user = {};
  std::string by_archive = {};
};

/// The encoding of a whole file, from its first four bytes and what is stated, in the order that
/// docs/files.md gives. Empty if each line must be judged alone, as UTF-8 or not.
std::string encoding_of(std::string_view start, const StatedEncoding& stated);

bool names_utf8(std::string_view encoding);

/// Tells whether bytes that arrive in pieces are UTF-8, by the first piece that goes beyond ASCII.
class Utf8Detector {
 public:
  /// Nothing, until a piece holds a whole character beyond ASCII or a byte that breaks UTF-8.
  std::optional<bool> judge(std::string_view piece);

 private:
  Recoder validator_{"UTF-8", "UTF-32LE"};
  std::string unjudged_;  ///< The start of a character that the last piece cut.
};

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
