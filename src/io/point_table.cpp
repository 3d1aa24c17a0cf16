#include "io/point_table.h"

#include <algorithm>
#include <span>
#include <utility>

#include "io/guess_columns.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

bool has_cells(Table& table, const Axes& pair) {
  return !means_missing(table.text(pair.x)) && !means_missing(table.text(pair.y));
}

bool has_a_point(Table& table, std::span<const Axes> pairs) {
  try {
    while (table.next()) {
      if (table.geometry_crs() ||
          std::ranges::any_of(pairs, [&](const Axes& pair) { return has_cells(table, pair); }))
        return true;
    }
    return false;
  } catch (const Error&) {
    return true;  // A fault in one table is no reason to answer from another.
  }
}

/// Each thing outweighs all that follow it.
int merit_of(Table& table, const PointOptions& options, const Names& needed) {
  const Names& columns = table.columns();
  const std::vector<Axes> pairs = possible_axes(columns, options);
  const bool is_layer = table.geometry_crs().has_value();
  if (pairs.empty() && !is_layer) return 0;
  int merit = 1;
  for (const bool has :
       {std::ranges::any_of(needed, [&](const auto& name) { return has_name(columns, name); }),
        has_name(columns, options.x_column) && has_name(columns, options.y_column),
        has_a_point(table, pairs), is_layer, table.has_header()}) {
    merit = 2 * merit + (has ? 1 : 0);
  }
  return merit;
}

}  // namespace

std::unique_ptr<Table> open_point_table(const std::string& path, const PointOptions& options,
                                        bool has_values, const Names& needed) {
  // Columns that are chosen by number are those of a table with no header.
  const bool is_by_number = parse_number(options.x_column).has_value();
  const Schema schema{
      [&](const Names& row) {
        return !(is_by_number ? find_coordinates(row) : possible_axes(row, options)).empty();
      },
      [&](const Names& row) { return is_by_number ? Names() : guess_columns(row, has_values); },
      [&](Table& table) { return merit_of(table, options, needed); }, options.encoding};
  std::unique_ptr<Table> table = open_table(path, schema, options.warn);
  const bool only_points = !options.takes_shapes && !has_chosen_axes(*table, options);
  return choose_rows(std::move(table), options.where, only_points, options.warn);
}

bool has_point_table(const std::string& path, PointOptions options) {
  options.warn = {};
  options.where.clear();
  try {
    return merit_of(*open_point_table(path, options, true), options, {}) > 0;
  } catch (const Error&) {
    return false;
  }
}

std::vector<Axes> possible_axes(const Names& columns, const PointOptions& options,
                                const std::function<bool(std::size_t)>& is_filled) {
  const auto x = position_of(columns, options.x_column);
  const auto y = position_of(columns, options.y_column);
  if (x && y) return {{*x, *y, are_lonlat(options.x_column, options.y_column)}};
  return options.has_two_ends ? find_ends(columns) : find_coordinates(columns, is_filled);
}

bool has_chosen_axes(const Table& table, const PointOptions& options) {
  return options.has_two_ends || (has_name(table.columns(), options.x_column) &&
                                  has_name(table.columns(), options.y_column));
}

std::vector<bool> filled_columns(const std::string& path, PointOptions options) {
  options.warn = {};
  const auto table = open_point_table(path, options);
  const std::vector<Axes> pairs = find_coordinates(table->columns());
  std::vector<bool> is_filled(table->columns().size());
  while (table->next()) {
    for (const Axes& pair : pairs) {
      if (has_cells(*table, pair)) is_filled[pair.x] = is_filled[pair.y] = true;
    }
  }
  return is_filled;
}

}  // namespace nearway::io
