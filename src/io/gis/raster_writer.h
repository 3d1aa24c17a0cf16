// Writing GeoTIFFs of doubles, in which NaN is no data. The grid must be evenly spaced.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "io/gis/raster.h"
#include "io/text/output.h"

namespace nearway::io {

/// The grid, or if it is uneven the even one through its first and last centres, with a warning.
/// Throws Error, which ends in the `cure`, if that would move a centre by over a quarter of a cell.
Grid evenly_spaced(const Grid& grid, const std::string& place, std::string_view cure,
                   const Warn& warn);

/// Writes a raster whose values come row by row.
class RasterWriter {
 public:
  /// The output must outlive the writer.
  RasterWriter(Output& output, const Grid& grid, const Crs& crs, const Names& bands);
  ~RasterWriter();

  /// A value for each band. Cells must come in order, and those left out have no data.
  void write(std::size_t cell, std::span<const double> values);

  /// The output is then ready to commit.
  void finish();

 private:
  class File;
  std::unique_ptr<File> file_;
};

/// For values that can be made in any order, of which only a few tiles are held at a time.
struct TiledRaster {
  const Grid& grid;
  const Crs& crs;
  Names bands;
  std::span<const CellId> cells;  ///< The cells that have data, in order.
  /// Sets a value for each band of `cells[i]`, on any thread.
  std::function<void(std::size_t i, std::span<double> values)> fill;

  /// Tells `progress` how many cells are done. The output is then ready to commit.
  void write(Output& output, const std::function<void(std::size_t)>& progress) const;
};

}  // namespace nearway::io
