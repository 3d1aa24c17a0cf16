// The sites of a file that lie in the domain, for the commands whose sites never change.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "cli/placement.h"
#include "nearway/index.h"
#include "nearway/shape_index.h"

namespace nearway::cli {

struct Sites {
  Sites(const Run& run, io::PointFile& file);

  [[nodiscard]] std::size_t row(SiteId site) const { return rows[static_cast<std::size_t>(site)]; }

  /// The sites' own numbers, from those of all the rows.
  [[nodiscard]] std::vector<double> gather(std::span<const double> by_row) const;

  /// For a command with no queries: warns if there are no sites, or if they lie in several groups.
  void check(const Run& run, const io::PointFile& file) const;
  /// As `check`, for values that are spread. Sites may lie in any part then, unless a snap took
  /// them there.
  void check_spread(const Run& run, const io::PointFile& file) const;

  std::vector<std::size_t> rows;
  std::vector<Point> points;
};

/// The rows of SITES, each with the number in one column. A row with no number has no point.
struct ValuedFile : io::PointFile {
  /// Warns of rows with no number, and of a number that looks like a mark for none. Throws Error if
  /// the column is missing, or has no number at all.
  ValuedFile(const Run& run, const std::string& column);

  std::vector<double> values;
};

/// For a file with some lines or polygons. Each row is a site, by its position.
ShapeIndex index_shapes(const Run& run, io::PointFile& file);

}  // namespace nearway::cli
