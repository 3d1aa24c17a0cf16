#include "cli/built_in.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <string_view>

#include "geometry/lonlat.h"
#include "io/gis/members.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"
#include "nearway/grid.h"
#include "nearway/world.h"
#include "parsing/text.h"

namespace nearway::cli {

bool names_built_in(const std::string& argument) {
  constexpr std::string_view kPrefix = "world:";
  std::error_code ignored;
  return same_name(argument.substr(0, kPrefix.size()), kPrefix) &&
         !std::filesystem::is_regular_file(io::file_of(argument), ignored);
}

std::optional<Side> built_in_side(const std::string& argument) {
  if (!names_built_in(argument)) return std::nullopt;
  if (same_name(argument, "world:ocean")) return Side::kOcean;
  if (same_name(argument, "world:land")) return Side::kLand;
  throw Error(argument + ": there is no such file, and the built-in coast is world:ocean or " +
              "world:land.");
}

void check_built_in_options(const Options& options, Side side) {
  const auto refuse = [&](std::string_view reason) {
    throw UsageError(fmt::format("{} {}", options.domain, reason));
  };
  if (options.barrier && side == Side::kOcean) {
    refuse(
        "has the land as its barrier already. Leave out --barrier, or for travel on land give "
        "world:land.");
  }
  if (options.crs.known() && io::Transform(options.crs, io::Crs::wgs84()).moves_points()) {
    refuse(
        "is in longitude and latitude, which --crs cannot change. Name the CRS of x,y columns "
        "with --points-crs.");
  }
  if (!options.layer.empty()) refuse("has no layers. Leave out --layer.");
  if (options.inside) {
    refuse(
        "is not a raster, so --inside has no cells to choose. To take away some of a raster's, "
        "give --close FILE=RANGE.");
  }
}

std::optional<bool> is_on_water(const Options& options) {
  if (const auto side = built_in_side(options.domain))
    return side == Side::kOcean || options.barrier;
  if (const auto side = built_in_side(options.extent_file)) return side == Side::kOcean;
  for (const Opening& closed : options.close) {
    if (const auto side = built_in_side(closed.name)) return side == Side::kLand;
  }
  return options.names_passage() ? std::optional(true) : std::nullopt;
}

bool lies_on_water(const Domain& domain, const Box& box, const io::Crs& crs) {
  constexpr double kLeastArea = 1e9;  // In square metres.
  constexpr std::size_t kSide = 64;
  const double unit = crs.metres_per_unit().value_or(0);
  if (domain.info().area * unit * unit < kLeastArea) return false;
  const Grid grid(kSide, kSide, {box.min, {box.width() / kSide, 0}, {0, box.height() / kSide}},
                  false);
  std::vector<Point> sample;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (domain.contains(grid.centre(cell))) sample.push_back(grid.centre(cell));
  }
  sample = crs.to_lonlat(std::move(sample));
  // Only the polygons themselves are needed, since the built-in ones do not overlap.
  std::vector<Polygon> polygons = world_land();
  for_each_ring(polygons, [](RingName name, Ring& ring) {
    if ((signed_area(ring) > 0) == name.is_hole()) std::ranges::reverse(ring);
  });
  const Shore land(std::move(polygons));
  const auto wet = std::ranges::count_if(sample, [&](Point point) {
    return is_finite(point) && !land.polygon_at({longitude_near(point.x, 0), point.y});
  });
  return sample.size() >= 20 && 10 * wet >= 9 * std::ssize(sample);
}

std::string with_coast_credit(const Options& options) {
  const bool has_coast = names_built_in(options.domain) || names_built_in(options.extent_file) ||
                         std::ranges::any_of(options.open, names_built_in, &Opening::name) ||
                         std::ranges::any_of(options.close, names_built_in, &Opening::name);
  if (!has_coast || options.credit.find("Natural Earth") != std::string::npos)
    return options.credit;
  return std::string(trimmed("Coast: Natural Earth. " + options.credit));
}

}  // namespace nearway::cli
