#include "nearway/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analogs/decimals.h"
#include "geometry/lonlat.h"
#include "parsing/decimals.h"
#include "parsing/text.h"

namespace nearway {
namespace {

bool is_missing(Point point) { return std::isnan(point.x) || std::isnan(point.y); }

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"ok", "outside", "no_match", "invalid",
                                                   "unreachable"};
  return kNames.at(static_cast<std::size_t>(status));
}

Status status_of_pair(Point from, Point to, double distance) {
  if (is_missing(from) || is_missing(to)) return Status::kInvalid;
  if (std::isnan(distance)) return Status::kOutside;
  return std::isinf(distance) ? Status::kUnreachable : Status::kOk;
}

Status status_of_query(Point query, bool is_inside, std::size_t sites_found) {
  if (sites_found > 0) return Status::kOk;
  if (is_missing(query)) return Status::kInvalid;
  return is_inside ? Status::kNoMatch : Status::kOutside;
}

Compass::Compass(std::string_view first, std::string_view second) {
  const Names directions{"north", "east", "south", "west"};
  const std::optional<std::size_t> x = position_of(directions, first);
  const std::optional<std::size_t> y = position_of(directions, second);
  // GIS programs swap a northing and an easting, and leave every other pair in its order.
  if (!x || !y || (*x + *y) % 2 == 0 || (*x == 0 && *y == 1)) return;
  y_bearing_ = 90 * static_cast<double>(*y);
  sense_ = *x == (*y + 1) % 4 ? 1 : -1;
}

double Compass::bearing(double from_y, Point place) const {
  const double turn = pole_ ? -great_circle_course(place, *pole_).bearing / kDegree : y_bearing_;
  if (turn == 0 && sense_ == 1) return from_y;
  return std::fmod(turn + sense_ * from_y + 720, 360);
}

AnalogColumns::AnalogColumns(const std::vector<std::string>& variable_names,
                             std::vector<Variable> variables, const AnalogOptions& options,
                             std::optional<double> years, const Compass& compass)
    : names_{"source",   "analog",   "x",        "y",
             "analog_x", "analog_y", "distance", "straight_distance",
             "bearing",  "velocity"},
      variables_(std::move(variables)),
      backward_(options.backward),
      euclidean_(options.euclidean),
      years_(years.value_or(NAN)),
      compass_(compass) {
  if (variable_names.size() != variables_.size()) {
    throw Error(fmt::format("there are {} names for {} variables", variable_names.size(),
                            variables_.size()));
  }
  if (years && !(*years > 0)) throw Error(fmt::format("years must be above 0, not {}", *years));
  for (const std::string& name : variable_names) names_.push_back(name + "_change");
  names_.emplace_back("status");
  if (euclidean_) names_.emplace_back("climate_distance");
}

void AnalogColumns::fill(std::span<double> row, std::size_t source, const Analog& analog,
                         Point from, const std::function<Point(std::size_t)>& target) const {
  std::ranges::fill(row, NAN);
  row[kSource] = static_cast<double>(source);
  if (std::isfinite(from.x)) row[kX] = from.x;
  if (std::isfinite(from.y)) row[kY] = from.y;
  row[status_column()] = static_cast<double>(analog.status);
  if (analog.status != Analog::Status::kOk) return;

  const auto place = static_cast<std::size_t>(analog.place);
  const Point to = target(place);
  row[kAnalog] = static_cast<double>(place);
  row[kAnalogX] = to.x;
  row[kAnalogY] = to.y;
  row[kDistance] = analog.distance;
  row[kStraightDistance] = analog.straight_distance;
  row[kBearing] = compass_.bearing(analog.bearing, from);
  row[kVelocity] = analog.distance / years_;
  const auto [past, present] = backward_ ? std::pair(place, source) : std::pair(source, place);
  double square = 0;
  for (std::size_t column = kChanges; const Variable& variable : variables_) {
    const double change = row[column++] =
        decimal_sum(variable.present[present], -variable.past[past]);
    const double tolerance = tolerance_at(past, variable);
    if (tolerance > 0) square += change * change / (tolerance * tolerance);
  }
  if (euclidean_) row.back() = std::min(1.0, std::sqrt(square));
}

}  // namespace nearway
