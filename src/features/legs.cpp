#include "nearway/legs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "api/domain_impl.h"
#include "api/ellipsoid.h"
#include "geometry/spatial_order.h"
#include "parsing/decimals.h"
#include "parsing/numbers.h"
#include "parsing/text.h"
#include "parsing/written_time.h"

namespace nearway {
namespace {

/// Usual names for columns, as `is_one_of` takes them.
constexpr std::string_view kTrackNames =
    " animal animalid individual individualid individuallocalidentifier taglocalidentifier tag "
    "tagid"
    " transmitter transmitterid ptt track trackid vessel vesselid ship mmsi ";
constexpr std::string_view kTimeNames =
    " time timestamp date datetime datetimeutc dateandtimeutc basedatetime eventdate"
    " detectiontimestamputc ";

/// Whether some track's times do, however the dates are best read.
bool goes_back(std::span<const Fix> fixes, std::span<const std::string> cells) {
  std::vector<std::optional<WrittenTime>> written;
  for (const std::string& cell : cells) written.push_back(read_written_time(cell));
  const auto goes_back_in = [&](DateOrder order) {
    std::map<std::int64_t, double> latest;
    for (std::size_t i = 0; i < fixes.size(); ++i) {
      std::optional<double> time = parse_number(cells[i]);
      // Times of day go back each midnight.
      if (!time && written[i] && written[i]->form != WrittenTime::Form::kClock) {
        time = written[i]->in_seconds(order);
        if (!time) return true;
      }
      if (time &&
          *time < std::exchange(latest.try_emplace(fixes[i].track, *time).first->second, *time))
        return true;
    }
    return false;
  };
  return std::ranges::all_of(
      std::array{DateOrder::kDayFirst, DateOrder::kMonthFirst, DateOrder::kYearFirst},
      goes_back_in);
}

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

struct Stop {
  Fix fix;
  std::size_t position = 0;
  std::optional<Located> at;
};

}  // namespace

Legs find_legs(const Domain& domain, std::span<const Fix> fixes, const PlaceOf& place_of,
               const Batch& batch) {
  Legs found;
  const auto report = [&](std::span<const std::size_t> positions, Warning::Code code,
                          std::string message) {
    if (positions.empty()) return;
    found.warnings.push_back(
        {code, place_of ? place_of(positions[0]) : fmt::format("position {}", positions[0]),
         std::move(message)});
  };
  const Threads threads(batch.threads);
  const Domain::Impl& ground = domain.impl();
  const std::vector<std::size_t> order = by_track_and_time(fixes);
  std::vector<Stop> stops(order.size());
  parallel_for_chunks(order.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
    std::vector<Point> points;
    for (std::size_t i = begin; i < end; ++i) points.push_back(fixes[order[i]].point);
    const auto located = ground.locate_each(points);
    for (std::size_t i = begin; i < end; ++i)
      stops[i] = {fixes[order[i]], order[i], located[i - begin]};
  });
  std::erase_if(stops, [](const Stop& stop) { return !stop.at; });
  std::vector<std::size_t> untimed;
  std::vector<std::size_t> untracked;
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    if ((fixes[i].track < 0 || !std::isfinite(fixes[i].time)) && domain.contains(fixes[i].point))
      (fixes[i].track < 0 ? untracked : untimed).push_back(i);
  }
  const auto stepped_over = [&](std::string_view lack, std::size_t count) {
    return fmt::format("this fix has no {}. The legs step over {} of {} for that.", lack,
                       with_commas(count), counted(fixes.size(), "fix", "fixes"));
  };
  report(untracked, Warning::Code::kUnusable, stepped_over("track", untracked.size()));
  report(untimed, Warning::Code::kUnusable, stepped_over("usable time", untimed.size()));

  // Until it is measured, a leg's ends are positions among the stops.
  found.legs.reserve(stops.size());
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (stops[i - 1].fix.track == stops[i].fix.track) found.legs.push_back({i - 1, i});
  }
  ground.for_each_pair(found.legs.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (Leg& leg : std::span(found.legs).subspan(begin, end - begin)) {
      const Fix& from = stops[leg.from].fix;
      const Fix& to = stops[leg.to].fix;
      const double distance = domain.is_on_ellipsoid()
                                  ? length_on_ellipsoid(domain, from.point, to.point)
                                  : ground.distance(stops[leg.from].at, stops[leg.to].at);
      leg = {stops[leg.from].position, stops[leg.to].position};
      leg.status = status_of_pair(from.point, to.point, distance);
      leg.distance = leg.status == Status::kOk ? distance : NAN;
      leg.straight_distance = std::min(domain.straight_distance(from.point, to.point), distance);
      leg.duration = decimal_sum(to.time, -from.time);
      leg.speed = leg.duration > 0 ? leg.distance / leg.duration : NAN;
    }
  });
  std::vector<std::size_t> cut_off;
  double total = 0;
  for (std::size_t i = 0; i < found.legs.size(); ++i) {
    Leg& leg = found.legs[i];
    if (i > 0 && found.legs[i - 1].to != leg.from) total = 0;
    leg.total = leg.status == Status::kOk ? total += leg.distance : NAN;
    if (leg.status != Status::kOk) cut_off.push_back(leg.to);
  }
  report(cut_off, Warning::Code::kNoPath,
         fmt::format("no path leads here from the fix before. The totals leave out {} for that.",
                     counted(cut_off.size(), "leg")));
  return found;
}

Tracks number_tracks(std::span<const std::string> names) {
  std::unordered_map<std::string_view, std::int64_t> numbers;
  std::unordered_map<std::string, std::string_view> spellings;
  Tracks tracks;
  for (const std::string& name : names) {
    if (name.empty() || name == "NA") {
      tracks.numbers.push_back(-1);
      continue;
    }
    const auto [found, is_new] = numbers.try_emplace(name, std::ssize(numbers));
    tracks.numbers.push_back(found->second);
    if (!is_new || tracks.warning) continue;
    const std::string_view first = spellings.try_emplace(loosely(name), name).first->second;
    if (first == name) continue;
    tracks.warning = {Warning::Code::kGuess,
                      {},
                      fmt::format("{} and {} are taken as two tracks. If they are one, write its "
                                  "name in one way.",
                                  in_quotes(first), in_quotes(name))};
  }
  return tracks;
}

bool may_order_fixes(std::string_view column) {
  return is_one_of(kTrackNames, column) || is_one_of(kTimeNames, column);
}

std::optional<Warning> check_unused_columns(
    std::span<const Fix> fixes, bool has_tracks, bool has_times,
    std::span<const std::string> columns,
    const std::function<std::vector<std::string>(std::size_t)>& cells, const Spelling& spell) {
  const auto advice = [&](std::string_view how, std::string_view option, std::size_t column) {
    return Warning{
        Warning::Code::kGuess,
        {},
        fmt::format("the fixes are taken {}, which {} contradicts. To go by that, give {}.", how,
                    in_quotes(columns[column]), spell(option, columns[column]))};
  };
  for (std::size_t i = 0; i < columns.size() && !has_tracks; ++i) {
    if (is_one_of(kTrackNames, columns[i]) &&
        std::ranges::count(number_tracks(cells(i)).numbers, 1) > 0)
      return advice("as one track", "by", i);
  }
  for (std::size_t i = 0; i < columns.size() && !has_times; ++i) {
    if (is_one_of(kTimeNames, columns[i]) && goes_back(fixes, cells(i)))
      return advice("in the order of their rows", "order", i);
  }
  return std::nullopt;
}

}  // namespace nearway
