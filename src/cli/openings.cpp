#include "cli/openings.h"

#include <algorithm>
#include <utility>

#include "cli/run.h"
#include "io/gis/domain_file.h"
#include "io/gis/raster.h"

namespace nearway::cli {
namespace {

frontend::Layer layer_of(io::DomainFile file, const std::string& path, const io::Crs& crs) {
  if (file.polygons.empty() && file.lines.empty())
    throw Error(path + ": there are no polygons or lines.");
  std::ranges::for_each(file.warnings, warn);
  frontend::Layer layer{path,
                        {std::move(file.polygons), std::move(file.lines)},
                        file.crs.known() ? file.crs.description() : "",
                        file.crs.is_lonlat()};
  if (!crs.known()) return layer;
  const io::Transform transform(file.crs.known() ? file.crs : crs.as_stated(), crs);
  if (!transform.moves_points()) return layer;
  layer.transform = [transform](std::vector<Point> points) {
    std::ranges::transform(points, points.begin(), transform);
    return points;
  };
  return layer;
}

}  // namespace

frontend::GivenShapes read_openings(std::span<const Opening> openings, const io::Crs& crs) {
  frontend::GivenShapes given;
  for (const auto& [name, is_passage] : openings) {
    if (is_passage) {
      given.passages.push_back(name);
    } else if (io::is_raster_file(name)) {
      throw Error(name + ": this is a raster, but only polygons and lines can open or close.");
    } else {
      given.layers.push_back(layer_of(io::read_domain(name, {}, {}, {.lines = true}), name, crs));
    }
  }
  return given;
}

frontend::Layer read_extent(const std::string& path, const io::Crs& crs) {
  return layer_of(io::read_domain(path), path, crs);
}

}  // namespace nearway::cli
