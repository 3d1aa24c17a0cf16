#include "cli/length.h"

#include <array>
#include <string_view>
#include <utility>

#include "io/text.h"
#include "nearway/error.h"

namespace nearway::cli {

double Length::in(const io::Crs& crs) const {
  if (!metres_per_unit) return value;
  if (const auto unit = crs.metres_per_unit()) return value * *metres_per_unit / *unit;
  throw Error("the domain has no CRS, so its unit is unknown. Give a bare length, or add --crs.");
}

Length parse_length(const std::string& text) {
  // Longer names come before their endings.
  constexpr std::array<std::pair<std::string_view, double>, 5> kUnits{
      {{"km", 1000}, {"m", 1}, {"nmi", 1852}, {"mi", 1609.344}, {"ft", 0.3048}}};
  const std::string lower = io::lower_case(text);
  std::string_view number = io::trimmed(lower);
  std::optional<double> unit;
  for (const auto& [name, metres] : kUnits) {
    if (unit || !number.ends_with(name)) continue;
    number.remove_suffix(name.size());
    unit = metres;
  }
  const auto value = io::parse_number(io::trimmed(number));
  if (value && *value >= 0) return {*value, unit};
  throw Error(io::in_quotes(text) +
              " is not a length. Give 0 or more, alone or with m, km, ft, mi or nmi.");
}

}  // namespace nearway::cli
