#include "cli/chosen_cells.h"

#include <fmt/format.h>

#include <filesystem>
#include <utility>

#include "frontend/masks.h"
#include "io/gis/members.h"
#include "io/gis/raster.h"
#include "io/text/text.h"

namespace nearway::cli {

std::string without_range(const std::string& argument) {
  std::error_code ignored;
  const std::string before = argument.substr(0, argument.rfind('='));
  const bool has_range = before != argument && !std::filesystem::exists(argument, ignored) &&
                         (io::is_raster_file(before) || io::has_raster_extension(before));
  return has_range ? before : argument;
}

io::DomainFile read_chosen_cells(std::string_view option, const std::string& argument,
                                 const Options& options) {
  const std::string path = without_range(argument);
  std::optional<ValueRange> range;
  if (path != argument)
    range = io::about(path, [&] { return read_range(argument.substr(path.size() + 1)); });
  const io::Raster raster(path, {}, {.shared_steps = options.steps, .is_mask = true});
  raster.require_steps();
  if (raster.is_in_pixels() && options.points.domain_crs.known())
    throw Error(path + ": nothing says where it lies. Give it a world file, or make it a GeoTIFF.");
  if (const Names& bands = raster.bands(); range && bands.size() > 1) {
    throw Error(
        fmt::format("{0}: the range could be for the bands {1}. Choose one, as in "
                    "\"{0}:{2}{3}\".",
                    path, listed(bands), bands[0], argument.substr(path.size())));
  }

  frontend::CellChooser chooser(raster.grid().size());
  Inside inside(range);
  bool has_data = false;
  raster.scan([&](std::span<const io::CellId> cells, std::span<const std::vector<double>> bands) {
    // A range makes a mask of the raster.
    const std::vector<std::uint8_t> marks = inside.mark(bands[0]);
    for (std::size_t i = 0; i < cells.size(); ++i)
      chooser.add(cells[i], range ? marks[i] : bands[0][i]);
    has_data = has_data || !cells.empty();
  });
  if (!has_data) throw Error(path + ": no cell has data.");
  io::DomainFile file = io::about(path, [&] {
    // Only its error serves here, which is for a range that holds no cell.
    std::ignore = inside.check(path, io::spell_option);
    return io::domain_of_cells(raster.grid(), raster.crs(), chooser.marks());
  });
  file.warnings = raster.warnings();
  const auto from = [&](const std::string& least) {
    return fmt::format("\"{} {}={}..\"", option, path, least);
  };
  if (const auto warning = chooser.check(path, from)) file.warnings.push_back(*warning);
  return file;
}

}  // namespace nearway::cli
