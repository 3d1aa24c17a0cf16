// Where a table or a grid keeps its coordinates, and how people write them.
//
//   const std::vector<std::string> columns{"name", "deploy_lat", "deploy_long"};
//   nearway::find_coordinates(columns);  // one pair: x is 2, y is 1, and they are in degrees
//   nearway::read_coordinate("4°30'W", nearway::Coordinate::kLongitude);  // -4.5
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"
#include "nearway/warning.h"

namespace nearway {

/// Where a pair of coordinates is: its positions among some columns, or among a grid's dimensions.
struct Axes {
  std::size_t x = 0;
  std::size_t y = 0;  ///< The same as `x` for a column of well-known text.
  bool is_lonlat = false;
  /// The names end in the usual words: `x` or `deploy_long`, but not `x_m` or `lon_error`.
  bool is_usual = false;
};

/// The pairs of columns that could be coordinates, such as `deploy_long` with `deploy_lat`. Only if
/// there is none does a pair such as `POINT_X` with `POINT_Y` count, and after that a column of
/// well-known text. If there are several, and `is_filled(column)` is given, empty ones drop out
/// until one is left.
std::vector<Axes> find_coordinates(std::span<const std::string> columns,
                                   const std::function<bool(std::size_t)>& is_filled = {});

/// The pairs that could be the two ends of a trip, with the start first. Their names differ only in
/// the word for the axis, which may be run together with the rest: `olon` and `olat`, `x2` and
/// `y2`.
std::vector<Axes> find_ends(std::span<const std::string> columns);

/// Whether these are names for a longitude and a latitude.
bool are_lonlat(std::string_view x, std::string_view y);

/// The position of the column `id`, or else of `name`, in any letter case.
std::optional<std::size_t> find_id(std::span<const std::string> columns);

/// One of a grid's dimensions, with the CF attributes of its coordinates.
struct Dimension {
  std::string name;
  std::string units = {};
  std::string standard_name = {};
  std::string axis = {};
};

/// The dimensions that are x and y, by their attributes or else their names. None unless exactly
/// one pair could serve.
std::optional<Axes> find_grid_axes(std::span<const Dimension> dimensions);

enum class Coordinate : std::uint8_t { kPlanar, kLongitude, kLatitude };

/// Reads a number, or for an angle also the likes of 4.058W, N51 04.8 and -4:03:29.
std::optional<double> read_coordinate(std::string_view text, Coordinate kind);

struct WktPoint {
  Point point;
  int srid = 0;  ///< An EPSG code, or 0.
};

/// Reads "POINT (3 4)", with any Z or M, "SRID=4326;POINT(3 4)", or sf's "c(3, 4)".
std::optional<WktPoint> read_wkt_point(std::string_view text);

/// Whether a point is finite and, if it is in degrees, within 360° east or west and 90° north or
/// south. Any other should become NaN, which gives its row the status "invalid".
bool is_usable(Point point, bool lonlat);

/// Why `is_usable` refuses a point: "(46, 95) is not a longitude and a latitude, unless they are
/// swapped".
std::string why_unusable(Point point, const Spelling& spell);

/// The warning that `count` of a table's `rows` are not usable. The first is at `place`.
Warning unusable_rows(std::string place, std::string_view why, std::size_t count, std::size_t rows);

}  // namespace nearway
