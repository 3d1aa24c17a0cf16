#include "cli/openings.h"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/built_in.h"
#include "cli/chosen_cells.h"
#include "cli/run.h"
#include "io/gis/domain_file.h"
#include "io/gis/raster.h"
#include "nearway/world.h"

namespace nearway::cli {
namespace {

auto moving_each(const io::Transform& transform) {
  return [transform](std::vector<Point> points) {
    std::ranges::transform(points, points.begin(), transform);
    return points;
  };
}

frontend::Layer layer_of(io::DomainFile file, const std::string& name, const io::Crs& crs,
                         bool may_span_world) {
  std::ranges::for_each(file.warnings, warn);
  frontend::Layer layer{name,
                        {std::move(file.polygons), std::move(file.lines)},
                        file.crs.known() ? file.crs.description() : "",
                        file.crs.is_lonlat()};
  if (!crs.known()) return layer;
  const io::Transform transform(file.crs.known() ? file.crs : crs.as_stated(), crs);
  if (!transform.moves_points()) return layer;
  layer.transform = moving_each(transform);
  if (may_span_world && file.crs.known()) layer.inverse = moving_each(io::Transform(crs, file.crs));
  return layer;
}

/// Reads the built-in coast, or else a file as it would be read for a domain.
frontend::Layer read_layer(const std::string& name, const io::Admitted& admitted,
                           const io::Crs& crs) {
  if (const std::optional<Side> side = built_in_side(name)) {
    std::vector<Polygon> polygons = world_land();
    if (side == Side::kOcean)
      polygons = Domain(polygons, {.lonlat = true, .barrier = true}).outline();
    return layer_of({std::move(polygons), io::Crs::wgs84()}, name, crs, true);
  }
  io::DomainFile file = io::read_domain(name, {}, {}, admitted);
  if (file.polygons.empty() && file.lines.empty())
    throw Error(name + ": there are no polygons or lines.");
  return layer_of(std::move(file), name, crs, false);
}

frontend::GivenShapes read_openings(std::string_view option, std::span<const Opening> openings,
                                    const Options& options) {
  const io::Crs& crs = options.points.domain_crs;
  frontend::GivenShapes given;
  for (const auto& [name, is_passage] : openings) {
    if (is_passage) {
      given.passages.push_back(name);
    } else if (!names_built_in(name) && io::is_raster_file(without_range(name))) {
      given.layers.push_back(layer_of(read_chosen_cells(option, name, options), name, crs, true));
    } else {
      given.layers.push_back(read_layer(name, {.lines = true}, crs));
    }
  }
  return given;
}

}  // namespace

frontend::GivenChanges read_changes(const Options& options, std::span<const Point> around) {
  frontend::GivenChanges given{.open = read_openings("--open", options.open, options),
                               .close = read_openings("--close", options.close, options),
                               .is_boundless = options.barrier && !options.extent};
  if (!options.extent_file.empty())
    given.clip.emplace().push_back(read_layer(options.extent_file, {}, options.points.domain_crs));
  if (options.extent) {
    given.around = {options.extent->min, options.extent->max};
  } else if (!given.open.layers.empty() || !given.close.layers.empty() || given.clip) {
    given.around.assign(around.begin(), around.end());
  }
  return given;
}

}  // namespace nearway::cli
