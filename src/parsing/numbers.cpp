#include "parsing/numbers.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>
#include <utility>

#include "parsing/text.h"

namespace nearway {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kLongestNumber = 400;

/// Returns whether the number is negative.
bool take_sign(std::string_view& text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    text = text.substr(1, text.size() - 2);
    return true;
  }
  if (text.ends_with('-')) {
    text.remove_suffix(1);
    return true;
  }
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  return is_negative;
}

/// Whether these are digits in threes, after a first group of one to three.
bool is_grouped(std::string_view whole, char mark) {
  if (whole.size() < 5 || whole[0] == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const bool is_break = (whole.size() - i) % 4 == 0;
    if (is_break ? i == 0 || whole[i] != mark : kDigits.find(whole[i]) == kNowhere) return false;
  }
  return true;
}

std::optional<double> parse_unsigned(std::string text) {
  if (text.empty() || (kDigits.find(text[0]) == kNowhere && text[0] != '.' && text[0] != ','))
    return std::nullopt;
  std::ranges::replace(text, ',', '.');
  return parse_number(text);
}

/// Returns the sign that a compass letter at either end gives, or 0.
int take_letter(std::string_view& text, std::string_view letters) {
  // In "4d3m29s" the last letter is seconds.
  const bool ends_in_seconds = text.ends_with('s') && text.find('m') != kNowhere &&
                               kDigits.find(text[text.size() - 2]) != kNowhere;
  for (const int sign : {1, -1}) {
    const std::string_view letter = letters.substr(sign == 1 ? 0 : 1, 1);
    if (same_name(text.substr(0, 1), letter)) {
      text = trimmed(text.substr(text.substr(1, 2) == ". " ? 2 : 1));
      return sign;
    }
    if (!ends_in_seconds && same_name(text.substr(text.size() - 1), letter)) {
      text = trimmed(text.substr(0, text.size() - 1));
      return sign;
    }
  }
  return 0;
}

}  // namespace

std::string in_ascii(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 17> kTwins{{{"\u2212", '-'},
                                                                      {"\u2013", '-'},
                                                                      {"\u2010", '-'},
                                                                      {"\u2011", '-'},
                                                                      {"\u00a0", ' '},
                                                                      {"\u202f", ' '},
                                                                      {"\u2009", ' '},
                                                                      {"\u2019", '\''},
                                                                      {"\u2032", '\''},
                                                                      {"\u00b4", '\''},
                                                                      {"\u2018", '\''},
                                                                      {"\u2033", '"'},
                                                                      {"\u201d", '"'},
                                                                      {"\u201c", '"'},
                                                                      {"\u00b0", 'd'},
                                                                      {"\u00ba", 'd'},
                                                                      {"\u02da", 'd'}}};
  std::string out;
  while (!text.empty()) {
    const auto* twin = std::ranges::find_if(
        kTwins, [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool is_wide =
        text.size() >= 3 && (text.starts_with("\xEF\xBC") || text.starts_with("\xEF\xBD"));
    if (is_wide) {
      out += static_cast<char>(' ' + (text[1] & 1) * 64 + (text[2] & 63));
    } else {
      out += twin == kTwins.end() ? text[0] : twin->second;
    }
    text.remove_prefix(is_wide ? 3 : twin == kTwins.end() ? 1 : twin->first.size());
  }
  return out;
}

std::string loosely(std::string_view name) {
  std::string plain = lower_case(trimmed(in_ascii(name)));
  if (plain.ends_with('.')) plain.pop_back();
  return plain;
}

std::optional<Spelled> read_number(std::string_view text, char thousands) {
  if (text.size() > kLongestNumber) return std::nullopt;
  const std::string ascii = in_ascii(text);
  text = ascii;
  if (text.starts_with('\'')) text.remove_prefix(1);  // a spreadsheet's mark for text
  const double sign = take_sign(text) ? -1 : 1;

  Spelled number;
  const std::size_t last = text.find_last_of(".,");
  const std::size_t first = text.find_first_not_of(kDigits);
  if (first != kNowhere && std::string_view(".,' ").find(text[first]) != kNowhere) {
    const char mark = text[first];
    const bool has_decimals = last != kNowhere && text[last] != mark;
    if (is_grouped(has_decimals ? text.substr(0, last) : text, mark)) {
      number.is_in_doubt = first == last && mark != thousands;
      if (!number.is_in_doubt) number.thousands = mark;
    }
  }
  std::string digits(text);
  if (number.thousands != 0) std::erase(digits, number.thousands);
  if (last != kNowhere && text[last] != number.thousands) number.decimal = text[last];
  const std::optional<double> value = parse_unsigned(digits);
  if (!value) return std::nullopt;
  number.value = sign * *value;
  return number;
}

std::optional<double> read_alone(std::string_view text, bool is_small) {
  if (const std::optional<double> value = parse_number(text)) return value;
  const std::optional<Spelled> number = read_number(text);
  return number && (is_small || !number->is_in_doubt) ? std::optional(number->value) : std::nullopt;
}

std::optional<double> read_degrees(std::string_view text, std::string_view letters) {
  if (text.empty() || text.size() > kLongestNumber) return std::nullopt;
  const std::string ascii = in_ascii(text);
  text = ascii;
  // A compass letter may have the dot of an abbreviation.
  if (text.size() > 2 && text.ends_with('.') &&
      std::isalpha(static_cast<unsigned char>(text[text.size() - 2])) != 0)
    text.remove_suffix(1);
  const int letter = take_letter(text, letters);
  const bool is_negative = text.starts_with('-');
  if (is_negative && letter == 1) return std::nullopt;
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);

  constexpr std::array<std::array<std::string_view, 4>, 3> kMarks{
      {{"deg", "d", ":", "*"}, {"min", "m", ":", "'"}, {"sec", "s", "''", "\""}}};
  double degrees = 0;
  double unit = 1;
  for (const auto& marks : kMarks) {
    const std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
    const std::optional<double> part = parse_unsigned(digits);
    if (!part || (unit > 1 && *part > 60)) return std::nullopt;
    degrees += *part / unit;
    unit *= 60;
    text = trimmed(text.substr(digits.size()));
    const auto* mark = std::ranges::find_if(
        marks, [&](std::string_view m) { return same_name(text.substr(0, m.size()), m); });
    if (mark != marks.end()) text = trimmed(text.substr(mark->size()));
    if (text.empty()) return is_negative || letter < 0 ? -degrees : degrees;
    if (digits.find_first_of(".,") != kNowhere) break;  // only the last part has decimals
  }
  return std::nullopt;
}

}  // namespace nearway
