// Reading and writing rasters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "geometry/lazy.h"
#include "io/crs.h"
#include "io/output.h"
#include "io/table.h"
#include "mesh/grid.h"

namespace nearway::io {

/// Whether GDAL takes the file for a raster.
bool is_raster_file(const std::string& path);

/// The bands of a file. Each variable of a NetCDF file is a band.
class Raster {
 public:
  /// A known `crs` serves if the file states none. Throws Error if it cannot be read.
  Raster(const std::string& path, const Crs& crs);
  Raster(Raster&&) noexcept;
  ~Raster();

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Crs& crs() const { return crs_; }

  void set_crs(const Crs& crs) { crs_ = crs; }

  /// Takes another grid as its own if they differ only by rounding, as formats make them.
  void align_with(const Grid& other);

  /// Each band's description, or else its number.
  [[nodiscard]] const Names& bands() const { return names_; }

  /// 1 for each cell that has data in some band. It is read once.
  [[nodiscard]] const std::vector<std::uint8_t>& mask() const;

  /// A band's values at some cells, which must be in order: scaled and offset, as the decimals that
  /// they stand for, and NaN where there is no data.
  [[nodiscard]] std::vector<double> values(std::size_t band,
                                           std::span<const std::size_t> cells) const;

 private:
  class Bands;

  [[nodiscard]] std::vector<std::uint8_t> read_mask() const;

  std::unique_ptr<Bands> bands_;
  Grid grid_;
  Crs crs_;
  Names names_;
  Lazy<std::vector<std::uint8_t>> mask_;
};

/// Writes a GeoTIFF of doubles, in which NaN is no data.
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

}  // namespace nearway::io
