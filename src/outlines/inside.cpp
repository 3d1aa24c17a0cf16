#include "nearway/inside.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "parsing/text.h"

namespace nearway {
namespace {

/// Enough for the classes of a map of land cover.
constexpr std::size_t kFewValues = 24;

std::string range_text(ValueRange range) {
  const auto end = [](double value) { return std::isinf(value) ? "" : fmt::to_string(value); };
  return range.min == range.max ? fmt::to_string(range.min)
                                : end(range.min) + ".." + end(range.max);
}

void check_order(ValueRange range) {
  if (range.min <= range.max) return;
  throw Error(
      fmt::format("the range {} is empty. Give the lower end first", in_quotes(range_text(range))));
}

}  // namespace

ValueRange read_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  const std::string_view low = trimmed(text.substr(0, dots));
  const std::string_view high =
      dots == std::string_view::npos ? low : trimmed(text.substr(dots + 2));
  const std::optional<double> min = low.empty() ? ValueRange().min : parse_number(low);
  const std::optional<double> max = high.empty() ? ValueRange().max : parse_number(high);
  // "0...5" could end at 5 or at 0.5.
  if (!min || !max || (low.empty() && high.empty()) || dots != text.rfind("..")) {
    throw Error(in_quotes(text) + " is not a range. Give one such as ..-50, 20.., -200..0 or 1");
  }
  check_order({*min, *max});
  return {*min, *max};
}

Inside::Inside(std::optional<ValueRange> range) : range_(range) {
  if (range) check_order(*range);
}

std::vector<std::uint8_t> Inside::mark(std::span<const double> values) {
  const auto [min, max] = range_.value_or(ValueRange());
  std::vector<std::uint8_t> marks(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i];
    if (std::isnan(value)) continue;
    marks[i] = min <= value && value <= max ? 1 : 0;
    marked_ += marks[i];
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
    if (distinct_.size() > kFewValues) continue;
    const auto place = std::ranges::lower_bound(distinct_, value);
    if (place == distinct_.end() || *place != value) distinct_.insert(place, value);
  }
  cells_ += values.size();
  return marks;
}

std::optional<Warning> Inside::check(std::string place, const Spelling& spell) const {
  if (range_ && marked_ == 0) {
    throw Error(fmt::format(
        "no cell has a value in the range {}. {}", in_quotes(range_text(*range_)),
        distinct_.empty() ? "None has data"
                          : fmt::format("The values run from {} to {}", least_, most_)));
  }
  // In a tiny grid, any variable has few values.
  const bool are_few = distinct_.size() <= std::clamp<std::size_t>(cells_ / 3, 2, kFewValues);
  if (range_ || marked_ < cells_ || distinct_.size() < 2 || !are_few) return std::nullopt;
  return Warning{Warning::Code::kWholeGrid, std::move(place),
                 fmt::format("it has only the values {}, and none stands for no data, so every "
                             "cell counts. Choose some, as with {}.",
                             fmt::join(distinct_, ", "), spell("inside", fmt::to_string(most_)))};
}

}  // namespace nearway
