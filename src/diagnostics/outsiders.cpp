#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/domain_impl.h"
#include "base/round.h"
#include "diagnostics/misreadings.h"
#include "nearway/checks.h"
#include "parsing/text.h"

namespace nearway {
namespace {

/// In metres, if the unit is known. A point that is moved farther says nothing of where it was.
double longest_useful_snap(const Checker& checker) {
  constexpr double kLongest = 100e3;
  const double half = size_of(checker) * checker.setting().metres_per_unit / 2;
  return checker.setting().crs.empty() ? half : std::min(half, kLongest);
}

double clearance_of(const Checker& checker) {
  return checker.domain().impl().atlas().limits().clearance;
}

std::size_t count_closed(const Checker& checker, std::span<const Point> points) {
  try {
    const Domain closed(checker.setting().closed, {.lonlat = checker.domain().info().lonlat});
    return std::ranges::count(closed.contains_each(points, {.threads = 1}), 1);
  } catch (const Error&) {
    return 0;  // It has no area.
  }
}

/// Measuring a gap takes as long as ten queries, so a crowd of points outside is only counted.
std::vector<Placement> placements_of(const Domain& domain, std::vector<Point> points,
                                     std::optional<double> reach, const Batch& batch) {
  constexpr std::ptrdiff_t kMostMeasured = 2000;
  if (reach) return domain.snap(points, reach, batch);
  const std::vector<std::uint8_t> inside = domain.contains_each(points, batch);
  if (std::ranges::count(inside, 0) <= kMostMeasured) return domain.snap(points, reach, batch);
  std::vector<Placement> placements;
  for (const std::uint8_t is_inside : inside) placements.push_back({is_inside != 0, INFINITY});
  return placements;
}

}  // namespace

void Outsiders::add(Point point, Placement placement, std::string_view id) {
  constexpr std::size_t kMostIds = 12;
  constexpr std::size_t kSampleSize = 500;
  ++rows_;
  if (std::isnan(point.x) || std::isnan(point.y)) return;
  ++usable_;
  if (placement.is_inside) return;
  if (++outside_ <= kMostIds) ids_.emplace_back(id);
  if (is_beyond_extent(checker_, point)) {
    ++beyond_;
    return;
  }
  if (!is_far(checker_, point) && ++among_ <= kSampleSize) sample_.push_back(point);
  if (!std::isfinite(placement.gap)) return;
  nearest_ = std::min(nearest_, placement.gap);
  farthest_ = std::max(farthest_, placement.gap);
  const double metres = std::max(placement.gap * checker_.setting().metres_per_unit, 1e-9);
  if (metres <= longest_useful_snap(checker_)) ++within_[1 / round_below(1 / metres)];
}

std::string Outsiders::whereabouts() const {
  if (beyond_ == outside_) return ", beyond the extent";
  const Setting& setting = checker_.setting();
  std::string gaps;
  if (std::isfinite(nearest_)) {
    const auto unit = setting.crs.empty() ? std::nullopt : std::optional(setting.metres_per_unit);
    const std::string least = rounded_length(nearest_, unit);
    const std::string most = rounded_length(farthest_, unit);
    gaps = " by " + (least == most ? least : least + " to " + most);
  }
  if (beyond_ == 0) return gaps.empty() ? gaps : fmt::format(",{}", gaps);
  return fmt::format(", {} beyond the extent and {} within it{}", with_commas(beyond_),
                     with_commas(outside_ - beyond_), gaps);
}

std::string Outsiders::snap_advice() const {
  const Setting& setting = checker_.setting();
  std::string text;
  for (std::size_t taken = 0; const auto& [metres, count] : within_) {
    taken += count;
    const bool is_last = metres == within_.rbegin()->first;
    if (!is_last && (!text.empty() || 2 * taken < outside_ - beyond_)) continue;
    const std::string option =
        setting.spell("snap", fmt::format("{:.10g}", metres / setting.metres_per_unit));
    const std::string which = taken < outside_ ? with_commas(taken)
                              : outside_ == 1  ? "it"
                                               : "them all";
    text += !is_last       ? fmt::format(" {} would take in {}", option, which)
            : text.empty() ? fmt::format(" {} would take {} in.", option, which)
                           : fmt::format(", and {} {}.", option, which);
  }
  return text;
}

// The other side of the outline holds those that are outside now, but not what is beyond the extent
// or closed. For those that are far from it all, it would answer with straight lines.
std::string Outsiders::barrier_advice() const {
  const Setting& setting = checker_.setting();
  if (2 * among_ <= usable_ || (farthest_ > 0 && farthest_ <= 2 * clearance_of(checker_)))
    return {};
  if (!setting.closed.empty()) {
    const std::size_t open = sample_.size() - count_closed(checker_, sample_);
    if (2 * among_ * open <= usable_ * sample_.size()) return " Some lie in what was closed.";
  }
  const std::string option = setting.spell("barrier", {});
  if (option.empty()) return {};
  return fmt::format(" If the polygons are {} {}.",
                     setting.is_barrier ? "where travel is allowed, leave out"
                                        : "what cannot be crossed, as land is for a fish, add",
                     option);
}

std::optional<Warning> Outsiders::warning(std::string place, const Reading& reading) const {
  if (outside_ == 0) return std::nullopt;
  const std::size_t inside = usable_ - outside_;
  if (inside * 20 <= usable_) {
    if (const std::string reason = explain_misreading(checker_, reading); !reason.empty()) {
      const std::string how_many =
          usable_ == 1
              ? "the one point does not lie"
              : fmt::format("{} of the {} {}", inside == 0 ? "none" : "only " + with_commas(inside),
                            counted(usable_, "point"), inside > 1 ? "lie" : "lies");
      return Warning{Warning::Code::kMisread, std::move(place),
                     fmt::format("{} in the domain. {}", how_many, reason)};
    }
  }
  std::string text =
      fmt::format("{} of {} {} outside the domain", with_commas(outside_),
                  counted(rows_, role_.noun, role_.plural), outside_ == 1 ? "lies" : "lie");
  if (clearance_of(checker_) > 0 && beyond_ < outside_) text += " or within its clearance";
  text += whereabouts();
  if (role_.is_left_out) {
    text +=
        fmt::format(", and {} left out: {}", outside_ == 1 ? "is" : "are", listed(ids_, outside_));
  }
  text.append(".").append(snap_advice());
  const std::string swap = hint_at_swap(checker_, reading, outside_, usable_);
  text += swap.empty() ? barrier_advice() : fmt::format(" {}", swap);
  if (swap.empty() && beyond_ > 0 && checker_.setting().is_barrier)
    text += fmt::format(" Try a larger {}.", checker_.setting().spell("extent", {}));
  return Warning{Warning::Code::kOutside, std::move(place), text};
}

std::optional<Warning> check_points(const Checker& checker, std::span<const Point> points,
                                    std::span<const std::uint8_t> suspects, Role role,
                                    std::string place, const Reading& reading, std::size_t first,
                                    const Batch& batch) {
  if (!suspects.empty() && suspects.size() != points.size())
    throw Error(fmt::format("there are {} marks for {} points", suspects.size(), points.size()));
  const auto is_suspect = [&](std::size_t i) { return suspects.empty() || suspects[i] != 0; };
  std::vector<Point> measured;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (is_suspect(i)) measured.push_back(points[i]);
  }
  const std::vector<Placement> placements =
      placements_of(checker.domain(), std::move(measured), reading.snap, batch);
  Outsiders outsiders(checker, role);
  for (std::size_t i = 0, next = 0; i < points.size(); ++i) {
    const Placement placement = is_suspect(i) ? placements[next++] : Placement();
    outsiders.add(points[i], placement,
                  placement.is_inside ? std::string() : std::to_string(first + i));
  }
  return outsiders.warning(std::move(place), reading);
}

}  // namespace nearway
