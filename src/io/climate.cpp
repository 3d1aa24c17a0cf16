#include "io/climate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace nearway::io {
namespace {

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
    const bool is_sentinel = value && (*value == -9999 || *value == -32768 || *value < -1e30);
    if (!doubt.empty() || (value ? !is_sentinel : means_missing(table.text(column)))) return;
    doubt = fmt::format("{}: {} is {}, {}.", table.place(table.position()),
                        in_quotes(table.columns()[column]), in_quotes(table.text(column)),
                        value ? "which counts as a value. If it means no data, empty such cells"
                              : "which is not a number. Such cells count as missing");
  }
};

}  // namespace

Climate read_climate(const std::string& path, const PointOptions& options, const Names& wanted) {
  const auto table = open_point_table(path, options);
  PointReader reader(*table, options);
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

}  // namespace nearway::io
