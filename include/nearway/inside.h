// Which cells of a grid make the domain, by their values.
//
//   nearway::Inside shelf(nearway::read_range("-200..0"));
//   const std::vector<std::uint8_t> mask = shelf.mark(depths);
//   if (const auto warning = shelf.check("depths.tif", spell)) show(*warning);
//   const nearway::Domain sea(grid.outline(mask), {.lonlat = true});
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/error.h"
#include "nearway/warning.h"

namespace nearway {

/// A range of values, which includes its ends.
struct ValueRange {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
};

/// Reads "1", "-200..0", "..-50" or "20..". Throws Error for any other text.
ValueRange read_range(std::string_view text);

class Inside {
 public:
  /// With no range, each cell that has data is inside. Throws Error for a range that is empty.
  explicit Inside(std::optional<ValueRange> range);

  /// Takes the next cells' values, and gives 1 for each cell that is inside and 0 for the others.
  /// The values are as `Packing::unpack` gives them.
  std::vector<std::uint8_t> mark(std::span<const double> values);

  /// Call this after the last cell. Throws Error if no cell was in the range. With no range, it
  /// warns if the cells have only a few values and all have data, as those of a mask of 0 and 1 do.
  [[nodiscard]] std::optional<Warning> check(std::string place, const Spelling& spell) const;

 private:
  std::optional<ValueRange> range_;
  std::size_t cells_ = 0;
  std::size_t marked_ = 0;
  double least_ = std::numeric_limits<double>::infinity();
  double most_ = -std::numeric_limits<double>::infinity();
  std::vector<double> distinct_;  ///< The values seen, in order, until they are more than a few.
};

}  // namespace nearway
