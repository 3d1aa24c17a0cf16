#include "cli/openings.h"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/built_in.h"
#include "cli/chosen_cells.h"
#include "cli/run.h"
#include "geometry/point.h"
#include "io/gis/domain_file.h"
#include "io/gis/raster.h"
#include "mesh/mesh.h"
#include "mesh/sphere/strip.h"
#include "nearway/world.h"
#include "outlines/box_round.h"

namespace nearway::cli {
namespace {

io::DomainFile read_shapes(const std::string& path, const io::Admitted& admitted) {
  io::DomainFile file = io::read_domain(path, {}, {}, admitted);
  if (file.polygons.empty() && file.lines.empty())
    throw Error(path + ": there are no polygons or lines.");
  return file;
}

/// The longitudes and latitudes round a box of a projected CRS.
Extent degrees_round(const Box& box, const io::Transform& to_degrees) {
  constexpr int kSteps = 32;
  std::vector<Point> points;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j)
      points.push_back(
          to_degrees(box.min + Point{box.width() * i / kSteps, box.height() * j / kSteps}));
  }
  const Box round = lonlat_surroundings({}, points);
  return {round.min, round.max};
}

class ChangeReader {
 public:
  /// `held` is the box round what the domain holds before any change.
  ChangeReader(const Options& options, const frontend::Recipe& recipe, Box held)
      : options_(options), recipe_(recipe), crs_(options.points.domain_crs), held_(held) {}

  /// Closing comes last, since the others may let the domain hold more.
  frontend::GivenChanges read() {
    frontend::GivenChanges given;
    if (const std::string& name = options_.extent_file; !name.empty()) {
      const std::optional<Side> side = built_in_side(name);
      given.clip.emplace().push_back(layer_of(side ? coast(*side) : read_shapes(name, {}), name));
      hold(*given.clip);
    }
    given.open = openings("--open", options_.open);
    hold(given.open.layers);
    given.close = openings("--close", options_.close);
    return given;
  }

 private:
  [[nodiscard]] frontend::GivenShapes openings(std::string_view option,
                                               std::span<const Opening> all) const {
    frontend::GivenShapes given;
    for (const auto& [name, is_passage] : all) {
      if (is_passage) {
        given.passages.push_back(name);
      } else {
        given.layers.push_back(layer_of(opening(option, name), name));
      }
    }
    return given;
  }

  [[nodiscard]] io::DomainFile opening(std::string_view option, const std::string& name) const {
    if (const std::optional<Side> side = built_in_side(name)) return coast(*side);
    if (!io::is_raster_file(without_range(name))) return read_shapes(name, {.lines = true});
    return near_domain(read_chosen_cells(option, name, options_));
  }

  [[nodiscard]] io::DomainFile coast(Side side) const {
    std::vector<Polygon> polygons = world_land();
    if (side == Side::kOcean)
      polygons = Domain(polygons, {.lonlat = true, .barrier = true}).outline();
    return near_domain({std::move(polygons), io::Crs::wgs84()});
  }

  /// No projection holds the whole Earth, so polygons in degrees are cut to a projected domain's
  /// surroundings.
  [[nodiscard]] io::DomainFile near_domain(io::DomainFile file) const {
    if (!is_projected() || !file.crs.is_lonlat()) return file;
    const Extent near = degrees_round(held_, io::Transform(crs_, file.crs));
    try {
      file.polygons = Domain(file.polygons, {.lonlat = true, .extent = near}).outline();
    } catch (const NoArea&) {
      file.polygons.clear();
    }
    return file;
  }

  void hold(std::span<const frontend::Layer> layers) {
    if (!is_projected()) return;
    for (const frontend::Layer& layer : layers) {
      const Box box = box_round(frontend::bring_in(layer, recipe_));
      if (!is_finite(box.min)) continue;
      held_.add(box.min);
      held_.add(box.max);
    }
  }

  [[nodiscard]] bool is_projected() const { return crs_.known() && !crs_.is_lonlat(); }

  [[nodiscard]] frontend::Layer layer_of(io::DomainFile file, const std::string& name) const {
    std::ranges::for_each(file.warnings, warn);
    frontend::Layer layer{name,
                          {std::move(file.polygons), std::move(file.lines)},
                          file.crs.known() ? file.crs.description() : "",
                          file.crs.is_lonlat()};
    if (!crs_.known()) return layer;
    const io::Transform transform(file.crs.known() ? file.crs : crs_.as_stated(), crs_);
    if (!transform.moves_points()) return layer;
    layer.transform = [transform](std::vector<Point> points) {
      std::ranges::transform(points, points.begin(), transform);
      return points;
    };
    return layer;
  }

  const Options& options_;
  const frontend::Recipe& recipe_;
  const io::Crs& crs_;
  Box held_;
};

}  // namespace

frontend::GivenChanges read_changes(const Options& options, const frontend::Recipe& recipe,
                                    std::span<const Polygon> outline,
                                    std::span<const Point> around) {
  Box held = bounds(outline);
  for (const Point point : around) {
    if (is_finite(point)) held.add(point);
  }
  if (options.extent) held = {options.extent->min, options.extent->max};
  return ChangeReader(options, recipe, held).read();
}

}  // namespace nearway::cli
