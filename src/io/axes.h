// Which columns of a table hold coordinates, by their names.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "io/table.h"

namespace nearway::io {

struct Axes {
  std::size_t x = 0;
  std::size_t y = 0;  ///< The same as `x` for a column of well-known text.
  bool is_lonlat = false;
};

/// The pairs that could serve, such as `deploy_long` with `deploy_lat`. Only if there is none does
/// a pair such as `POINT_X` with `POINT_Y` count, and after that a column of well-known text.
std::vector<Axes> find_axes(const Names& columns);

/// Whether these are names for a longitude and a latitude.
bool are_lonlat(std::string_view x, std::string_view y);

/// Names for the columns of a table with no header, from its first row; none if it leaves doubt.
/// With `has_values`, numbers after the first two are expected.
Names guess_columns(const Names& row, bool has_values);

struct WktPoint {
  Point point;
  int srid = 0;
};

/// "POINT (3 4)", with any Z or M, "SRID=4326;POINT(3 4)", or sf's "c(3, 4)".
std::optional<WktPoint> read_wkt_point(std::string_view text);

}  // namespace nearway::io
