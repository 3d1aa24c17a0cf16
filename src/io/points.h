// Finds the ids and coordinates in a table, and brings the points into the domain's CRS.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/suspect_rows.h"
#include "geometry/point.h"
#include "io/chosen_rows.h"
#include "io/gis/crs.h"
#include "io/row_sink.h"
#include "io/text/text.h"
#include "nearway/coordinates.h"
#include "nearway/domain.h"

namespace nearway::io {

struct PointOptions {
  /// The chosen columns serve in any table that has them. Other tables go by the usual names.
  std::string id_column = {};
  std::string x_column = {};
  std::string y_column = {};

  /// The CRS of points that do not state their own. If it is not known, they are in the domain's.
  Crs points_crs = {};
  Crs domain_crs = {};
  /// The domain has no CRS, but points in longitude and latitude may stay so.
  bool domain_may_be_lonlat = false;
  /// Columns whose text is carried along, from any table that has them.
  Names keep = {};
  Warn warn = {};
  /// Rows may be lines and polygons too.
  bool takes_shapes = false;
  /// Each row has two points.
  bool has_two_ends = false;
  /// As `Schema::encoding`.
  std::string encoding = {};
  /// Which rows count, in any table that has the column.
  std::vector<Condition> where = {};
};

/// False for the point of a row that has no usable coordinates. One that is too far away to have
/// a place in the domain's CRS has them, but is infinite.
inline bool has_coordinates(Point point) { return !std::isnan(point.x); }

/// One row of `Points`.
struct Record {
  std::string_view id;
  Point point;
  Placement placement = {};
  /// The kept cells, each ending in '\0'.
  std::string_view kept = {};
};

/// Points in the domain's CRS, a row each.
struct Points {
  Strings ids;
  std::vector<Point> points;
  std::vector<Placement> placements;  ///< Empty until the points have been placed in the domain.
  Strings kept;                       ///< Empty if no column is kept.
  /// By row, for those that are not points. Such a row's point is one of its vertices.
  std::map<std::size_t, Shapes> shapes;
  /// Each row's `Table::row_number`. Empty if the table gives none.
  std::vector<std::size_t> numbers;

  /// A row's number in its file, from 1.
  [[nodiscard]] std::size_t number(std::size_t row) const {
    return numbers.empty() ? row + 1 : numbers[row];
  }
  /// Keeps only the rows whose numbers some row of `other` has. They must not be placed yet.
  void keep_numbers_of(const Points& other);
  /// Makes each row's number its id.
  void name_by_number();

  [[nodiscard]] std::size_t size() const { return points.size(); }
  [[nodiscard]] bool is_inside(std::size_t row) const { return placements[row].is_inside; }
  [[nodiscard]] Record operator[](std::size_t row) const {
    return {ids[row], points[row], placements[row],
            kept.size() == 0 ? std::string_view() : kept[row]};
  }
};

/// A column that `PointOptions::keep` names, and that a table has.
struct KeptColumn {
  std::string name;
  bool is_numeric =
      true;  ///< Judged by the rows so far. If false, the column is text whatever is stated.
  bool is_whole = true;
  bool has_value = false;
  bool has_na = false;
  std::optional<Column::Type> stated = {};

  void learn(std::string_view cell);
  /// A type that loses nothing of the cells so far.
  [[nodiscard]] Column::Type type() const;

  bool operator==(const KeptColumn&) const = default;
};

/// How a table's points were read.
struct PointSource {
  std::string x_column = {};  ///< Empty if the rows have geometry.
  std::string y_column = {};
  Crs crs = {};
  bool is_stated = false;          ///< Whether the file itself names that CRS.
  std::vector<Point> sample = {};  ///< The first usable points, as written.
  std::vector<KeptColumn> kept = {};
};

/// The part of reading a row that every table of points shares. The table must outlive it.
class PointReader {
 public:
  /// Throws Error if the table has no coordinates, or more than one pair that is filled. To learn
  /// which are, it may read the file at `path` through once. Any `axes` settle that.
  PointReader(Table& table, const std::string& path, const PointOptions& options,
              std::optional<Axes> axes = {});

  [[nodiscard]] const PointSource& source() const { return source_; }

  /// The columns that are neither the id nor a coordinate.
  [[nodiscard]] std::vector<std::size_t> other_columns() const;

  /// Appends the table's current row. Returns whether its coordinates are usable.
  bool read_row(Points& out);

  /// Why the coordinates were not usable: `"lon" is "NaN", which is not a finite number`.
  [[nodiscard]] std::string fault();

  /// A warning if a (0, 0) among the rows so far seems to stand for no position.
  [[nodiscard]] std::optional<Warning> check_zeros() const {
    return zeros_.warning(table_->name());
  }

  /// `follower`, `knows_all_of` and `append` work as in `RowSink`. Geometry is left to one thread.
  [[nodiscard]] std::optional<PointReader> follower(Table& part) const;
  [[nodiscard]] bool knows_all_of(const PointReader& follower) const;
  void append(Points& out, const PointReader& follower, const Points& more);

 private:
  void choose_columns(const std::string& path, const PointOptions& options);
  void use_crs(const Crs& crs);
  [[nodiscard]] std::optional<double> coordinate(std::size_t column,
                                                 std::string_view letters) const;
  [[nodiscard]] std::optional<Point> coordinates();
  [[nodiscard]] std::optional<Shapes> shapes();
  /// Returns a vertex as it was written, if there is any.
  std::optional<Point> add_shapes(Points& out, Shapes shapes) const;
  void read_kept(Points& out);
  void number_row(Points& out);

  Table* table_;
  std::optional<std::size_t> id_;
  std::optional<Axes> axes_;  // none if the rows have geometry
  Crs domain_crs_;
  bool domain_may_be_lonlat_;
  bool takes_shapes_;
  bool lonlat_ = false;
  int srid_ = 0;
  Transform transform_;
  PointSource source_;
  std::vector<std::size_t> kept_;
  frontend::ZeroWatch zeros_;
  std::size_t rows_ = 0;
  /// A follower does not know how many rows come before its own.
  bool numbers_rows_ = true;
};

struct PointFile : Points {
  std::string name;
  Names columns;
  PointSource source = {};
  std::size_t rows_in_file = 0;  ///< Those that were left out count too.
};

/// Every row of a file. Warns of rows without usable coordinates; throws Error if none has any.
PointFile read_points(const std::string& path, const PointOptions& options);

/// As `read_points`, from a table of `open_point_table`, for a caller that reads more of each row
/// into `extras`.
PointFile read_rows(Table& table, const PointReader& reader, const Warn& warn,
                    RowSink* extras = nullptr);

/// The two points of each row. Their columns may be chosen, by two names or one of well-known text.
std::pair<PointFile, PointFile> read_pairs(const std::string& path, PointOptions options,
                                           const std::array<Names, 2>& chosen);

/// Throws Error if a column that `options` names is not among those of the `files` that were read.
void check_chosen_columns(const PointOptions& options, const Names& columns,
                          const std::string& files);
void check_chosen_columns(const PointOptions& options, const PointFile& first,
                          const PointFile& second);

}  // namespace nearway::io
