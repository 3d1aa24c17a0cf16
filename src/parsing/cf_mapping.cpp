// CF's grid mappings (appendix F), as PROJ strings.
#include "parsing/cf_mapping.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "nearway/cf.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// Each `{attribute}` takes that number, and `{attribute#}` its last. The first form that a mapping
/// has all the attributes for is the one that it means.
constexpr std::array<std::pair<std::string_view, std::string_view>, 21> kMappingForms{{
    {"albers_conical_equal_area",
     "aea +lat_1={standard_parallel} +lat_2={standard_parallel#} "
     "+lon_0={longitude_of_central_meridian} +lat_0={latitude_of_projection_origin}"},
    {"azimuthal_equidistant",
     "aeqd +lon_0={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin}"},
    {"geostationary", "geos +lon_0={longitude_of_projection_origin} +h={perspective_point_height}"},
    {"lambert_azimuthal_equal_area",
     "laea +lon_0={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin}"},
    {"lambert_conformal_conic",
     "lcc +lat_1={standard_parallel} +lat_2={standard_parallel#} "
     "+lon_0={longitude_of_central_meridian} +lat_0={latitude_of_projection_origin}"},
    {"lambert_conformal_conic",
     "lcc +lat_1={standard_parallel} +lat_2={standard_parallel#} "
     "+lon_0={longitude_of_central_meridian} +lat_0={standard_parallel}"},
    {"lambert_cylindrical_equal_area",
     "cea +lon_0={longitude_of_central_meridian} +lat_ts={standard_parallel}"},
    {"lambert_cylindrical_equal_area",
     "cea +lon_0={longitude_of_central_meridian} +k_0={scale_factor_at_projection_origin}"},
    {"latitude_longitude", "longlat"},
    {"mercator", "merc +lon_0={longitude_of_projection_origin} +lat_ts={standard_parallel}"},
    {"mercator",
     "merc +lon_0={longitude_of_projection_origin} +k_0={scale_factor_at_projection_origin}"},
    {"oblique_mercator",
     "omerc +lonc={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin} "
     "+alpha={azimuth_of_central_line} +gamma=0 +k_0={scale_factor_at_projection_origin}"},
    {"orthographic",
     "ortho +lon_0={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin}"},
    {"polar_stereographic",
     "stere +lon_0={straight_vertical_longitude_from_pole} +lat_0={latitude_of_projection_origin} "
     "+lat_ts={standard_parallel}"},
    {"polar_stereographic",
     "stere +lon_0={straight_vertical_longitude_from_pole} +lat_0={latitude_of_projection_origin} "
     "+k_0={scale_factor_at_projection_origin}"},
    {"rotated_latitude_longitude",
     "ob_tran +o_proj=longlat +o_lat_p={grid_north_pole_latitude} "
     "+o_lon_p={north_pole_grid_longitude} +lon_0={opposite_longitude}"},
    {"sinusoidal", "sinu +lon_0={longitude_of_projection_origin}"},
    {"sinusoidal", "sinu +lon_0={longitude_of_central_meridian}"},
    {"stereographic",
     "stere +lon_0={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin} "
     "+k_0={scale_factor_at_projection_origin}"},
    {"transverse_mercator",
     "tmerc +lon_0={longitude_of_central_meridian} +lat_0={latitude_of_projection_origin} "
     "+k_0={scale_factor_at_central_meridian}"},
    {"vertical_perspective",
     "nsper +lon_0={longitude_of_projection_origin} +lat_0={latitude_of_projection_origin} "
     "+h={perspective_point_height}"},
}};

/// The mapping with the attributes that the forms need, where those follow from others.
CfVariable completed(CfVariable mapping) {
  const auto supply = [&](const char* key, std::vector<double> numbers) {
    if (!numbers.empty()) mapping.attributes.try_emplace(key, CfAttribute{{}, std::move(numbers)});
  };
  supply("north_pole_grid_longitude", {0});
  for (const double longitude : mapping.numbers("grid_north_pole_longitude"))
    supply("opposite_longitude", {std::remainder(longitude + 180, 360)});
  supply("straight_vertical_longitude_from_pole",
         mapping.numbers("longitude_of_projection_origin"));
  if (mapping.text("grid_mapping_name") == "polar_stereographic") {
    for (const double parallel : mapping.numbers("standard_parallel"))
      supply("latitude_of_projection_origin", {std::copysign(90, parallel)});
  }
  return mapping;
}

std::optional<std::string> filled_in(std::string_view form, const CfVariable& mapping) {
  std::string text;
  for (std::size_t open = 0; (open = form.find('{')) != std::string_view::npos;) {
    const std::string_view key = form.substr(open + 1, form.find('}') - open - 1);
    const std::vector<double> numbers = mapping.numbers(key.substr(0, key.find('#')));
    if (numbers.empty()) return std::nullopt;
    text += fmt::format("{}{}", form.substr(0, open),
                        key.ends_with('#') ? numbers.back() : numbers.front());
    form.remove_prefix(form.find('}') + 1);
  }
  return text.append(form);
}

/// The figure of the Earth, which is WGS84's unless another is given.
std::string datum_of(const CfVariable& mapping) {
  constexpr std::array<std::array<std::string_view, 3>, 3> kDatums{
      {{"o", "1936", "OSGB36"}, {"north", "1927", "NAD27"}, {"north", "1983", "NAD83"}}};
  const std::string name = lower_case(mapping.text("horizontal_datum_name"));
  for (const auto& [start, year, datum] : kDatums) {
    if (name.starts_with(start) && name.ends_with(year)) return fmt::format("+datum={}", datum);
  }
  const auto first = [&](const char* key) {
    const std::vector<double> numbers = mapping.numbers(key);
    return numbers.empty() ? 0 : numbers[0];
  };
  const double major = first("semi_major_axis");
  const double minor = first("semi_minor_axis");
  const double inverse = first("inverse_flattening");
  const bool is_wgs84 = major == 6378137 && (std::abs(inverse - 298.257223563) < 1e-4 ||
                                             std::abs(minor - 6356752.314) < 0.5);
  const double radius = major > 0 ? major : first("earth_radius");
  std::string text = is_wgs84 || !(radius > 0) ? "+datum=WGS84"
                     : inverse > 0             ? fmt::format("+a={} +rf={}", radius, inverse)
                     : minor > 0               ? fmt::format("+a={} +b={}", radius, minor)
                                               : fmt::format("+R={}", radius);
  const std::vector<double> shift = mapping.numbers("towgs84");
  if (std::ranges::any_of(shift, [](double number) { return number != 0; })) {
    for (std::size_t i = 0; i < 7; ++i)
      text += fmt::format("{}{}", i == 0 ? " +towgs84=" : ",", i < shift.size() ? shift[i] : 0);
  }
  if (const double meridian = first("longitude_of_prime_meridian"); meridian != 0)
    text += fmt::format(" +pm={}", meridian);
  return text;
}

/// False eastings and northings are in the axes' unit, and PROJ's in metres.
std::string plane_of(const CfVariable& mapping, double metres) {
  std::string text;
  for (const auto& [key, name] : {std::pair("false_easting", "x_0"), {"false_northing", "y_0"}}) {
    if (const auto shift = mapping.numbers(key); !shift.empty())
      text += fmt::format(" +{}={}", name, shift[0] * metres);
  }
  if (same_name(mapping.text("sweep_angle_axis"), "x") ||
      same_name(mapping.text("fixed_angle_axis"), "y")) {
    text += " +sweep=x";
  }
  return text + fmt::format(" +to_meter={}", metres);
}

}  // namespace

std::optional<double> metres_in(std::string_view units) {
  constexpr std::array<std::pair<std::string_view, double>, 12> kLengths{
      {{"m", 1},
       {"metre", 1},
       {"meter", 1},
       {"km", 1000},
       {"kilometre", 1000},
       {"kilometer", 1000},
       {"ft", 0.3048},
       {"foot", 0.3048},
       {"feet", 0.3048},
       {"ussurveyfoot", 1200.0 / 3937},
       {"ussurveyfeet", 1200.0 / 3937},
       {"mile", 1609.344}}};
  const std::size_t space = units.find(' ');
  const double count =
      space == std::string_view::npos ? 0 : parse_number(units.substr(0, space)).value_or(0);
  std::string name = lower_case(count > 0 ? units.substr(space) : units);
  std::erase_if(name, [](char c) { return c == ' ' || c == '_'; });
  if (name.size() > 3 && name.ends_with('s')) name.pop_back();
  for (const auto& [known, metres] : kLengths) {
    if (name == known) return count > 0 ? count * metres : metres;
  }
  return std::nullopt;
}

std::string crs_of_mapping(const CfVariable& mapping, std::string_view units) {
  for (const char* key : {"crs_wkt", "spatial_ref"}) {
    if (!mapping.text(key).empty()) return std::string(mapping.text(key));
  }
  const CfVariable whole = completed(mapping);
  for (const auto& [name, form] : kMappingForms) {
    if (name != mapping.text("grid_mapping_name")) continue;
    const std::optional<std::string> projection = filled_in(form, whole);
    if (!projection) continue;
    const std::string datum = datum_of(mapping);
    if (form == "longlat" && datum == "+datum=WGS84") return "EPSG:4326";
    const bool is_plane = !name.ends_with("latitude_longitude");
    return fmt::format("+proj={}{} {} +type=crs", *projection,
                       is_plane ? plane_of(mapping, metres_in(units).value_or(1)) : "", datum);
  }
  for (const char* key : {"esri_pe_string", "proj4", "proj4_params", "proj4string", "epsg_code"}) {
    if (!mapping.text(key).empty()) return std::string(mapping.text(key));
  }
  return {};
}

}  // namespace nearway
