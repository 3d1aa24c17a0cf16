// The sites of a file that lie in the domain, for the commands whose sites never change.
#pragma once

#include <cstddef>
#include <vector>

#include "cli/placement.h"
#include "nearway/index.h"

namespace nearway::cli {

struct Sites {
  Sites(const Run& run, io::PointFile& file) {
    place(run, file, kSites);
    for (std::size_t row = 0; row < file.size(); ++row) {
      if (!file.is_inside(row)) continue;
      rows.push_back(row);
      points.push_back(file.points[row]);
    }
  }

  [[nodiscard]] std::size_t row(SiteId site) const { return rows[static_cast<std::size_t>(site)]; }

  std::vector<std::size_t> rows;
  std::vector<Point> points;
};

}  // namespace nearway::cli
