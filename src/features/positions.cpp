// A track's *mark* is what its steps count: its time, or its total. Each stop holds the steps that
// are beyond the mark of the stop before, and at most its own. So a leg's path is needed only if
// some step falls strictly between its marks, and then only once for all legs between those points.

#include "nearway/positions.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "base/limits.h"
#include "features/itinerary.h"
#include "features/keep_inside.h"
#include "features/route.h"
#include "parsing/decimals.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// Even steps from a first mark. Each is computed afresh, and decimals as whole numbers, so that
/// three steps of 0.1 reach 0.3.
class Steps {
 public:
  Steps(double first, double step) : first_(first), step_(step) {
    for (const double scale : std::span(kPowersOfTen).first(10)) {
      const auto is_whole = [&](double x) { return std::round(x * scale) / scale == x; };
      if (!is_whole(first) || !is_whole(step)) continue;
      first_ = std::round(first * scale);
      step_ = std::round(step * scale);
      scale_ = scale;
      break;
    }
  }

  [[nodiscard]] double operator[](std::size_t i) const {
    return (first_ + static_cast<double>(i) * step_) / scale_;
  }

  /// How many steps are at most `mark`, which is not before the first.
  [[nodiscard]] std::size_t count_to(double mark) const {
    auto count = static_cast<std::size_t>(std::max(0.0, (mark * scale_ - first_) / step_));
    while (count > 0 && (*this)[count] > mark) --count;
    while ((*this)[count] <= mark) ++count;
    return count;
  }

 private:
  double first_;
  double step_;
  double scale_ = 1;
};

/// Which positions each stop holds. Positions are numbered through all the tracks.
class Schedule {
 public:
  /// Takes a mark for each stop. Throws Error if the step is too small.
  Schedule(std::span<const Stop> stops, std::vector<double> marks, double step)
      : marks_(std::move(marks)), track_of_(stops.size()), ends_(stops.size()) {
    const auto starts_track = [&](std::size_t i) {
      return i == 0 || stops[i - 1].fix.track != stops[i].fix.track;
    };
    double count = 0;
    for (std::size_t i = 0; i < stops.size(); ++i)
      count += starts_track(i) ? 1 : (marks_[i] - marks_[i - 1]) / step;
    if (!(count <= limits::kPositions)) {
      throw Error(fmt::format(
          "that step would make {:.3g} positions, and the most is {}. Give a longer step, or fewer "
          "tracks at a time",
          count, with_commas(limits::kPositions)));
    }
    for (std::size_t i = 0; i < stops.size(); ++i) {
      if (marks_[i] + step / 2 == marks_[i]) {
        throw Error(
            fmt::format("a step of {} is lost in the rounding of a time as large as {}. "
                        "Give a longer step, or subtract the least time from them all",
                        step, marks_[i]));
      }
      if (starts_track(i)) tracks_.push_back({Steps(marks_[i], step), begin(i)});
      track_of_[i] = tracks_.size() - 1;
      ends_[i] = tracks_.back().first_position + tracks_.back().steps.count_to(marks_[i]);
    }
  }

  [[nodiscard]] std::size_t size() const { return ends_.empty() ? 0 : ends_.back(); }
  [[nodiscard]] double mark(std::size_t stop) const { return marks_[stop]; }

  [[nodiscard]] std::size_t begin(std::size_t stop) const { return stop > 0 ? ends_[stop - 1] : 0; }
  [[nodiscard]] std::size_t end(std::size_t stop) const { return ends_[stop]; }
  [[nodiscard]] std::size_t stop_of(std::size_t position) const {
    return std::ranges::upper_bound(ends_, position) - ends_.begin();
  }

  /// The mark of a position that the stop holds.
  [[nodiscard]] double step(std::size_t stop, std::size_t position) const {
    const Track& track = tracks_[track_of_[stop]];
    return track.steps[position - track.first_position];
  }

  /// Whether the stop holds a position that is still on the way to it.
  [[nodiscard]] bool has_step_before(std::size_t stop) const {
    return begin(stop) < end(stop) && step(stop, begin(stop)) < marks_[stop];
  }

  /// Whether some track goes on, but none for as much as one step.
  [[nodiscard]] bool is_too_coarse() const {
    for (std::size_t i = 1; i < marks_.size() && size() == tracks_.size(); ++i) {
      if (track_of_[i - 1] == track_of_[i] && marks_[i - 1] < marks_[i]) return true;
    }
    return false;
  }

 private:
  struct Track {
    Steps steps;
    std::size_t first_position;
  };

  std::vector<double> marks_;
  std::vector<Track> tracks_;
  std::vector<std::size_t> track_of_;
  std::vector<std::size_t> ends_;
};

/// The legs that go from one point to another, each pair of points once.
class DistinctLegs {
 public:
  struct Way {
    std::size_t arrival = 0;  ///< The stop at which the first such leg ends.
    bool needs_route = false;
    std::optional<double> distance = {};
    Route route = {};
  };

  DistinctLegs(const Domain& domain, const Itinerary& itinerary)
      : domain_(domain), stops_(itinerary.stops()), way_to_(stops_.size()) {
    // A hash table with linear probing, of positions among the ways. 0 marks a free slot.
    std::vector<std::size_t> slots(std::bit_ceil(2 * stops_.size()));
    ways_.push_back({.distance = 0.0});
    for (const std::size_t to : itinerary.arrivals()) {
      stop_point();
      const auto ends = ends_of(to);
      if (ends[0] == ends[1]) continue;
      std::size_t slot = hash_of(ends) & (slots.size() - 1);
      while (slots[slot] != 0 && ends_of(ways_[slots[slot]].arrival) != ends)
        slot = (slot + 1) & (slots.size() - 1);
      if (slots[slot] == 0) {
        slots[slot] = ways_.size();
        ways_.push_back({to});
      }
      way_to_[to] = slots[slot];
    }
  }

  /// Every leg that stays put has one way, with a distance of 0 and no route.
  [[nodiscard]] const Way& to(std::size_t stop) const { return ways_[way_to_[stop]]; }

  void ask_for_route(std::size_t stop) {
    const bool has_path = stops_[stop - 1].at->component == stops_[stop].at->component;
    if (has_path && way_to_[stop] != 0) ways_[way_to_[stop]].needs_route = true;
  }

  /// Finds the routes that were asked for, and the distances, where those are not known yet.
  /// `batch_for(count)` gives the batch for so many.
  void find(auto batch_for) {
    std::vector<Way*> wanted;
    for (Way& way : ways_) {
      if (!way.distance || (way.needs_route && way.route.is_empty())) wanted.push_back(&way);
    }
    const auto find_some = [&](std::size_t begin, std::size_t end) {
      for (Way* way : std::span(wanted).subspan(begin, end - begin)) {
        const Stop& from = stops_[way->arrival - 1];
        const Stop& to = stops_[way->arrival];
        if (way->needs_route) way->route = Route(domain_, from, to);
        if (way->distance) continue;
        way->distance =
            way->needs_route ? way->route.length() : distance_between(domain_, from, to);
      }
    };
    domain_.impl().for_each_pair(wanted.size(), batch_for(wanted.size()), find_some);
  }

 private:
  [[nodiscard]] std::array<Point, 2> ends_of(std::size_t arrival) const {
    return {stops_[arrival - 1].fix.point, stops_[arrival].fix.point};
  }

  static std::size_t hash_of(const std::array<Point, 2>& ends) {
    std::uint64_t hash = 0;
    for (const double coordinate : {ends[0].x, ends[0].y, ends[1].x, ends[1].y}) {
      hash ^= std::bit_cast<std::uint64_t>(coordinate);
      hash = (hash ^ (hash >> 32U)) * 0x9E37'79B9'7F4A'7C15U;  // Fibonacci hashing.
    }
    return hash ^ (hash >> 32U);
  }

  const Domain& domain_;
  std::span<const Stop> stops_;
  std::vector<Way> ways_;
  std::vector<std::size_t> way_to_;
};

/// The batch for a stage with some items, whose progress moves from leg `first` to leg `last`.
Batch stage_of(const Batch& batch, std::size_t first, std::size_t last, std::size_t items) {
  Batch stage = batch;
  if (batch.progress) {
    stage.progress = [=, &batch](std::size_t done) {
      batch.progress(first + (last - first) * done / items);
    };
  }
  return stage;
}

}  // namespace

Positions find_positions(const Domain& domain, std::span<const Fix> fixes, Every every,
                         const PlaceOf& place_of, const Batch& batch) {
  const bool by_time = every.duration != 0;
  const double step = by_time ? every.duration : every.length;
  if (!(step > 0 && std::isfinite(step)) || (by_time && every.length != 0))
    throw Error("the step must be either a duration or a length, finite and above 0");
  const Threads threads(batch.threads);
  const BatchProgress stoppable(batch);
  const Itinerary itinerary(domain, fixes, place_of);
  const std::vector<Stop>& stops = itinerary.stops();
  const std::vector<std::size_t>& arrivals = itinerary.arrivals();
  DistinctLegs ways(domain, itinerary);

  // A route gives its leg's distance too, so those that are sure to be needed are found first.
  std::optional<Schedule> schedule;
  if (by_time) {
    std::vector<double> times(stops.size());
    std::ranges::transform(stops, times.begin(), [](const Stop& stop) { return stop.fix.time; });
    schedule.emplace(stops, std::move(times), step);
  }
  for (const std::size_t to : arrivals) {
    if (by_time
            ? schedule->has_step_before(to)
            : ways.to(to).arrival == to &&
                  2 * domain.straight_distance(stops[to - 1].fix.point, stops[to].fix.point) > step)
      ways.ask_for_route(to);
  }
  const std::size_t half = arrivals.size() / 2;
  const std::size_t most = arrivals.size() * 3 / 4;
  ways.find([&](std::size_t count) { return stage_of(batch, 0, by_time ? most : half, count); });

  std::vector<Leg> measured(arrivals.size());
  parallel_for(arrivals.size(), kChunkSize, [&](std::size_t i) {
    stop_point();
    measured[i] = itinerary.leg_to(arrivals[i], *ways.to(arrivals[i]).distance);
  });
  auto [legs, warnings] = itinerary.totalled(std::move(measured));
  std::vector<double> totals(stops.size());
  for (std::size_t i = 0; const std::size_t to : arrivals) {
    totals[to] = legs[i].status == Status::kOk ? legs[i].total : totals[to - 1];
    ++i;
  }
  if (!by_time) {
    schedule.emplace(stops, totals, step);
    for (const std::size_t to : arrivals) {
      if (schedule->has_step_before(to)) ways.ask_for_route(to);
    }
    ways.find([&](std::size_t count) { return stage_of(batch, half, most, count); });
  }

  const bool has_far_east =
      std::ranges::any_of(stops, [](const Stop& stop) { return stop.fix.point.x > 180; });
  const InsideKeeper keeper(domain, has_far_east ? 180 : 0);
  // A position on a leg with no path gets no total, and is dropped.
  const auto position_at = [&](std::size_t stop, double mark) -> Position {
    const Stop& to = stops[stop];
    if (mark == schedule->mark(stop)) return {to.position, to.fix.time, to.fix.point, totals[stop]};
    const Stop& from = stops[stop - 1];
    const double distance = *ways.to(stop).distance;
    if (distance == kInfinity) return {.total = NAN};
    const double gone = mark - schedule->mark(stop - 1);
    const double duration = to.fix.time - from.fix.time;
    const double along = by_time ? distance * gone / duration : gone;
    const Route& route = ways.to(stop).route;
    return {from.position,
            by_time ? mark : std::min(from.fix.time + duration * gone / distance, to.fix.time),
            route.is_empty() ? from.fix.point : keeper.kept(route.at(domain, along), from, to),
            by_time ? std::min(totals[stop - 1] + along, totals[stop]) : mark};
  };
  std::vector<Position> positions(schedule->size());
  for_each_chunk(positions.size(), stage_of(batch, most, arrivals.size(), positions.size()),
                 [&](std::size_t begin, std::size_t end) {
                   for (std::size_t i = begin, stop = schedule->stop_of(begin); i < end; ++i) {
                     while (schedule->end(stop) <= i) ++stop;
                     positions[i] = position_at(stop, schedule->step(stop, i));
                   }
                 });
  std::erase_if(positions, [](const Position& position) { return std::isnan(position.total); });

  if (schedule->is_too_coarse()) {
    warnings.push_back(
        {Warning::Code::kGuess, place_of ? place_of(stops[0].position) : "position 0",
         fmt::format("the step of {} is longer than every track, so each has only its first fix.{}",
                     step,
                     by_time ? " If the times are numbers, they should count seconds." : "")});
  }
  return {std::move(positions), std::move(warnings), std::move(legs)};
}

}  // namespace nearway
