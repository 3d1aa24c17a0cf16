// One way to read every table, row by row, whether it is text or a GIS layer.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/column.h"
#include "io/gis/crs.h"
#include "io/text/text.h"
#include "nearway/coordinates.h"
#include "nearway/shapes.h"

namespace nearway::io {

class Table;

/// What the caller needs of a table. It finds the header below any titles, and the separator.
struct Schema {
  std::function<bool(const Names& row)> is_header;
  /// Names for the columns of a table with no header, from its first row. None if that is a guess.
  std::function<Names(const Names& row)> name_columns = {};
  /// Scores a table, and may read its rows. Of several tables in a file, the one with the highest
  /// score serves, and none that scores 0.
  std::function<int(Table&)> merit = [](Table& /*table*/) { return 1; };
  /// The encoding of a text table that shows or states none. If it is empty, each line's is
  /// guessed.
  std::string encoding = {};
};

class Table {
 public:
  virtual ~Table() = default;

  /// The file, as messages name it and as `open_table` finds it again.
  [[nodiscard]] virtual const std::string& name() const = 0;
  [[nodiscard]] virtual const Names& columns() const = 0;

  /// False if the columns' names are only a guess.
  [[nodiscard]] virtual bool has_header() const { return true; }

  /// The column that names the rows, unless the user chooses one.
  [[nodiscard]] virtual std::optional<std::size_t> id_column() const { return find_id(columns()); }

  /// A column's type. None if the file does not say.
  [[nodiscard]] virtual std::optional<Column::Type> type(std::size_t /*column*/) const {
    return std::nullopt;
  }

  /// A column's unit, once a row has been read. Empty if the file does not say.
  [[nodiscard]] virtual std::string unit(std::size_t /*column*/) const { return {}; }

  /// Moves to the next row that is not empty. False at the end.
  virtual bool next() = 0;

  /// Where the current row is: its line or its feature, from 1.
  [[nodiscard]] virtual std::size_t position() const = 0;

  /// The current row's number from 1 among all the file's rows, if `next` may skip some of those.
  [[nodiscard]] virtual std::optional<std::size_t> row_number() const { return std::nullopt; }

  /// A position for a message: "towns.csv, line 7".
  [[nodiscard]] virtual std::string place(std::size_t position) const = 0;

  /// A cell in UTF-8, without quotes or padding, valid until the next call.
  [[nodiscard]] virtual std::string_view text(std::size_t column) = 0;

  /// None unless the cell is a finite number. If its meaning is in doubt, this or a later call of
  /// `next` throws Error. A number that `is_small` has no mark for thousands.
  [[nodiscard]] virtual std::optional<double> number(std::size_t column, bool is_small = false) = 0;

  /// The CRS of the rows' own geometry, or none if they have only cells.
  [[nodiscard]] virtual std::optional<Crs> geometry_crs() const { return std::nullopt; }

  /// The current row's own geometry, unless that is missing.
  [[nodiscard]] virtual std::optional<Point> geometry() const { return std::nullopt; }

  /// The current row's own geometry, if that is anything but one point.
  [[nodiscard]] virtual std::optional<Shapes> shapes() const { return std::nullopt; }

  /// The next rows, as up to `count` tables of about so many bytes that other threads can read.
  /// None if it cannot be divided.
  [[nodiscard]] virtual std::vector<std::unique_ptr<Table>> parts_ahead(std::size_t /*count*/,
                                                                        std::size_t /*bytes*/) {
    return {};
  }

  /// Moves past the next part from `parts_ahead`, which has been read to its end, unless that
  /// taught it something that this table does not know.
  virtual bool pass_over(const Table& /*part*/) { return false; }
};

/// Whether an archive is a workbook, or has a file in it that is named as tables are.
bool lists_table(const std::string& file);

/// Opens text, a spreadsheet or a GIS layer, packed or not. "-" is standard input, and FILE:NAME is
/// one of several tables in a file. If no row is the header, the likeliest serves, so that the
/// caller can say what it lacks.
std::unique_ptr<Table> open_table(const std::string& path, const Schema& schema,
                                  const Warn& warn = {});

/// The column of that name, in any letter case. Throws Error if there are two.
std::optional<std::size_t> find_column(const Table& table, std::string_view name);

}  // namespace nearway::io
