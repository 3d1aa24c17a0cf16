// Rows of a table that probably should not count. Each check only warns, and advises the option
// "where" with a value such as "visible!=false" or "year=2090".
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// Counts the rows that one column marks as bad, as Movebank's `visible` and Argos's class Z do.
class FlagCount {
 public:
  /// None unless this is a usual name for such a column.
  static std::optional<FlagCount> of_column(std::string_view name);

  /// Counts so many rows that have this cell. A logical value may be in any letter case.
  void add(std::string_view cell, std::size_t rows = 1);

  /// Adds the count of a later part of the same column.
  void add(const FlagCount& later);

  /// None unless some row is marked. Of a table's columns, only the first with a warning need show.
  [[nodiscard]] std::optional<Warning> warning(std::string place, const Spelling& spell) const;

 private:
  FlagCount(std::string_view column, std::string_view marks, double highest)
      : column_(column), marks_(marks), highest_(highest) {}

  std::string column_;
  std::string_view marks_;
  double highest_;
  bool is_quantity_ = false;  ///< Whether some number is above the highest flag.
  std::string last_sound_;  ///< The last cell that was no mark, which most of the next will equal.
  std::string first_mark_;
  std::size_t marked_ = 0;
  std::size_t rows_ = 0;
};

/// Watches longitudes and latitudes for a (0, 0) that stands for no position. It is taken as a true
/// place if it is the only one, if another is near, or if as many lie on the axes as a grid's do.
class ZeroWatch {
 public:
  /// Takes a usable point, as it was written.
  void add(Point point);
  void add(const ZeroWatch& other);

  [[nodiscard]] std::optional<Warning> warning(std::string place) const;

 private:
  std::size_t zeros_ = 0;
  std::size_t others_ = 0;
  std::size_t on_axes_ = 0;
  bool has_neighbour_ = false;
};

/// The rows of a climate table whose place an earlier row has too.
struct Repeats {
  std::size_t count = 0;
  std::size_t earlier = 0;  ///< `earlier` and `later` are the first two rows of one place.
  std::size_t later = 0;
};

/// None if no finite point repeats.
std::optional<Repeats> find_repeats(std::span<const Point> points);

/// The warning for a table of so many `rows`. `differing` has those of its columns, other than the
/// variables that count, in which the two rows differ, and `cells` the later row's text in each.
Warning repeated_places(std::string place, const Repeats& repeats, std::size_t rows,
                        std::span<const std::string> differing, std::span<const std::string> cells,
                        const Spelling& spell);

}  // namespace nearway::frontend
