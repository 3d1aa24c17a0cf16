#include "frontend/suspect_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "geometry/point.h"
#include "parsing/text.h"

namespace nearway::frontend {
namespace {

/// Usual names of columns, and the cells there that mark a row as bad, as `is_one_of` takes them.
struct FlagRule {
  std::string_view columns;
  std::string_view marks;
  double highest = 1;  ///< A column with a higher number is a quantity, whatever its name.
};

constexpr std::array<FlagRule, 4> kFlagRules{{
    // Movebank, GLATOS, aniMotum.
    {" visible passedfilter keep valid isvalid ", " false f no n 0 "},
    // Movebank, GBIF.
    {" outlier isoutlier manuallymarkedoutlier algorithmmarkedoutlier importmarkedoutlier"
     " hasgeospatialissue hasgeospatialissues ",
     " true t yes y 1 "},
    // Argos's class for a position that failed its tests.
    {" lc argoslc locationclass locclass locationquality locquality quality ", " z ", 9},
    // "Probably bad" and "bad", on the scale of Argo, IMOS and SeaDataNet.
    {" positionqc posqc positionqualitycontrol detectionqc ", " 3 4 ", 9},
}};

constexpr std::string_view kLayerNames =
    " time date datetime year decade period month season depth level lev scenario ssp rcp model"
    " member ";

}  // namespace

std::optional<FlagCount> FlagCount::of_column(std::string_view name) {
  for (const auto& [columns, marks, highest] : kFlagRules) {
    if (is_one_of(columns, name)) return FlagCount(name, marks, highest);
  }
  return std::nullopt;
}

void FlagCount::add(std::string_view cell, std::size_t rows) {
  rows_ += rows;
  if (cell == last_sound_) return;
  const std::optional<double> number = parse_number(cell);
  is_quantity_ |= number > highest_;
  const std::string word = number ? fmt::to_string(*number) : lower_case(trimmed(cell));
  if (marks_.find(' ' + word + ' ') == std::string_view::npos) {
    last_sound_ = cell;
    return;
  }
  if (marked_ == 0) first_mark_ = cell;
  marked_ += rows;
}

void FlagCount::add(const FlagCount& later) {
  if (marked_ == 0) first_mark_ = later.first_mark_;
  is_quantity_ |= later.is_quantity_;
  marked_ += later.marked_;
  rows_ += later.rows_;
}

std::optional<Warning> FlagCount::warning(std::string place, const Spelling& spell) const {
  if (marked_ == 0 || is_quantity_) return std::nullopt;
  return Warning{Warning::Code::kSuspectRows, std::move(place),
                 fmt::format("{} marks {} of {} as bad, but all count. To leave {} out, use {}.",
                             in_quotes(column_), with_commas(marked_), counted(rows_, "row"),
                             marked_ == 1 ? "it" : "them",
                             spell("where", fmt::format("{}!={}", column_, first_mark_)))};
}

void ZeroWatch::add(Point point) {
  constexpr double kNear = 2;  // degrees
  if (point.x == 0 && point.y == 0) {
    ++zeros_;
    return;
  }
  ++others_;
  on_axes_ += point.x == 0 || point.y == 0 ? 1 : 0;
  has_neighbour_ |= std::max(std::abs(point.x), std::abs(point.y)) <= kNear;
}

void ZeroWatch::add(const ZeroWatch& other) {
  zeros_ += other.zeros_;
  others_ += other.others_;
  on_axes_ += other.on_axes_;
  has_neighbour_ |= other.has_neighbour_;
}

std::optional<Warning> ZeroWatch::warning(std::string place) const {
  if (zeros_ == 0 || has_neighbour_ || on_axes_ * on_axes_ >= others_) return std::nullopt;
  return Warning{Warning::Code::kSuspectRows, std::move(place),
                 fmt::format("{} at (0, 0), far from all the others. That looks like a mark for no "
                             "position, but counts as a place. If it is a mark, leave such rows "
                             "out.",
                             counted(zeros_, "point is", "points are"))};
}

std::optional<Repeats> find_repeats(std::span<const Point> points) {
  std::vector<std::tuple<double, double, std::size_t>> sorted;
  sorted.reserve(points.size());
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (is_finite(points[row])) sorted.emplace_back(points[row].y, points[row].x, row);
  }
  std::ranges::sort(sorted);
  Repeats repeats{.later = points.size()};
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const std::size_t earlier = std::get<2>(sorted[i - 1]);
    const std::size_t later = std::get<2>(sorted[i]);
    if (points[earlier] != points[later]) continue;
    ++repeats.count;
    if (later < repeats.later) std::tie(repeats.earlier, repeats.later) = std::pair(earlier, later);
  }
  return repeats.count == 0 ? std::nullopt : std::optional(repeats);
}

Warning repeated_places(std::string place, const Repeats& repeats, std::size_t rows,
                        std::span<const std::string> differing, std::span<const std::string> cells,
                        const Spelling& spell) {
  std::string text = fmt::format(
      "places repeat: {} of {} {} where an earlier one does, and all count.",
      with_commas(repeats.count), counted(rows, "row"), repeats.count == 1 ? "lies" : "lie");
  if (!differing.empty()) {
    const auto usual = std::ranges::find_if(
        differing, [](const std::string& name) { return is_one_of(kLayerNames, name); });
    const std::size_t i = usual == differing.end() ? 0 : usual - differing.begin();
    text += fmt::format(" {} tells them apart. To choose by that, use the likes of {}.",
                        in_quotes(differing[i]),
                        spell("where", fmt::format("{}={}", differing[i], cells[i])));
  }
  return {Warning::Code::kSuspectRows, std::move(place), text};
}

}  // namespace nearway::frontend
