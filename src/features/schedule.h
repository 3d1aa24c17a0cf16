// Which of a track's even steps fall on which of its legs. A stop's *mark* is what the steps count:
// its time, or its total. It holds the steps that are beyond the mark of the stop before, and at
// most its own.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "features/itinerary.h"
#include "parsing/decimals.h"
#include "parsing/text.h"

namespace nearway {

/// Even steps from a first mark. Each is computed afresh, and decimals as whole numbers, so that
/// three steps of 0.1 reach 0.3.
class EvenSteps {
 public:
  EvenSteps(double first, double step) : first_(first), step_(step) {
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
      if (starts_track(i)) tracks_.push_back({EvenSteps(marks_[i], step), begin(i)});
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
    EvenSteps steps;
    std::size_t first_position;
  };

  std::vector<double> marks_;
  std::vector<Track> tracks_;
  std::vector<std::size_t> track_of_;
  std::vector<std::size_t> ends_;
};

}  // namespace nearway
