#include "cli/misreadings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/box.h"

namespace nearway::cli {
namespace {

io::Transform transform_between(const io::Crs& from, const io::Crs& to) {
  return from.known() && to.known() ? io::Transform(from, to) : io::Transform();
}

/// Other systems that the points could be in, as codes.
std::vector<std::string> likely_systems(const io::Crs& crs, const Box& box) {
  const Point centre = io::Transform(crs, io::Crs::wgs84())(box.centre());
  std::vector<std::string> codes{"EPSG:4326", "EPSG:3857"};
  if (is_finite(centre)) {
    const int zone =
        static_cast<int>(std::floor((std::remainder(centre.x, 360) + 180) / 6)) % 60 + 1;
    codes.push_back(fmt::format("EPSG:{}", (centre.y < 0 ? 32700 : 32600) + zone));
  }
  return codes;
}

}  // namespace

std::string explain_misreading(const Run& run, const io::PointSource& source) {
  const Domain& domain = run.domain();
  const Box box = run.extent();
  const auto share = [&](auto holds) {
    return static_cast<double>(std::ranges::count_if(source.sample, holds)) /
           static_cast<double>(source.sample.size());
  };
  const auto fits = [&](const io::Crs& crs, bool is_swapped) {
    const io::Transform transform = transform_between(crs, run.crs());
    return share([&](Point p) {
             return domain.contains(transform(is_swapped ? Point{p.y, p.x} : p));
           }) >= 0.6;
  };
  // A few points just off the shore may fit another reading by chance.
  const io::Transform as_read = transform_between(source.crs, run.crs());
  const Box near = box.grown(box.longer_side() / 50);
  const bool is_far = share([&](Point p) { return near.contains(as_read(p)); }) < 0.5;
  if (source.sample.empty() || (!is_far && source.sample.size() < 10)) return {};

  const std::string swapped = source.x_column.empty() ? "their two coordinates were swapped"
                                                      : fmt::format("{} and {} were swapped",
                                                                    io::in_quotes(source.x_column),
                                                                    io::in_quotes(source.y_column));
  if (fits(source.crs, true)) return fmt::format("They would if {}.", swapped);

  const bool could_be_degrees =
      !source.crs.is_lonlat() &&
      share([](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 90; }) > 0.9;
  const std::string degrees =
      "They look like longitude and latitude: name the columns lon and lat, or add --points-crs "
      "EPSG:4326.";
  if (!run.crs().known()) {
    const bool is_projected = std::abs(box.centre().x) + std::abs(box.centre().y) > 1e4;
    return is_far && could_be_degrees && is_projected
               ? degrees + " Also name the domain's CRS with --crs."
               : "";
  }
  if (source.is_stated) {
    return fits(run.crs(), false)
               ? fmt::format("They would if they were in {}, and not in {} as their file says.",
                             run.crs().description(), source.crs.description())
               : "";
  }
  if (fits(run.crs(), false))
    return fmt::format("They would if they were in the domain's own CRS, {}.",
                       run.crs().description());
  for (const std::string& code : likely_systems(run.crs(), box)) {
    const io::Crs crs(code);
    if (crs.is_lonlat() && could_be_degrees && fits(crs, true) && !fits(crs, false)) {
      return fmt::format("{} They would then fit if {}.", degrees, swapped);
    }
    if (!fits(crs, false)) continue;
    return crs.is_lonlat()
               ? degrees
               : fmt::format("They would in {}: add --points-crs {}.", crs.description(), code);
  }
  return is_far && could_be_degrees && near.longer_side() > 1000 ? degrees : "";
}

}  // namespace nearway::cli
