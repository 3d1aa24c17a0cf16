#include "io/axes.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <string>
#include <utility>

#include "io/numbers.h"

namespace nearway::io {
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
/// These qualify a name without making it another's: "Longitude (deg E)" pairs with "lat_dd".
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

}  // namespace

std::vector<Axes> find_axes(const Names& columns) {
  std::vector<Names> words;
  for (const std::string& column : columns) words.push_back(words_of(column));
  std::vector<Axes> plain;
  std::vector<Axes> qualified;
  for (std::size_t kind = 0; kind < kAxisWords.size(); ++kind) {
    std::map<std::string, std::size_t> ys;
    for (std::size_t y = 0; y < columns.size(); ++y) {
      if (const auto stem = stem_of(words[y], kAxisWords[kind].y)) ys.emplace(*stem, y);
    }
    for (std::size_t x = 0; x < columns.size(); ++x) {
      const auto stem = stem_of(words[x], kAxisWords[kind].x);
      const auto y = stem ? ys.find(*stem) : ys.end();
      if (y == ys.end() || y->second == x) continue;
      (kind == kLonLatWords || stem->empty() ? plain : qualified)
          .push_back({x, y->second, kind == kLonLatWords});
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

bool are_lonlat(std::string_view x, std::string_view y) {
  return stem_of(words_of(x), kAxisWords[kLonLatWords].x) &&
         stem_of(words_of(y), kAxisWords[kLonLatWords].y);
}

Names guess_columns(const Names& row, bool has_values) {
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

std::optional<WktPoint> read_wkt_point(std::string_view text) {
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

}  // namespace nearway::io
