#include "cli/openings.h"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/built_in.h"
#include "cli/chosen_cells.h"
#include "cli/run.h"
#include "geometry/lonlat.h"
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
Box degrees_round(const Box& box, const io::Transform& to_degrees) {
  constexpr int kSteps = 32;
  std::vector<Point> points;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j)
      points.push_back(
          to_degrees(box.min + Point{box.width() * i / kSteps, box.height() * j / kSteps}));
  }
  return lonlat_surroundings({}, points);
}

bool reach_beyond(std::span<const Polygon> polygons, const Box& degrees) {
  return std::ranges::any_of(polygons, [&](const Polygon& polygon) {
    return std::ranges::any_of(polygon.outer, [&](Point point) {
      return !degrees.contains({longitude_near(point.x, degrees.centre().x), point.y});
    });
  });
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
    // Beyond the barriers all is open, so routes would go round the edge of what was cut.
    if (has_cut_ && options_.barrier && !options_.has_extent())
      given.clip.emplace().push_back(
          {"the extent", {{{surroundings().ring()}}}, crs_.description()});
    return given;
  }

 private:
  [[nodiscard]] frontend::GivenShapes openings(std::string_view option,
                                               std::span<const Opening> all) {
    frontend::GivenShapes given;
    for (const auto& [name, is_passage] : all) {
      if (is_passage) {
        given.passages.push_back(name);
      } else if (const std::optional<Side> side = built_in_side(name)) {
        given.layers.push_back(layer_of(coast(*side), name));
      } else if (io::is_raster_file(without_range(name))) {
        given.layers.push_back(cells(option, name));
      } else {
        given.layers.push_back(layer_of(read_shapes(name, {.lines = true}), name));
      }
    }
    return given;
  }

  [[nodiscard]] frontend::Layer cells(std::string_view option, const std::string& name) {
    frontend::Layer layer = layer_of(near_domain(read_chosen_cells(option, name, options_)), name);
    if (!recipe_.lonlat || layer.is_lonlat || !layer.transform) return layer;
    // In degrees, a ring round a pole is cut along a meridian, and a hole across that cut would
    // count as a fault of the domain's. The union's outline has no such ring.
    const Domain united(frontend::bring_in(std::move(layer), recipe_).polygons, {.lonlat = true});
    return {name, {united.outline()}, crs_.description(), true};
  }

  [[nodiscard]] io::DomainFile coast(Side side) {
    std::vector<Polygon> polygons = world_land();
    if (side == Side::kOcean)
      polygons = Domain(polygons, {.lonlat = true, .barrier = true}).outline();
    return near_domain({std::move(polygons), io::Crs::wgs84()});
  }

  /// No projection holds the whole Earth, so polygons in degrees are cut to a projected domain's
  /// surroundings.
  [[nodiscard]] io::DomainFile near_domain(io::DomainFile file) {
    if (!is_projected() || !file.crs.is_lonlat()) return file;
    const Box near = degrees_round(surroundings(), io::Transform(crs_, file.crs));
    has_cut_ |= reach_beyond(file.polygons, near);
    try {
      file.polygons =
          Domain(file.polygons, {.lonlat = true, .extent = Extent{near.min, near.max}}).outline();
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

  [[nodiscard]] Box surroundings() const {
    constexpr double kLeastMargin = 1000;  // in the CRS's unit
    return held_.grown(std::max(held_.longer_side() / 10, kLeastMargin));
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
    layer.transform = [transform, lonlat = crs_.is_lonlat()](std::vector<Point> points) {
      for (Point& point : points) {
        point = transform(point);
        // A ring round a pole is moved by whole turns, and cells that touch must still do so.
        if (lonlat) point.x = as_seam(point.x);
      }
      return points;
    };
    return layer;
  }

  const Options& options_;
  const frontend::Recipe& recipe_;
  const io::Crs& crs_;
  Box held_;
  bool has_cut_ = false;  ///< Whether `near_domain` has left anything out.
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
