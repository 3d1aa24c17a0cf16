#include "io/text/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <utility>

#include "nearway/error.h"
#include "parsing/text.h"

namespace nearway::io {
namespace {

/// The length of the UTF-8 character that starts a text, or 0 if there is none.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return 1;
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || length > text.size()) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if (std::countl_one(byte(i)) != 1) return 0;
  }
  // Longer forms than are needed, surrogates, and numbers beyond Unicode.
  const bool is_barred = (byte(0) == 0xE0 && byte(1) < 0xA0) ||
                         (byte(0) == 0xED && byte(1) > 0x9F) ||
                         (byte(0) == 0xF0 && byte(1) < 0x90) || (byte(0) == 0xF4 && byte(1) > 0x8F);
  return is_barred ? 0 : length;
}

iconv_t open_iconv(const std::string& encoding) {
  // After a slash come orders, such as to drop what cannot be decoded.
  if (encoding.find('/') == std::string::npos) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (std::bit_cast<std::ptrdiff_t>(handle) != -1) return handle;
  }
  throw Error(
      fmt::format("this system cannot decode {}. Save the file as UTF-8", in_quotes(encoding)));
}

}  // namespace

Decoder::Decoder(const std::string& encoding) : handle_(open_iconv(encoding)) {}

bool Decoder::decode(std::string& in, std::string& out) {
  std::size_t in_left = in.size();
  std::size_t out_left = 3 * in.size();
  out.resize(out.size() + out_left);
  char* from = in.data();
  char* to = out.data() + out.size() - out_left;
  const bool stopped = iconv(handle_, &from, &in_left, &to, &out_left) == std::size_t(-1);
  const bool valid = !stopped || errno == EINVAL;
  in.erase(0, in.size() - in_left);
  out.resize(out.size() - out_left);
  return valid;
}

std::string encoding_of(std::string_view start, const std::string& stated) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.size() < 2 || start.starts_with("\ufeff")) return {};
  // Without a mark, the zero byte of the first letter gives UTF-16 away.
  if (start.starts_with("\xFF\xFE") || start[1] == 0) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF") || start[0] == 0) return "UTF-16BE";
  return same_name(stated, "UTF-8") || same_name(stated, "UTF8") ? std::string() : stated;
}

Census take_census(std::string_view text) {
  Census census;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    census.stray_bytes += length == 0 ? 1 : 0;
    census.wide_characters += length > 1 ? 1 : 0;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return census;
}

std::string as_utf8(std::string_view text) {
  thread_local Decoder legacy(kLegacyEncoding);
  const bool is_legacy = take_census(text).is_legacy();
  std::string result;
  while (!text.empty()) {
    const std::size_t length = is_legacy ? 1 : character_length(text);
    std::string character(text.substr(0, length));
    if (length == 0 || (is_legacy && !legacy.decode(character, result))) {
      result += "\ufffd";
    } else if (!is_legacy) {
      result += character;
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

Warning taken_as_legacy(std::string place, std::string_view decoded) {
  return {Warning::Code::kGuess, std::move(place),
          fmt::format("this is not UTF-8, so it is read as Windows-1252: {}. If that is wrong, "
                      "save it as UTF-8.",
                      in_quotes(decoded))};
}

}  // namespace nearway::io
