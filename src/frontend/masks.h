// Which cells of a raster open or close a domain, if the user gives no range of values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geometry/box.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// Of a mask, whose values are all 0 or 1, the ones count. Of any other raster, all cells with
/// data.
class CellChooser {
 public:
  explicit CellChooser(std::size_t cells) : kinds_(cells, kNoData) {}

  /// Takes each cell once. A value that is NaN is no data.
  void add(std::size_t cell, double value);

  /// 1 for each cell that counts, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> marks() const;

  /// A warning if the user probably meant other cells. `from(value)` says how to choose those from
  /// that value up.
  [[nodiscard]] std::optional<Warning> check(
      std::string place, const std::function<std::string(std::string)>& from) const;

 private:
  enum Kind : std::uint8_t { kNoData, kZero, kOther };

  std::vector<Kind> kinds_;
  bool is_mask_ = true;
  double least_ = kInfinity;
  double most_ = -kInfinity;
};

}  // namespace nearway::frontend
