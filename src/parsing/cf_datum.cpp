// The datums and ellipsoids that CF's grid mappings name.
#include "parsing/cf_datum.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "parsing/text.h"

namespace nearway {
namespace {

constexpr std::string_view kWgs84Datum = "+datum=WGS84";

/// Words of which a name holds one, without its case and its punctuation, and what PROJ calls that.
using KnownName = std::pair<std::string_view, std::string_view>;

/// The shifts are EPSG's usual ones. The last two rows are within about two metres of WGS84.
constexpr std::array<KnownName, 13> kDatums{{
    {"osgb36 osgb1936 greatbritain1936", "+datum=OSGB36"},
    {"nad27 nad1927 american1927 americandatum1927 americandatumof1927", "+datum=NAD27"},
    {"nad83 nad1983 american1983 americandatum1983 americandatumof1983", "+datum=NAD83"},
    {"dhdn hauptdreiecksnetz potsdam", "+datum=potsdam"},
    {"nzgd49 zealandgeodeticdatum1949", "+datum=nzgd49"},
    {"ggrs87 greekgeodeticreferencesystem1987", "+datum=GGRS87"},
    {"tm65 tm75 ireland1965", "+datum=ire65"},
    {"ed50 european1950 europeandatum1950", "+ellps=intl +towgs84=-87,-98,-121"},
    {"tokyo", "+ellps=bessel +towgs84=-146.414,507.337,680.507"},
    {"ch1903", "+ellps=bessel +towgs84=674.374,15.056,405.346"},
    {"amersfoort",
     "+ellps=bessel +towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725"},
    {"wgs84 wgs1984 worldgeodeticsystem1984 worldgeodeticsystem84 crs84 epsg4326", kWgs84Datum},
    {"etrs euref etrf itrf terrestrialreference gda94 gda2020 geocentricdatum nzgd2000 sirgas "
     "jgd20 "
     "rgf93 "
     "sweref99 cgcs2000",
     kWgs84Datum},
}};

constexpr std::array<KnownName, 8> kEllipsoids{{
    {"wgs84 wgs1984 grs80 grs1980", kWgs84Datum},
    {"airy1830", "+ellps=airy"},
    {"bessel1841", "+ellps=bessel"},
    {"clarke1866", "+ellps=clrk66"},
    {"international1924 hayford", "+ellps=intl"},
    {"krassowsky krasovsky", "+ellps=krass"},
    {"wgs72 wgs1972", "+ellps=WGS72"},
    {"hughes1980", "+a=6378273 +b=6356889.449"},
}};

bool holds_one_of(std::string_view words, std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    end = std::min(words.find(' ', begin), words.size());
    if (plain.find(words.substr(begin, end - begin)) != std::string::npos) return true;
  }
  return false;
}

std::optional<std::string> looked_up(std::span<const KnownName> known, std::string_view name) {
  for (const auto& [words, definition] : known) {
    if (holds_one_of(words, name)) return std::string(definition);
  }
  return std::nullopt;
}

/// Empty if it is missing, or names nothing in particular.
std::string_view name_under(const CfVariable& mapping, const char* key) {
  const std::string_view name = mapping.text(key);
  return holds_one_of("unknown unnamed undefined notspecified none sphere", name) ? "" : name;
}

double first_under(const CfVariable& mapping, const char* key) {
  const std::vector<double> numbers = mapping.numbers(key);
  return numbers.empty() ? 0 : numbers[0];
}

/// The figure of the Earth, by its numbers or else its name. Empty if the mapping gives neither.
std::optional<std::string> figure_of(const CfVariable& mapping) {
  const double major = first_under(mapping, "semi_major_axis");
  const double minor = first_under(mapping, "semi_minor_axis");
  const double inverse = first_under(mapping, "inverse_flattening");
  if (major == 6378137 &&
      (std::abs(inverse - 298.257223563) < 1e-4 || std::abs(minor - 6356752.314) < 0.5)) {
    return std::string(kWgs84Datum);
  }
  if (const double radius = major > 0 ? major : first_under(mapping, "earth_radius"); radius > 0) {
    return inverse > 0                    ? fmt::format("+a={} +rf={}", radius, inverse)
           : minor > 0 && minor != radius ? fmt::format("+a={} +b={}", radius, minor)
                                          : fmt::format("+R={}", radius);
  }
  const std::string_view name = name_under(mapping, "reference_ellipsoid_name");
  return name.empty() ? std::string() : looked_up(kEllipsoids, name);
}

std::string shift_of(const CfVariable& mapping) {
  const std::vector<double> shift = mapping.numbers("towgs84");
  std::string text;
  if (std::ranges::any_of(shift, [](double number) { return number != 0; })) {
    for (std::size_t i = 0; i < 7; ++i)
      text += fmt::format("{}{}", i == 0 ? " +towgs84=" : ",", i < shift.size() ? shift[i] : 0);
  }
  return text;
}

std::string meridian_of(const CfVariable& mapping) {
  if (const double meridian = first_under(mapping, "longitude_of_prime_meridian"); meridian != 0)
    return fmt::format(" +pm={}", meridian);
  // PROJ knows the cities, and refuses any other name.
  const std::string_view name = name_under(mapping, "prime_meridian_name");
  const bool is_named = mapping.numbers("longitude_of_prime_meridian").empty() && !name.empty();
  return is_named && !holds_one_of("greenwich reference", name) ? " +pm=" + lower_case(name) : "";
}

/// The name that a mapping gives to its datum, or else to its ellipsoid. Empty if it gives none.
std::string_view name_of_datum(const CfVariable& mapping) {
  for (const char* key :
       {"horizontal_datum_name", "geographic_crs_name", "reference_ellipsoid_name"}) {
    if (const std::string_view name = name_under(mapping, key); !name.empty()) return name;
  }
  return {};
}

}  // namespace

Datum datum_of(const CfVariable& mapping) {
  const std::string_view name = name_of_datum(mapping);
  const std::optional<std::string> named = looked_up(kDatums, name);
  const std::optional<std::string> figure = figure_of(mapping);
  const std::string shift = shift_of(mapping);
  // The mapping's own shift goes before one from the table, though not before PROJ's own.
  if (named && named != kWgs84Datum && (shift.empty() || named->starts_with("+datum")))
    return {*named + meridian_of(mapping)};
  std::string text = figure.value_or("");
  const bool has_figure = !text.empty();
  if (!has_figure) text = named ? named->substr(0, named->find(' ')) : std::string(kWgs84Datum);
  // A sphere, or WGS84's ellipsoid, is about the Earth's centre. Another may be far from it.
  const bool is_placed =
      text == kWgs84Datum || text.starts_with("+R=") || !mapping.numbers("towgs84").empty();
  const bool names_only_figure = name == name_under(mapping, "reference_ellipsoid_name");
  Datum datum{text + shift + meridian_of(mapping)};
  if (!named && !name.empty() && !(has_figure && (is_placed || names_only_figure))) {
    datum.warning = {
        Warning::Code::kNoCrs,
        {},
        fmt::format("the datum or ellipsoid {} of {} is not known, and is taken to lie "
                    "as WGS84 does. That may be hundreds of metres off, so name the "
                    "grid's CRS.",
                    in_quotes(name), in_quotes(mapping.name))};
  }
  return datum;
}

}  // namespace nearway
