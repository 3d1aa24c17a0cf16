#include "io/gis/domain_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.h"
#include "io/gis/gatherer.h"
#include "io/gis/raster.h"
#include "io/text/line_reader.h"
#include "io/text/text.h"
#include "io/text/wkt_table.h"
#include "nearway/error.h"
#include "nearway/shapes.h"

namespace nearway::io {
namespace {

DomainFile file_of(Shapes shapes, const Crs& crs) {
  return {.polygons = std::move(shapes.polygons), .crs = crs, .lines = std::move(shapes.lines)};
}

DomainFile read_layer(const std::string& path, const std::string& name, const Admitted& admitted) {
  gdal::Layer layer(path, admitted.lines ? 1 : 2, name);
  Gatherer gatherer;
  std::size_t count = 0;
  while (const gdal::Feature feature = layer.next()) {
    gatherer.add(OGR_F_GetGeometryRef(feature.get()), fmt::format("{}, feature {}", path, ++count));
  }
  return file_of(gatherer.take(), layer.crs());
}

DomainFile with_guess(DomainFile file) {
  file.may_be_lonlat = !file.crs.known() && could_be_degrees(Shapes{file.polygons, file.lines});
  return file;
}

void bring_into_degrees(DomainFile& file) {
  const double degrees = file.crs.degrees_per_unit();
  if (degrees == 1) return;
  const auto scale = [&](Ring& ring) {
    for (Point& point : ring) point = {degrees * point.x, degrees * point.y};
  };
  std::ranges::for_each(file.lines, scale);
  for (Polygon& polygon : file.polygons) {
    scale(polygon.outer);
    std::ranges::for_each(polygon.holes, scale);
  }
  file.crs = file.crs.in_degrees();
}

std::size_t band_to_choose_by(const Raster& raster, const std::string& layer) {
  const Names& bands = raster.bands();
  if (layer.empty() && bands.size() == 1) return 0;
  if (const auto band = position_of(bands, layer)) return *band;
  throw Error(layer.empty()
                  ? fmt::format("--inside could be for the bands {}. Choose one with --layer",
                                listed(bands))
                  : fmt::format("there is no band {} among {}", in_quotes(layer), listed(bands)));
}

DomainFile read_cells(const Raster& raster, const std::string& path, const std::string& layer,
                      std::optional<ValueRange> range) {
  const bool is_of_one_band = range || (!layer.empty() && has_name(raster.bands(), layer));
  std::vector<std::uint8_t> mask =
      is_of_one_band ? std::vector<std::uint8_t>(raster.grid().size()) : raster.mask();
  std::optional<Warning> warning;
  // With no range, the values matter only to the warning, which is for a grid with no gap.
  if (is_of_one_band || std::ranges::count(mask, 0) == 0) {
    const std::size_t band =
        is_of_one_band ? about(path, [&] { return band_to_choose_by(raster, layer); }) : 0;
    Inside inside(range);
    raster.scan([&](std::span<const CellId> cells, std::span<const std::vector<double>> bands) {
      const std::vector<std::uint8_t> marks = inside.mark(bands[band]);
      for (std::size_t i = 0; i < cells.size(); ++i) mask[cells[i]] |= marks[i];
    });
    warning = about(path, [&] { return inside.check(path, spell_option); });
  }
  DomainFile file =
      about(path, [&] { return domain_of_cells(raster.grid(), raster.crs(), std::move(mask)); });
  if (!is_of_one_band && !layer.empty() && !warning) {
    warning = {
        Warning::Code::kGuess, path,
        fmt::format("there is no band {}, so the cells with data in any count.", in_quotes(layer))};
  }
  file.warning = std::move(warning);
  return file;
}

}  // namespace

DomainFile read_wkt(LineReader& lines) {
  gdal::silence();
  Gatherer gatherer;
  for (WktReader reader(lines); reader.next();) {
    const std::string place = reader.place(reader.line());
    gatherer.check_room(std::ranges::count(reader.text(), ','), place);
    gatherer.add_wkt(reader.text(), place);
  }
  return file_of(gatherer.take(), {});
}

DomainFile domain_of_cells(const Grid& grid, const Crs& crs, std::vector<std::uint8_t> mask) {
  return with_guess({grid.outline(std::move(mask)), crs, grid});
}

DomainFile read_domain(const std::string& path, const Crs& crs, const std::string& layer,
                       const Admitted& admitted) {
  const bool is_text = path == "-" || has_extension(path, {".wkt"});
  if (!is_text && is_raster_file(path)) {
    Raster raster(path, crs, {.wanted = {layer}, .shared_steps = admitted.steps});
    if (admitted.values && layer.empty()) raster.require_steps();
    if (crs.known()) raster.set_crs(crs);
    return read_cells(raster, path, layer, admitted.values);
  }
  DomainFile file;
  if (is_text) {
    LineReader lines(path, {}, {}, limits::kShapeLength);
    file = read_wkt(lines);
  } else {
    file = read_layer(path, layer, admitted);
  }
  if (admitted.values)
    throw Error(path + ": --inside chooses among a raster's cells, and this is not a raster.");
  if (crs.known()) file.crs = crs;
  bring_into_degrees(file);
  return is_text ? std::move(file) : with_guess(std::move(file));
}

}  // namespace nearway::io
