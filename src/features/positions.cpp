#include "nearway/positions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "features/distinct_legs.h"
#include "features/keep_inside.h"
#include "features/schedule.h"

namespace nearway {
namespace {

constexpr std::size_t kPositionsInRun = 16;  ///< 8 to 64.

/// A position before it is kept inside.
struct RoughPosition {
  Position position;
  std::size_t stop = 0;
  double gone = NAN;  ///< How far along the route to that stop it was computed. NaN if it is a fix.
};

/// Every leg needs its distance, but its route only if a position falls on it. A route gives the
/// distance too, so a leg that is known to need one is not searched twice.
class PositionFinder {
 public:
  PositionFinder(const Domain& domain, const Itinerary& itinerary, const Batch& batch)
      : domain_(domain),
        itinerary_(itinerary),
        stops_(itinerary.stops()),
        batch_(batch),
        ways_(domain, itinerary),
        totals_(stops_.size()) {}

  Positions by_time(double step) {
    std::vector<double> times(stops_.size());
    std::ranges::transform(stops_, times.begin(), [](const Stop& stop) { return stop.fix.time; });
    const Schedule schedule(stops_, std::move(times), step);
    find_routes(schedule, 0);
    return placed(measured_legs(), schedule, true);
  }

  Positions by_length(double step) {
    // Most of the legs that are longer than half a step hold a position.
    for (const std::size_t to : itinerary_.arrivals()) {
      if (2 * domain_.straight_distance(stops_[to - 1].fix.point, stops_[to].fix.point) > step)
        ways_.ask_for_route(to);
    }
    ways_.find([&](std::size_t count) { return stage(0, 2, count); });
    Legs legs = measured_legs();
    const Schedule schedule(stops_, totals_, step);
    find_routes(schedule, 2);
    return placed(std::move(legs), schedule, false);
  }

 private:
  /// The batch for a stage with so many items, whose progress runs between two quarters of the
  /// legs.
  [[nodiscard]] Batch stage(std::size_t first, std::size_t last, std::size_t items) const {
    Batch own = batch_;
    if (batch_.progress) {
      own.progress = [=, this](std::size_t done) {
        const std::size_t legs = itinerary_.arrivals().size();
        batch_.progress((legs * first + legs * (last - first) * done / items) / 4);
      };
    }
    return own;
  }

  void find_routes(const Schedule& schedule, std::size_t first_quarter) {
    for (const std::size_t to : itinerary_.arrivals()) {
      if (schedule.has_step_before(to)) ways_.ask_for_route(to);
    }
    ways_.find([&](std::size_t count) { return stage(first_quarter, 3, count); });
  }

  /// Also sets `totals_`.
  Legs measured_legs() {
    const std::vector<std::size_t>& arrivals = itinerary_.arrivals();
    std::vector<Leg> legs(arrivals.size());
    parallel_for(arrivals.size(), kChunkSize, [&](std::size_t i) {
      stop_point();
      legs[i] = itinerary_.leg_to(arrivals[i], ways_.to(arrivals[i]).distance);
    });
    Legs found = itinerary_.totalled(std::move(legs));
    for (auto to = arrivals.begin(); const Leg& leg : found.legs) {
      totals_[*to] = leg.status == Status::kOk ? leg.total : totals_[*to - 1];
      ++to;
    }
    return found;
  }

  /// The position with that mark, which the stop holds. On a leg with no path its total is NaN.
  [[nodiscard]] RoughPosition position_at(const Schedule& schedule, bool by_time, std::size_t stop,
                                          double mark) const {
    const Stop& to = stops_[stop];
    if (mark == schedule.mark(stop))
      return {{to.position, to.fix.time, to.fix.point, totals_[stop]}};
    const Stop& from = stops_[stop - 1];
    const DistinctLegs::Way& way = ways_.to(stop);
    Position position{from.position, mark, from.fix.point, mark};
    const double duration = to.fix.time - from.fix.time;
    double gone = mark - schedule.mark(stop - 1);
    if (by_time) {
      gone = way.distance * gone / duration;
      position.total =
          way.distance == kInfinity ? NAN : std::min(totals_[stop - 1] + gone, totals_[stop]);
    } else {
      position.time = std::min(from.fix.time + duration * gone / way.distance, to.fix.time);
    }
    if (way.route.is_empty()) return {position};
    position.point = way.route.at(domain_, gone);
    return {position, stop, gone};
  }

  /// Positions that follow each other mostly lie together, so one look at the shore often clears
  /// them all.
  void keep_inside(std::span<const RoughPosition> run, const InsideKeeper& keeper,
                   std::span<Position> kept) const {
    Box box;
    for (const RoughPosition& rough : run) box.add(rough.position.point);
    const bool is_offshore =
        domain_.impl().switches().is_on(SpeedUp::kOffshoreRuns) && keeper.is_offshore(box);
    std::ranges::transform(run, kept.begin(), [&](RoughPosition rough) {
      auto& [position, stop, gone] = rough;
      if (std::isnan(gone)) return position;
      position.point = is_offshore ? keeper.near_meridian(position.point)
                                   : keeper.kept(position.point, stops_[stop - 1], stops_[stop],
                                                 gone, ways_.to(stop).distance - gone);
      return position;
    });
  }

  [[nodiscard]] Positions placed(Legs legs, const Schedule& schedule, bool by_time) const {
    const auto is_beyond_180 = [](const Stop& stop) { return stop.fix.point.x > 180; };
    const InsideKeeper keeper(domain_, std::ranges::any_of(stops_, is_beyond_180) ? 180 : 0);
    std::vector<Position> positions(schedule.size());
    const auto place = [&](std::size_t begin, std::size_t end) {
      std::array<RoughPosition, kPositionsInRun> run;
      for (std::size_t first = begin, stop = schedule.stop_of(begin); first < end;
           first += run.size()) {
        const std::size_t size = std::min(run.size(), end - first);
        for (std::size_t i = 0; i < size; ++i) {
          while (schedule.end(stop) <= first + i) ++stop;
          run[i] = position_at(schedule, by_time, stop, schedule.step(stop, first + i));
        }
        keep_inside(std::span(run).first(size), keeper, std::span(positions).subspan(first));
      }
    };
    for_each_chunk(positions.size(), stage(3, 4, positions.size()), place);
    std::erase_if(positions, [](const Position& position) { return std::isnan(position.total); });
    if (schedule.is_too_coarse()) {
      itinerary_.report(
          legs.warnings, std::array{stops_[0].position}, Warning::Code::kGuess,
          fmt::format("the step is longer than every track, so each has only its first fix.{}",
                      by_time ? " Times that are numbers must count seconds." : ""));
    }
    return {std::move(positions), std::move(legs.warnings), std::move(legs.legs)};
  }

  const Domain& domain_;
  const Itinerary& itinerary_;
  std::span<const Stop> stops_;
  const Batch& batch_;
  DistinctLegs ways_;
  std::vector<double> totals_;  ///< By stop. A leg with no path adds nothing.
};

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
  PositionFinder finder(domain, itinerary, batch);
  return by_time ? finder.by_time(step) : finder.by_length(step);
}

}  // namespace nearway
