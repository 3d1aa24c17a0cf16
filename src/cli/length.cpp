#include "cli/length.h"

#include <array>
#include <string_view>
#include <utility>

#include "io/text/text.h"
#include "nearway/error.h"
#include "parsing/lengths.h"

namespace nearway::cli {

namespace {

/// The number, unless it is negative or is none, and the size of its unit if it has one.
std::pair<std::optional<double>, std::optional<double>> split_unit(
    const std::string& text, std::span<const std::pair<std::string_view, double>> units) {
  const std::string lower = lower_case(text);
  std::string_view number = trimmed(lower);
  std::optional<double> unit;
  for (const auto& [name, metres] : units) {
    if (unit || !number.ends_with(name)) continue;
    number.remove_suffix(name.size());
    unit = metres;
  }
  const std::optional<double> value = parse_number(trimmed(number));
  return {value >= 0.0 ? value : std::nullopt, unit};
}

}  // namespace

double Length::in(const io::Crs& crs) const {
  if (!metres_per_unit) return value;
  if (const auto unit = crs.metres_per_unit()) return value * *metres_per_unit / *unit;
  throw Error("the domain has no CRS, so its unit is unknown. Give a bare length, or add --crs.");
}

Length parse_length(const std::string& text) {
  const auto [value, unit] = split_unit(text, kLengthUnits);
  if (value) return {*value, unit};
  throw Error(in_quotes(text) +
              " is not a length. Give 0 or more, alone or with m, km, ft, mi or nmi.");
}

Area parse_area(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> kSquares{
      {{"km2", 1000}, {"km²", 1000}, {"m2", 1}, {"m²", 1}, {"ha", 100}}};
  const auto [value, unit] = split_unit(text, kSquares);
  if (value) return {*value, {1, unit}};
  throw Error(in_quotes(text) + " is not an area. Give 0 or more, alone or with m2, ha or km2.");
}

CellSize parse_cell_size(const std::string& text) {
  const bool is_degrees = text.ends_with("deg");
  const CellSize size{parse_length(text.substr(0, text.size() - (is_degrees ? 3 : 0))), is_degrees};
  if (size.length.value > 0) return size;
  throw Error("cells must be larger than 0.");
}

}  // namespace nearway::cli
