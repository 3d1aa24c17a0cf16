// Numbers and angles as people and spreadsheets spell them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace nearway {

/// With ASCII in place of the characters that stand for it, and 'd' for a degree sign.
std::string in_ascii(std::string_view text);

/// What names have in common that are probably one, as "Ada", "ADA" and "Ada." are.
std::string loosely(std::string_view name);

struct Spelled {
  double value = 0;
  /// The mark that it was read with as the decimal one, and the one for thousands, or 0.
  char decimal = 0;
  char thousands = 0;
  /// Whether its one mark could as well set off thousands: "12,345" but not "0,345".
  bool is_in_doubt = false;
};

/// Takes either decimal mark, groups of thousands, full-width digits, and the minus as any dash, in
/// brackets or at the end. A mark in doubt is the decimal one, unless it is `thousands`.
std::optional<Spelled> read_number(std::string_view text, char thousands = 0);

/// For a cell with no file round it to settle a doubt. One that `is_small` has no mark for
/// thousands.
std::optional<double> read_alone(std::string_view text, bool is_small);

/// Degrees, perhaps with minutes and seconds and a compass letter: 4°03'29"W, N51 04.8, 51:04:48.
/// `letters` are those for positive and negative: "EW" or "NS".
std::optional<double> read_degrees(std::string_view text, std::string_view letters);

/// A longitude or a latitude: what `as_number()` makes of the text, or else its degrees.
std::optional<double> read_angle(std::string_view text, std::string_view letters, auto as_number) {
  // A space between digits parts degrees from minutes, and not thousands.
  const std::optional<double> number =
      text.find(' ') == std::string_view::npos ? as_number() : std::nullopt;
  return number ? number : read_degrees(text, letters);
}

}  // namespace nearway
