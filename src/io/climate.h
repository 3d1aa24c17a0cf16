// Places with values, as `analogs` reads them.
#pragma once

#include <string>
#include <vector>

#include "io/points.h"

namespace nearway::io {

struct Climate : PointFile {
  /// The columns that hold numbers, and their values with NaN for any that is missing.
  Names variables = {};
  std::vector<std::vector<double>> values = {};
};

/// Reads those of the `wanted` columns that the table has, or with none named every column but the
/// id and the coordinates. Warns of cells that look mistaken.
Climate read_climate(const std::string& path, const PointOptions& options, const Names& wanted);

}  // namespace nearway::io
