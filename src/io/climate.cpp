#include "io/climate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "nearway/error.h"

namespace nearway::io {
namespace {

bool looks_like_no_data(double value) {
  return value == -9999 || value == -32768 || std::abs(value) > 1e19;
}

/// A column on its way to becoming a variable.
struct ValueColumn {
  std::size_t column;
  std::vector<double> values = {};
  bool has_number = false;
  std::string doubt = {};  ///< About its first cell that is neither a value nor plainly missing.

  void read(Table& table) {
    const std::optional<double> value = table.number(column);
    values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
    has_number |= value.has_value();
    const bool is_sentinel = value && looks_like_no_data(*value);
    if (!doubt.empty() || (value ? !is_sentinel : means_missing(table.text(column)))) return;
    doubt = fmt::format("{}: {} is {}, {}.", table.place(table.position()),
                        in_quotes(table.columns()[column]), in_quotes(table.text(column)),
                        value ? "which counts as a value. If it means no data, empty such cells"
                              : "which is not a number. Such cells count as missing");
  }
};

void keep_bands(Climate& climate, const Names& names) {
  std::vector<std::size_t> bands;
  for (const std::string& name : names) {
    if (const auto band = position_of(climate.variables, name)) {
      bands.push_back(*band);
      climate.source.kept.push_back({.name = climate.variables[*band], .is_whole = false});
    }
  }
  for (std::size_t place = 0; place < climate.size() && !bands.empty(); ++place) {
    std::string cells;
    for (const std::size_t band : bands) {
      const double value = climate.values[band][place];
      if (!std::isnan(value)) append_number(cells, value);
      cells += '\0';
    }
    climate.kept.push_back(cells);
  }
}

}  // namespace

Climate read_climate(const std::string& path, const PointOptions& options, const Names& wanted) {
  const auto table = open_point_table(path, options, true);
  PointReader reader(*table, path, options);
  std::vector<ValueColumn> columns;
  for (const std::size_t column : reader.other_columns()) {
    const std::string& name = table->columns()[column];
    if (wanted.empty() || (has_name(wanted, name) && find_column(*table, name))) {
      columns.push_back({column});
    }
  }
  Climate climate{read_rows(*table, reader, options.warn, [&] {
    for (ValueColumn& column : columns) column.read(*table);
  })};
  for (ValueColumn& column : columns) {
    if (wanted.empty() && !column.has_number && climate.size() > 0) continue;
    if (!column.doubt.empty() && options.warn) options.warn(column.doubt);
    climate.variables.push_back(table->columns()[column.column]);
    climate.values.push_back(std::move(column.values));
  }
  return climate;
}

Climate read_climate(const Raster& raster, const std::string& name, const PointOptions& options) {
  Climate climate{{{}, name, raster.bands()}, raster.bands(), {}, raster.grid(), raster.crs()};
  if (raster.crs().known() && !options.domain_crs.known()) {
    throw Error(fmt::format(
        "{}: the raster is in {}, but the domain has no CRS to bring it into. Name it with --crs.",
        name, raster.crs().description()));
  }
  const Transform transform =
      raster.crs().known() ? Transform(raster.crs(), options.domain_crs) : Transform();
  const std::vector<std::uint8_t>& mask = raster.mask();
  for (std::size_t cell = 0; cell < mask.size(); ++cell) {
    if (mask[cell] == 0) continue;
    climate.cells.push_back(cell);
    climate.ids.push_back(std::to_string(cell + 1));
    climate.points.push_back(transform(raster.grid().centre(cell)));
  }
  for (std::size_t band = 0; band < raster.bands().size(); ++band) {
    const std::vector<double>& values =
        climate.values.emplace_back(raster.values(band, climate.cells));
    const auto odd = std::ranges::find_if(values, looks_like_no_data);
    if (odd == values.end() || !options.warn) continue;
    options.warn(
        fmt::format("{}: band {} has the value {}. If that means no data, say so with "
                    "\"gdal_translate -a_nodata\".",
                    name, band + 1, *odd));
  }
  keep_bands(climate, options.keep);
  return climate;
}

std::vector<double> sample(const Raster& raster, std::size_t band, std::span<const Point> points,
                           const Crs& crs) {
  const Transform transform =
      raster.crs().known() && crs.known() ? Transform(crs, raster.crs()) : Transform();
  std::vector<std::pair<std::size_t, std::size_t>> found;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (const auto cell = raster.grid().cell_at(transform(points[i]), raster.crs().is_lonlat()))
      found.emplace_back(*cell, i);
  }
  std::ranges::sort(found);
  std::vector<std::size_t> cells;
  for (const auto& [cell, point] : found) cells.push_back(cell);
  std::vector<double> values(points.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t i = 0; const double value : raster.values(band, cells))
    values[found[i++].second] = value;
  return values;
}

}  // namespace nearway::io
