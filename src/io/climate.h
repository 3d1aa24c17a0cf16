// Places with values, as `analogs` reads them: the rows of a table, or the cells of a raster.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/points.h"
#include "io/raster.h"

namespace nearway::io {

struct Climate : PointFile {
  /// The columns that hold numbers, and their values with NaN for any that is missing.
  Names variables = {};
  std::vector<std::vector<double>> values = {};

  /// For a raster: its own grid and CRS, and the cell of each place.
  std::optional<Grid> grid = {};
  Crs grid_crs = {};
  std::vector<std::size_t> cells = {};
};

/// Reads those of the `wanted` columns that the table has, or with none named every column but the
/// id and the coordinates. Warns of cells that look mistaken.
Climate read_climate(const std::string& path, const PointOptions& options, const Names& wanted);

/// A place at the centre of each cell that has data, whose id is the cell's number from 1.
Climate read_climate(const Raster& raster, const std::string& name, const PointOptions& options);

/// A band's value at each of some points of the domain's CRS, or NaN.
std::vector<double> sample(const Raster& raster, std::size_t band, std::span<const Point> points,
                           const Crs& crs);

}  // namespace nearway::io
