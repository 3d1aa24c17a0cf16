#include "cli/chosen_cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "geometry/box.h"
#include "io/gis/members.h"
#include "io/gis/raster.h"
#include "io/text/text.h"

namespace nearway::cli {
namespace {

/// What the values of the cells with data show of the user's meaning.
struct CellValues {
  std::size_t count = 0;
  std::size_t zeros = 0;
  double least = kInfinity;
  double most = -kInfinity;

  void add(double value) {
    ++count;
    zeros += value == 0 ? 1 : 0;
    least = std::min(least, value);
    most = std::max(most, value);
  }

  /// A mask of 0 and 1, or a map of ice, has many zeros. A field, such as depth, has no gap.
  [[nodiscard]] bool call_for_range(const Grid& grid) const {
    return 20 * zeros >= count || (count == grid.size() && least < most);
  }

  [[nodiscard]] std::string advice(std::string_view option, const std::string& path) const {
    if (least == most) {
      return fmt::format(
          "every cell with data counts, though each is 0. If that is meant, give {} "
          "{}=0.",
          option, path);
    }
    return fmt::format(
        "every cell with data counts, whatever its value, from {:g} to {:g}. Choose some, as with "
        "\"{} {}={:g}..\".",
        least, most, option, path, (least + most) / 2);
  }
};

}  // namespace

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

  std::vector<std::uint8_t> mask(raster.grid().size());
  Inside inside(range);
  CellValues values;
  raster.scan([&](std::span<const io::CellId> cells, std::span<const std::vector<double>> bands) {
    const std::vector<std::uint8_t> marks = inside.mark(bands[0]);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      mask[cells[i]] = range ? marks[i] : 1;
      values.add(bands[0][i]);
    }
  });
  if (values.count == 0) throw Error(path + ": no cell has data.");
  io::DomainFile file = io::about(path, [&] {
    // Only its error serves here, which is for a range that holds no cell.
    (void)inside.check(path, io::spell_option);
    return io::domain_of_cells(raster.grid(), raster.crs(), std::move(mask));
  });
  file.warnings = raster.warnings();
  if (!range && values.call_for_range(raster.grid()))
    file.warnings.push_back({Warning::Code::kWholeGrid, path, values.advice(option, path)});
  return file;
}

}  // namespace nearway::cli
