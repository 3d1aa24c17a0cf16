#include "cli/sites.h"

#include <algorithm>

namespace nearway::cli {

Sites::Sites(const Run& run, io::PointFile& file) {
  place(run, file, kSites);
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!file.is_inside(row)) continue;
    rows.push_back(row);
    points.push_back(file.points[row]);
  }
}

void Sites::check(const Run& run, const io::PointFile& file) const {
  if (points.empty()) warn(no_sites(file.name));
  check_groups(run, {&file});
}

ShapeIndex index_shapes(const Run& run, io::PointFile& file) {
  std::vector<Shapes> sites(file.size());
  for (std::size_t row = 0; row < file.size(); ++row) {
    if (!is_finite(file.points[row])) continue;
    const auto own = file.shapes.find(row);
    sites[row] = own != file.shapes.end() ? own->second : Shapes{.lines = {{file.points[row]}}};
  }
  const Options& options = run.options();
  ShapeIndex index = io::about(file.name, [&] {
    return ShapeIndex(
        run.domain(), sites,
        {options.snap ? options.snap->in(run.crs()) : 0, !options.no_shortcut, options.threads});
  });

  std::vector<std::size_t> outside;
  file.placements.assign(file.size(), {});
  for (std::size_t row = 0; row < file.size(); ++row) {
    file.placements[row].is_inside = index.is_inside(static_cast<SiteId>(row));
    if (!file.is_inside(row) && io::has_coordinates(file.points[row])) outside.push_back(row);
  }
  if (!outside.empty())
    warn(shapes_outside(file.name, file.ids[outside[0]], outside.size(), file.size(),
                        io::spell_option));
  return index;
}

}  // namespace nearway::cli
