#include "nearway/coordinates.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <string>
#include <utility>

#include "geometry/point.h"
#include "parsing/numbers.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// Words between spaces.
struct AxisWords {
  std::string_view x;
  std::string_view y;
};
constexpr std::array<AxisWords, 3> kAxisWords{
    {{" lon long lng longitude ", " lat latitude "},
     {" x ", " y "},
     {" easting eastings east ", " northing northings north "}}};
constexpr std::size_t kLonLatWords = 0;
/// Words that qualify a name without making it another's: "Longitude (deg E)" pairs with "lat_dd".
constexpr std::string_view kQualifiers =
    " decimal dec dd deg degree degrees e w n s m coord coordinate wgs wgs84 ";
constexpr std::string_view kWktNames =
    " wkt geometry geom thegeom wktgeom wktgeometry geometrywkt stastext ";

bool is_among(std::string_view words, const std::string& word) {
  return words.find(" " + word + " ") != std::string_view::npos;
}

/// "decimalLongitude" and "deploy_long" are two words each. So are a few that are run together.
Names words_of(std::string_view name) {
  Names words;
  bool is_in_word = false;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto letter = static_cast<unsigned char>(name[i]);
    const bool starts_anew = i > 0 && std::isupper(letter) != 0 &&
                             std::islower(static_cast<unsigned char>(name[i - 1])) != 0;
    if (std::isalnum(letter) != 0 && (!is_in_word || starts_anew)) words.emplace_back();
    is_in_word = std::isalnum(letter) != 0;
    if (is_in_word) words.back() += static_cast<char>(std::tolower(letter));
  }
  for (std::string& word : words) {
    if (word.starts_with("decimal") && word.size() > 7) word.erase(0, 7);
    if (word == "xcoord" || word == "ycoord") word.resize(1);
  }
  return words;
}

/// A name without its word for the axis: "deploy" for "deploy_long". None if it has no such word.
std::optional<std::string> stem_of(const Names& words, std::string_view axis) {
  const auto found =
      std::ranges::find_if(words, [&](const std::string& word) { return is_among(axis, word); });
  if (found == words.end()) return std::nullopt;
  std::string stem;
  for (const std::string& word : words) {
    const bool is_compass = word == "east" || word == "north";
    if (&word != &*found && !is_among(kQualifiers, word) && !is_compass) stem += word + " ";
  }
  return stem;
}

/// Whether a name ends in a word for an axis. Only a longitude or a latitude may have more before.
bool is_usual(std::string_view name, std::string_view axis, bool is_lonlat) {
  std::string text = lower_case(trimmed(name));
  if (text.starts_with("decimal")) text.erase(0, text.find_first_not_of("_ ", 7));
  if (is_lonlat) text.erase(0, text.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1);
  return is_among(axis, text) && text.find(' ') == std::string::npos && text != "east" &&
         text != "north";
}

std::vector<Axes> named_axes(std::span<const std::string> columns) {
  std::vector<Names> words;
  for (const std::string& column : columns) words.push_back(words_of(column));
  std::vector<Axes> plain;
  std::vector<Axes> qualified;
  for (std::size_t kind = 0; kind < kAxisWords.size(); ++kind) {
    const AxisWords& axis = kAxisWords[kind];
    const bool is_lonlat = kind == kLonLatWords;
    // Beside "lat_deg" and "lat", "lon" goes with the second.
    std::map<std::pair<std::string, bool>, std::size_t> ys;
    for (std::size_t y = 0; y < columns.size(); ++y) {
      if (const auto stem = stem_of(words[y], axis.y))
        ys.emplace(std::pair(*stem, is_usual(columns[y], axis.y, is_lonlat)), y);
    }
    for (std::size_t x = 0; x < columns.size(); ++x) {
      const auto stem = stem_of(words[x], axis.x);
      if (!stem) continue;
      const bool usual = is_usual(columns[x], axis.x, is_lonlat);
      auto y = ys.find({*stem, usual});
      if (y == ys.end()) y = ys.find({*stem, !usual});
      if (y == ys.end() || y->second == x) continue;
      (is_lonlat || stem->empty() ? plain : qualified)
          .push_back({x, y->second, is_lonlat, usual && y->first.second});
    }
  }
  if (!plain.empty()) return plain;
  if (!qualified.empty()) return qualified;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    std::string joined;
    for (const std::string& word : words[i]) joined += word;
    if (is_among(kWktNames, joined)) plain.push_back({i, i});
  }
  return plain;
}

/// CF writes degrees_east, degree_E or degreeE, among others.
bool is_angle(const Dimension& dimension, std::string_view compass, std::string_view name) {
  std::string unit = lower_case(dimension.units);
  std::erase_if(unit, [](char c) { return c == '_' || c == ' '; });
  if (!unit.starts_with("degree")) return unit.empty() && dimension.standard_name == name;
  unit.erase(0, unit.starts_with("degrees") ? 7 : 6);
  return unit == compass || unit == compass.substr(0, 1) ||
         (unit.empty() && dimension.standard_name == name);
}

bool is_along(const Dimension& dimension, const std::string& axis, std::string_view rotated) {
  return same_name(dimension.axis, axis) || dimension.standard_name == rotated ||
         dimension.standard_name == "projection_" + axis + "_coordinate";
}

}  // namespace

std::vector<Axes> find_coordinates(std::span<const std::string> columns,
                                   const std::function<bool(std::size_t)>& is_filled) {
  std::vector<Axes> pairs = named_axes(columns);
  if (pairs.size() < 2 || !is_filled) return pairs;
  const Axes first = pairs[0];
  std::erase_if(pairs, [&](const Axes& pair) { return !is_filled(pair.x) || !is_filled(pair.y); });
  // Darwin Core keeps what was first written down beside what it was found to mean.
  const auto is_verbatim = [&](const Axes& pair) {
    return same_name(columns[pair.x], "verbatimLongitude");
  };
  if (pairs.size() > 1) std::erase_if(pairs, is_verbatim);
  return pairs.empty() ? std::vector{first} : pairs;
}

std::vector<Axes> find_ends(std::span<const std::string> columns) {
  constexpr std::array<AxisWords, 7> kWords{{{"longitude", "latitude"},
                                             {"long", "lat"},
                                             {"lon", "lat"},
                                             {"lng", "lat"},
                                             {"easting", "northing"},
                                             {"east", "north"},
                                             {"x", "y"}}};
  std::vector<Axes> pairs;
  std::vector<bool> are_goals;
  const auto add = [&](std::size_t x) {
    const std::string name = lower_case(columns[x]);
    for (const auto& [own, other] : kWords) {
      for (const std::size_t at : {name.find(own), name.rfind(own)}) {
        if (at == std::string::npos) continue;
        const auto y = position_of(columns, std::string(name).replace(at, own.size(), other));
        if (!y) continue;
        pairs.push_back({x, *y, other.starts_with("lat")});
        const Names rest = words_of(std::string(name).erase(at, own.size()));
        are_goals.push_back(rest.size() == 1 && is_among(" to end d dest destination 2 ", rest[0]));
        return;
      }
    }
  };
  for (std::size_t x = 0; x < columns.size(); ++x) add(x);
  if (pairs.size() == 2 && are_goals[0] && !are_goals[1]) std::swap(pairs[0], pairs[1]);
  return pairs;
}

bool are_lonlat(std::string_view x, std::string_view y) {
  return stem_of(words_of(x), kAxisWords[kLonLatWords].x) &&
         stem_of(words_of(y), kAxisWords[kLonLatWords].y);
}

std::optional<std::size_t> find_id(std::span<const std::string> columns) {
  const std::optional<std::size_t> id = position_of(columns, "id");
  return id ? id : position_of(columns, "name");
}

std::optional<Axes> find_grid_axes(std::span<const Dimension> dimensions) {
  const auto only = [&](auto holds) -> std::optional<std::size_t> {
    if (std::ranges::count_if(dimensions, holds) != 1) return std::nullopt;
    return std::ranges::find_if(dimensions, holds) - dimensions.begin();
  };
  const auto east = only([](const Dimension& d) { return is_angle(d, "east", "longitude"); });
  const auto north = only([](const Dimension& d) { return is_angle(d, "north", "latitude"); });
  if (east && north && east != north) return Axes{*east, *north, true};

  Names names;
  for (const Dimension& dimension : dimensions) names.push_back(dimension.name);
  const std::vector<Axes> named = named_axes(names);
  if (named.size() == 1 && named[0].x != named[0].y) return named[0];

  const auto x = only([](const Dimension& d) { return is_along(d, "x", "grid_longitude"); });
  const auto y = only([](const Dimension& d) { return is_along(d, "y", "grid_latitude"); });
  return x && y && x != y ? std::optional(Axes{*x, *y}) : std::nullopt;
}

std::optional<double> read_coordinate(std::string_view text, Coordinate kind) {
  text = trimmed(text);
  if (kind == Coordinate::kPlanar) return read_alone(text, false);
  return read_angle(text, kind == Coordinate::kLongitude ? "EW" : "NS",
                    [&] { return read_alone(text, true); });
}

std::optional<WktPoint> read_wkt_point(std::string_view text) {
  text = trimmed(text);
  WktPoint result;
  if (same_name(text.substr(0, 5), "srid=") && text.find(';') != std::string_view::npos) {
    const double srid = parse_number(text.substr(5, text.find(';') - 5)).value_or(-1);
    if (srid < 0 || srid > 1e6) return std::nullopt;
    result.srid = static_cast<int>(srid);
    text.remove_prefix(text.find(';') + 1);
  }
  const std::size_t open = text.find('(');
  std::string kind = lower_case(text.substr(0, open));
  std::erase(kind, ' ');
  if (open == std::string_view::npos || !text.ends_with(')') ||
      !is_among(" point pointz pointm pointzm c ", kind))
    return std::nullopt;
  text = trimmed(text.substr(open + 1, text.size() - open - 2));
  for (double* value : {&result.point.x, &result.point.y}) {
    const std::size_t end = std::min(text.find(kind == "c" ? ',' : ' '), text.size());
    const std::optional<double> number = parse_number(text.substr(0, end));
    if (!number) return std::nullopt;
    *value = *number;
    text = trimmed(text.substr(std::min(end + 1, text.size())));
  }
  return result;
}

bool is_usable(Point point, bool lonlat) {
  return lonlat ? std::abs(point.x) <= 360 && std::abs(point.y) <= 90 : is_finite(point);
}

std::string why_unusable(Point point, const Spelling& spell) {
  if (!is_finite(point)) return to_text(point) + " is not a finite point";
  const std::string fault = to_text(point) + " is not a longitude and a latitude";
  if (is_usable({point.y, point.x}, true)) return fault + ", unless they are swapped";
  return fault + ". Projected points need the columns x and y, and " + spell("points-crs", {});
}

Warning unusable_rows(std::string place, std::string_view why, std::size_t count,
                      std::size_t rows) {
  return {Warning::Code::kUnusable, std::move(place),
          fmt::format("{}. No usable coordinates in {} of {}.", why, with_commas(count),
                      counted(rows, "row"))};
}

}  // namespace nearway
