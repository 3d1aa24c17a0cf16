#include "frontend/masks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace nearway::frontend {

void CellChooser::add(std::size_t cell, double value) {
  if (std::isnan(value)) return;
  kinds_.at(cell) = value == 0 ? kZero : kOther;
  is_mask_ = is_mask_ && (value == 0 || value == 1);
  least_ = std::min(least_, value);
  most_ = std::max(most_, value);
}

std::vector<std::uint8_t> CellChooser::marks() const {
  std::vector<std::uint8_t> marks(kinds_.size());
  std::ranges::transform(kinds_, marks.begin(), [&](Kind kind) {
    return kind == kOther || (kind == kZero && !is_mask_) ? 1 : 0;
  });
  return marks;
}

std::optional<Warning> CellChooser::check(
    std::string place, const std::function<std::string(std::string)>& from) const {
  const auto gaps = std::ranges::count(kinds_, kNoData);
  const auto warning = [&](std::string message) {
    return Warning{Warning::Code::kWholeGrid, std::move(place), std::move(message)};
  };
  if (is_mask_) {
    if (gaps == 0 || most_ != 0) return std::nullopt;
    return warning(fmt::format(
        "each cell with data is 0, so none counts. If they all should, give {}.", from("0")));
  }
  // A map of ice has many zeros, and a field such as depth has no gap.
  const bool has_zeros = 20 * std::ranges::count(kinds_, kZero) >= std::ssize(kinds_) - gaps;
  if (!has_zeros && !(gaps == 0 && least_ < most_)) return std::nullopt;
  return warning(
      fmt::format("every cell with data counts, whatever its value, from {:g} to {:g}. Choose "
                  "some, as with {}.",
                  least_, most_, from(fmt::format("{:g}", (least_ + most_) / 2))));
}

}  // namespace nearway::frontend
