#include "nearway/legs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "features/itinerary.h"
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

}  // namespace

Legs find_legs(const Domain& domain, std::span<const Fix> fixes, const PlaceOf& place_of,
               const Batch& batch) {
  const Threads threads(batch.threads);
  const Itinerary itinerary(domain, fixes, place_of);
  const std::vector<Stop>& stops = itinerary.stops();
  std::vector<Leg> legs(itinerary.arrivals().size());
  domain.impl().for_each_pair(legs.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t to = itinerary.arrivals()[i];
      legs[i] = itinerary.leg_to(to, distance_between(domain, stops[to - 1], stops[to]));
    }
  });
  return itinerary.totalled(std::move(legs));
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
