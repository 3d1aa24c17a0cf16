// Which of a file's tables has the points, and which of its columns could hold their coordinates.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/points.h"

namespace nearway::io {

/// Of several tables in a file, one with any of the `needed` columns comes first. It has only the
/// rows that count.
std::unique_ptr<Table> open_point_table(const std::string& path, const PointOptions& options,
                                        bool has_values = false, const Names& needed = {});

/// Whether a file has a table with coordinates. False if it cannot be read as one.
bool has_point_table(const std::string& path, PointOptions options);

/// The columns that the options choose, if the table has them, and otherwise all that could serve.
std::vector<Axes> possible_axes(const Names& columns, const PointOptions& options,
                                const std::function<bool(std::size_t)>& is_filled = {});

/// Whether the options take the points from a table's columns, even if its rows have geometry.
bool has_chosen_axes(const Table& table, const PointOptions& options);

/// Whether each column that could hold coordinates has something in some row. It reads the file.
std::vector<bool> filled_columns(const std::string& path, PointOptions options);

}  // namespace nearway::io
