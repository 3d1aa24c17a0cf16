// Writes a table of results, some rows at a time, in the format that a file's extension names.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/column.h"
#include "io/gis/crs.h"
#include "io/text/output.h"
#include "nearway/geometry.h"

namespace nearway::io {

/// A missing value, or one of its column's type. Numbers are finite.
using Cell = std::variant<std::monostate, std::string_view, double, std::int64_t>;

/// CSV leaves points out, and gives the others a last column of well-known text.
enum class Shape : std::uint8_t { kPoint, kLine, kArea };

struct Layout {
  std::vector<Column> columns;
  Shape shape = Shape::kPoint;
  Crs crs = {};
};

/// Rows on their way to a table, in the form that its writer wants. Texts in their cells must last
/// until they are written.
struct Rows {
  std::string text;
  std::vector<Cell> cells;
  std::vector<std::vector<Point>> shapes;
  std::vector<std::span<const Polygon>> areas;

  void clear() {
    text.clear();
    cells.clear();
    shapes.clear();
    areas.clear();
  }
};

class TableWriter {
 public:
  virtual ~TableWriter() = default;

  /// Prepares a row, on any thread. `shape` is its point or line, or empty if it has none.
  virtual void add(Rows& rows, std::span<const Cell> cells, std::span<const Point> shape) const = 0;

  /// As `add`, for a table of areas. There must be some polygons, and they must last until written.
  virtual void add_area(Rows& rows, std::span<const Cell> cells,
                        std::span<const Polygon> area) const = 0;

  virtual void write(const Rows& rows) = 0;

  /// Ends the table. The output is then ready to commit.
  virtual void finish() = 0;
};

/// Whether the extension is .csv, .geojson, .gpkg or .fgb.
bool is_table_format(const std::string& path);

/// Whether shapes go out just as they were found, and not as `frontend/simple_features.h` makes
/// them. Only GeoJSON's do.
bool takes_plain_shapes(const std::string& path);

/// Standard output gets CSV. The output must outlive the writer.
std::unique_ptr<TableWriter> open_writer(Output& output, Layout layout);

}  // namespace nearway::io
