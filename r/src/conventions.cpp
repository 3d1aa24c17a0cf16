// How tables are understood.
#include "entries.h"
#include "land.h"
#include "nearway/coordinates.h"
#include "nearway/values.h"

namespace nearway::r {
namespace {

using Positions = std::vector<std::int64_t>;

/// The pairs of coordinate columns. With `is_filled`, a function in R, empty pairs drop out.
std::vector<cpp11::sexp> coordinates_among(const Texts& names, SEXP is_filled) {
  std::function<bool(std::size_t)> ask;
  if (is_filled != R_NilValue) {
    ask = [&](std::size_t i) { return from_r<bool>(cpp11::function(is_filled)(i + 1.0)); };
  }
  std::vector<cpp11::sexp> pairs;
  for (const Axes& axes : find_coordinates(names, ask)) {
    const Positions columns{static_cast<std::int64_t>(axes.x), static_cast<std::int64_t>(axes.y)};
    pairs.push_back(
        record({{"columns", columns}, {"is_lonlat", axes.is_lonlat}, {"is_usual", axes.is_usual}}));
  }
  return pairs;
}

Positions id_among(const Texts& names) {
  const std::optional<std::size_t> position = find_id(names);
  return position ? Positions{static_cast<std::int64_t>(*position)} : Positions();
}

Numbers read_coordinates(const Texts& texts, bool lonlat, bool is_x) {
  const Coordinate angle = is_x ? Coordinate::kLongitude : Coordinate::kLatitude;
  Numbers values;
  for (const std::string& text : texts)
    values.push_back(read_coordinate(text, lonlat ? angle : Coordinate::kPlanar).value_or(NAN));
  return values;
}

cpp11::sexp read_wkt_points(const Texts& texts) {
  Points points;
  Numbers srids;
  for (const std::string& text : texts) {
    const WktPoint found = read_wkt_point(text).value_or(WktPoint{{NAN, NAN}});
    points.push_back(found.point);
    srids.push_back(found.srid);
  }
  return record({{"xy", points}, {"srids", srids}});
}

/// Warns of them too.
Positions unusable(const Points& points, bool lonlat, const std::string& place) {
  Positions rows;
  for (std::int64_t i = 0; i < std::ssize(points); ++i) {
    if (!is_usable(points[i], lonlat)) rows.push_back(i);
  }
  if (!rows.empty()) {
    warn(unusable_rows(place + ", row " + std::to_string(rows[0] + 1),
                       why_unusable(points[rows[0]], spell), rows.size(), points.size()));
  }
  return rows;
}

Numbers read_values(const Texts& texts) {
  Numbers values;
  for (const std::string& text : texts) values.push_back(read_value(text).value_or(NAN));
  return values;
}

/// Marks the texts that are neither a number nor a usual word for a missing one.
Mask are_words(const Texts& texts) {
  Mask marks;
  for (const std::string& text : texts)
    marks.push_back(!read_value(text) && check_value({}, NAN, text) ? 1 : 0);
  return marks;
}

/// There is a text for each value, or for none. The place ends with "row" or "cell".
void check_values(const std::string& name, const Numbers& values, const Texts& texts,
                  const std::string& place) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    auto warning = check_value(name, values[i], texts.empty() ? std::string_view() : texts.at(i));
    if (!warning) continue;
    if (warning->code == Warning::Code::kSuspectValue)
      warning->message += " If it means no data, make it NA.";
    return warn(warning, place + " " + std::to_string(i + 1));
  }
}

}  // namespace

void add_conventions(Entries& entries) {
  entries.add<coordinates_among>("find_coordinates");
  entries.add<id_among>("find_id");
  entries.add<read_coordinates>("read_coordinates");
  entries.add<read_wkt_points>("read_wkt_points");
  entries.add<unusable>("unusable");
  entries.add<read_values>("read_values");
  entries.add<are_words>("are_words");
  entries.add<check_values>("check_values");
}

}  // namespace nearway::r
