#include "parsing/text.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace nearway {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00a0";
constexpr std::string_view kMinusSign = "\u2212";

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (true) {
    if (text.starts_with(' ') || text.starts_with('\t')) {
      text.remove_prefix(1);
    } else if (text.ends_with(' ') || text.ends_with('\t')) {
      text.remove_suffix(1);
    } else if (text.starts_with(kNoBreakSpace)) {
      text.remove_prefix(kNoBreakSpace.size());
    } else if (text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(kNoBreakSpace.size());
    } else {
      return text;
    }
  }
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower);
  return result;
}

bool same_name(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::optional<std::size_t> position_of(std::span<const std::string> names, std::string_view name) {
  auto found = std::ranges::find(names, name);
  if (found == names.end())
    found = std::ranges::find_if(names, [&](const std::string& n) { return same_name(n, name); });
  if (name.empty() || found == names.end()) return std::nullopt;
  return found - names.begin();
}

bool has_name(std::span<const std::string> names, std::string_view name) {
  return position_of(names, name).has_value();
}

bool is_one_of(std::string_view words, std::string_view name) {
  std::string word = lower_case(name);
  std::erase_if(word, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return words.find(' ' + word + ' ') != std::string_view::npos;
}

std::optional<double> parse_number(std::string_view text) {
  // from_chars knows neither the plus sign nor the typographer's minus.
  const bool negated = text.starts_with(kMinusSign);
  if (negated || text.starts_with('+')) {
    text.remove_prefix(negated ? kMinusSign.size() : 1);
    if (text.starts_with('-')) return std::nullopt;
  }
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return negated ? -value : value;
}

bool means_missing(std::string_view text) {
  constexpr std::array kWords{"", "NA", "N/A", "#N/A", "NaN", "null", "None", "-", "."};
  return std::ranges::any_of(kWords, [&](const char* word) { return same_name(text, word); });
}

std::string shortened(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < std::min<std::size_t>(text.size(), 63) && (text[length] & 0xC0) == 0x80)
    ++length;  // whole characters
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return length < text.size() ? shown + "..." : shown;
}

std::string in_quotes(std::string_view text) { return '"' + shortened(text) + '"'; }

std::string listed(std::span<const std::string> names, std::size_t total, std::size_t most_shown) {
  total = std::max(total, names.size());
  const std::size_t shown = std::min(names.size(), most_shown);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == total ? " and " : ", ";
    text += in_quotes(names[i]);
  }
  return shown == total ? text : fmt::format("{} and {} more", text, with_commas(total - shown));
}

std::string with_commas(std::size_t count) { return fmt::to_string(fmt::group_digits(count)); }

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  if (count == 1) return fmt::format("1 {}", one);
  return with_commas(count) + (many.empty() ? fmt::format(" {}s", one) : fmt::format(" {}", many));
}

std::string to_text(Point point) { return fmt::format("({}, {})", point.x, point.y); }

std::string rounded_length(double length, std::optional<double> metres_per_unit) {
  std::string_view unit;
  if (metres_per_unit) {
    length *= *metres_per_unit;
    const bool kilometres = length >= 999.5;
    unit = kilometres ? " km" : " m";
    if (kilometres) length /= 1000;
  }
  if (length < 10 || length > 1e18) return fmt::format("{:.2g}{}", length, unit);
  return fmt::format("{}{}", with_commas(static_cast<std::size_t>(std::round(length))), unit);
}

}  // namespace nearway
