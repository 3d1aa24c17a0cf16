// Places with values, as `analogs` reads them: the rows of a table, or the cells of a raster.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/lazy.h"
#include "io/gis/raster.h"
#include "io/points.h"
#include "nearway/analogs.h"
#include "nearway/variables.h"

namespace nearway::io {

class Climate {
 public:
  /// Reads those of the `wanted` columns that the table has, or with none named every column but
  /// the id and the coordinates. Warns of cells that look mistaken.
  Climate(const std::string& path, const PointOptions& options, const Names& wanted);

  /// A place at the centre of each cell that has data, whose id is the cell's number from 1. The
  /// bands that are `wanted`, or with none named all, are kept as it reads, and it calls
  /// `after_row` for each row. It is not ready until `bring_in`.
  Climate(Raster raster, const std::string& name, const Names& wanted,
          const std::function<void()>& after_row);

  /// Takes a raster's places into the domain's CRS, and warns of bands that look mistaken.
  void bring_in(const PointOptions& options);

  /// The places. A raster's have no ids, and no points unless those differ from the cells' centres
  /// or `store_points` was called.
  [[nodiscard]] PointFile& file() { return file_; }
  [[nodiscard]] const PointFile& file() const { return file_; }
  [[nodiscard]] bool has_points() const { return file_.size() == size(); }
  void store_points();

  /// None for a table.
  [[nodiscard]] const std::optional<Raster>& raster() const { return raster_; }
  [[nodiscard]] std::span<const CellId> cells() const { return cells_; }
  [[nodiscard]] std::vector<std::uint8_t> mask() const;

  [[nodiscard]] const std::string& name() const { return file_.name; }
  [[nodiscard]] std::size_t size() const { return raster_ ? cells_.size() : file_.size(); }
  [[nodiscard]] Point point(std::size_t place) const {
    return has_points() ? file_.points[place] : raster_->grid().centre(cells_[place]);
  }
  [[nodiscard]] Places places() const {
    return {size(), [this](std::size_t place) { return point(place); }};
  }
  [[nodiscard]] std::string id(std::size_t place) const;
  /// A place as a row. The record's id may point into `text`.
  [[nodiscard]] Record record(std::size_t place, std::string& text) const;

  /// The columns that hold numbers.
  [[nodiscard]] const Names& variables() const { return variables_; }
  /// The unit that each variable states, or an empty text.
  [[nodiscard]] const Names& units() const { return units_; }
  [[nodiscard]] VariableNames variable_names() const {
    return {name(), variables_, raster_.has_value()};
  }

  /// A variable's values, with NaN for any that is missing. A band that was not kept is read now.
  [[nodiscard]] std::span<const double> values(std::size_t variable) const;

 private:
  void keep_bands(const Names& names);

  PointFile file_;
  Names variables_;
  Names units_;
  std::vector<Lazy<std::vector<double>>> values_;
  std::optional<Raster> raster_;
  std::vector<CellId> cells_;
  std::vector<std::optional<Warning>> doubts_;  ///< The first about each band.
};

/// A band's value at each of some places in the domain's CRS, or NaN.
std::vector<double> sample(const Raster& raster, std::size_t band, const Places& places,
                           const Crs& crs);

}  // namespace nearway::io
