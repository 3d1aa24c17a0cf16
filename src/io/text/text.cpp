#include "io/text/text.h"

#include <fmt/compile.h>
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace nearway::io {

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string lower = lower_case(path);
  return std::ranges::any_of(extensions,
                             [&](std::string_view end) { return lower.ends_with(end); });
}

std::string composed(std::string_view text) {
  std::string copy(text);
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) return copy;
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> made(
      utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(copy.c_str())), &std::free);
  return made ? reinterpret_cast<const char*>(made.get()) : copy;  // Null if it is not UTF-8.
}

std::string spell_option(std::string_view option, std::string_view value) {
  // A condition holds a table's own words, which the shell must leave whole.
  if (option == "where" && value.find_first_of(" ()[]<>|&;*?$#") != std::string_view::npos)
    return fmt::format("--where '{}'", value);
  return fmt::format("--{}{}{}", option, value.empty() ? "" : " ", value);
}

std::string to_line(const Warning& warning) {
  return warning.place.empty() ? warning.message : warning.place + ": " + warning.message;
}

void append_number(std::string& out, double value) {
  std::array<char, 32> digits{};
  out.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
}

}  // namespace nearway::io
