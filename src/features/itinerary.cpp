#include "features/itinerary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "api/ellipsoid.h"
#include "parsing/decimals.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// The fixes that have a track and a time, in order.
std::vector<std::size_t> by_track_and_time(std::span<const Fix> fixes) {
  std::unordered_map<std::int64_t, std::vector<std::pair<double, std::size_t>>> tracks;
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    if (fixes[i].track >= 0 && std::isfinite(fixes[i].time))
      tracks[fixes[i].track].emplace_back(fixes[i].time, i);
  }
  std::vector<std::int64_t> numbers;
  for (const auto& [number, own] : tracks) numbers.push_back(number);
  std::ranges::sort(numbers);
  std::vector<std::size_t> order;
  order.reserve(fixes.size());
  for (const std::int64_t number : numbers) {
    std::ranges::sort(tracks[number]);
    for (const auto& [time, i] : tracks[number]) order.push_back(i);
  }
  return order;
}

}  // namespace

double distance_between(const Domain& domain, const Stop& from, const Stop& to) {
  return domain.is_on_ellipsoid() ? length_on_ellipsoid(domain, from.fix.point, to.fix.point)
                                  : domain.impl().distance(from.at, to.at);
}

Itinerary::Itinerary(const Domain& domain, std::span<const Fix> fixes, const PlaceOf& place_of)
    : domain_(domain), place_of_(place_of) {
  const std::vector<std::size_t> order = by_track_and_time(fixes);
  stops_.resize(order.size());
  parallel_for_chunks(order.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
    stop_point(end - begin);
    std::vector<Point> points;
    for (std::size_t i = begin; i < end; ++i) points.push_back(fixes[order[i]].point);
    const auto located = domain.impl().locate_each(points);
    for (std::size_t i = begin; i < end; ++i)
      stops_[i] = {fixes[order[i]], order[i], located[i - begin]};
  });
  std::erase_if(stops_, [](const Stop& stop) { return !stop.at; });
  arrivals_.reserve(stops_.size());
  for (std::size_t i = 1; i < stops_.size(); ++i) {
    if (stops_[i - 1].fix.track == stops_[i].fix.track) arrivals_.push_back(i);
  }

  std::vector<std::size_t> untimed;
  std::vector<std::size_t> untracked;
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    if ((fixes[i].track < 0 || !std::isfinite(fixes[i].time)) && domain.contains(fixes[i].point))
      (fixes[i].track < 0 ? untracked : untimed).push_back(i);
  }
  const auto step_over = [&](std::span<const std::size_t> positions, std::string_view lack) {
    report(warnings_, positions, Warning::Code::kUnusable,
           fmt::format("this fix has no {}. The legs step over {} of {} for that.", lack,
                       with_commas(positions.size()), counted(fixes.size(), "fix", "fixes")));
  };
  step_over(untracked, "track");
  step_over(untimed, "usable time");
}

Leg Itinerary::leg_to(std::size_t stop, double distance) const {
  const Fix& from = stops_[stop - 1].fix;
  const Fix& to = stops_[stop].fix;
  Leg leg{stops_[stop - 1].position, stops_[stop].position};
  leg.status = status_of_pair(from.point, to.point, distance);
  leg.distance = leg.status == Status::kOk ? distance : NAN;
  leg.straight_distance = std::min(domain_.straight_distance(from.point, to.point), distance);
  leg.duration = decimal_sum(to.time, -from.time);
  leg.speed = leg.duration > 0 ? leg.distance / leg.duration : NAN;
  return leg;
}

Legs Itinerary::totalled(std::vector<Leg> legs) const {
  std::vector<std::size_t> cut_off;
  double total = 0;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    Leg& leg = legs[i];
    if (i > 0 && legs[i - 1].to != leg.from) total = 0;
    leg.total = leg.status == Status::kOk ? total += leg.distance : NAN;
    if (leg.status != Status::kOk) cut_off.push_back(leg.to);
  }
  Legs found{std::move(legs), warnings_};
  report(found.warnings, cut_off, Warning::Code::kNoPath,
         fmt::format("no path leads here from the fix before. The totals leave out {} for that.",
                     counted(cut_off.size(), "leg")));
  return found;
}

void Itinerary::report(std::vector<Warning>& warnings, std::span<const std::size_t> positions,
                       Warning::Code code, std::string message) const {
  if (positions.empty()) return;
  warnings.push_back(
      {code, place_of_ ? place_of_(positions[0]) : fmt::format("position {}", positions[0]),
       std::move(message)});
}

}  // namespace nearway
