#include "io/guess_columns.h"

#include <utility>

#include "parsing/numbers.h"

namespace nearway::io {
namespace {

/// GeoNames' dumps have 19 columns, from a number to a date.
bool is_from_geonames(const Names& row) {
  return row.size() == 19 && parse_number(row[0]) && parse_number(row[4]) && parse_number(row[5]) &&
         row[6].size() <= 1 && !parse_number(row[6]) && row[18].size() == 10 && row[18][4] == '-';
}

}  // namespace

Names guess_columns(const Names& row, bool has_values) {
  if (is_from_geonames(row)) {
    return {"id",          "name",          "asciiname",    "alternatenames",   "latitude",
            "longitude",   "feature_class", "feature_code", "country_code",     "cc2",
            "admin1_code", "admin2_code",   "admin3_code",  "admin4_code",      "population",
            "elevation",   "dem",           "timezone",     "modification_date"};
  }
  Names names(row.size());
  std::vector<std::size_t> numbers;
  bool has_id = false;
  bool has_compass = false;
  for (std::size_t i = 0; i < row.size(); ++i) {
    names[i] = std::to_string(i + 1);
    const bool is_latitude = read_degrees(row[i], "NS").has_value();
    const bool is_longitude = read_degrees(row[i], "EW").has_value();
    if (is_latitude != is_longitude) {
      names[i] = is_latitude ? "lat" : "lon";
      has_compass = true;
    } else if (read_number(row[i]) || is_latitude) {
      numbers.push_back(i);
    } else if (i == 0 && has_name(Names{"insert", "query"}, row[0])) {
      names[0] = "op";
    } else if (!std::exchange(has_id, true)) {
      names[i] = "id";
    }
  }
  if (has_compass) return names;
  // An id may be a number: after an operation, or counting from 0 or 1 before two that are not
  // whole.
  const auto is_whole = [&](std::size_t i) {
    return row[numbers[i]].find_first_of(".,") == std::string::npos;
  };
  if (!has_id && numbers.size() >= (has_values ? 4 : 3) &&
      (names[0] == "op" || (is_whole(0) && !is_whole(1) && !is_whole(2)))) {
    names[numbers[0]] = "id";
    numbers.erase(numbers.begin());
  }
  if (numbers.size() < 2 || (numbers.size() > 2 && !has_values)) return {};
  names[numbers[0]] = "x";
  names[numbers[1]] = "y";
  return names;
}

}  // namespace nearway::io
