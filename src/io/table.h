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

#include "io/crs.h"
#include "io/text.h"
#include "nearway/geometry.h"

namespace nearway::io {

using Names = std::vector<std::string>;

/// What the caller needs of a table. It finds the header below any titles, and the separator.
struct Schema {
  std::function<bool(const Names& row)> is_header;
  /// Names for the columns of a table with no header, from its first row. None if that is a guess.
  std::function<Names(const Names& row)> name_columns = {};
};

class Table {
 public:
  virtual ~Table() = default;

  /// The file, as messages name it.
  [[nodiscard]] virtual const std::string& name() const = 0;
  [[nodiscard]] virtual const Names& columns() const = 0;

  /// Moves to the next row that is not empty. False at the end.
  virtual bool next() = 0;

  /// Where the current row is: its line or its feature, from 1.
  [[nodiscard]] virtual std::size_t position() const = 0;

  /// A position for a message: "towns.csv, line 7".
  [[nodiscard]] virtual std::string place(std::size_t position) const = 0;

  /// A cell without quotes or padding, valid until the next call.
  [[nodiscard]] virtual std::string_view text(std::size_t column) = 0;

  /// None unless the cell is a finite number. If its meaning is in doubt, this or a later call of
  /// `next` throws Error. A number that `is_small` has no mark for thousands.
  [[nodiscard]] virtual std::optional<double> number(std::size_t column, bool is_small = false) = 0;

  /// The CRS of the rows' own geometry, or none if they have only cells.
  [[nodiscard]] virtual std::optional<Crs> geometry_crs() const { return std::nullopt; }

  /// The current row's own geometry, unless that is missing.
  [[nodiscard]] virtual std::optional<Point> geometry() const { return std::nullopt; }
};

/// Opens text, a spreadsheet or a GIS layer. "-" is standard input. If no row is the header, the
/// likeliest serves, so that the caller can say what it lacks.
std::unique_ptr<Table> open_table(const std::string& path, const Schema& schema,
                                  const Warn& warn = {});

/// The column of that name, in any letter case. Throws Error if there are two.
std::optional<std::size_t> find_column(const Table& table, std::string_view name);

/// Where `name` first is among `names`, in any letter case.
std::optional<std::size_t> position_of(std::span<const std::string> names, std::string_view name);

/// Whether `name` is among `names`, in any letter case.
bool has_name(std::span<const std::string> names, std::string_view name);

}  // namespace nearway::io
