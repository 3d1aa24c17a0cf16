// The sites of a file that lie in the domain, for the commands whose sites never change.
#pragma once

#include <cstddef>
#include <vector>

#include "cli/placement.h"
#include "nearway/index.h"
#include "nearway/shape_index.h"

namespace nearway::cli {

struct Sites {
  Sites(const Run& run, io::PointFile& file);

  [[nodiscard]] std::size_t row(SiteId site) const { return rows[static_cast<std::size_t>(site)]; }

  /// For a command with no queries: warns if there are no sites, or if they lie in several groups.
  void check(const Run& run, const io::PointFile& file) const;

  std::vector<std::size_t> rows;
  std::vector<Point> points;
};

/// For a file with some lines or polygons. Each row is a site, by its position.
ShapeIndex index_shapes(const Run& run, io::PointFile& file);

}  // namespace nearway::cli
