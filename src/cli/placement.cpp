#include "cli/placement.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/misreadings.h"
#include "index/batches.h"
#include "io/map_panel.h"

namespace nearway::cli {
namespace {

constexpr std::size_t kMostNames = 12;

/// The least of 1, 2 or 5 times a power of ten that is at least `value`.
double round_above(double value) { return value > 0 ? 1 / io::round_below(1 / value) : 0; }

}  // namespace

Placement::Placement(const Run& run, Role role) : run_(run), role_(role), nearest_(kInfinity) {
  if (run.options().snap) snap_ = run.options().snap->in(run.crs());
}

void Placement::place(io::Points& rows, const std::function<bool(std::size_t)>& counts) {
  const Domain& domain = run_.domain();
  rows.gaps.resize(rows.size());
  const std::vector<std::size_t> order = spatial_order(rows.points);
  share(rows.size(), kChunkSize, [&](std::size_t at) {
    __builtin_prefetch(&rows.points[soon_after(at, order)]);
    const std::size_t i = order[at];
    Point& point = rows.points[i];
    if ((counts && !counts(i)) || domain.contains(point)) return;
    rows.gaps[i] = -kInfinity;
    if (!is_finite(point)) return;
    const Point nearest = domain.nearest_point(point);
    const double gap = domain.straight_distance(point, nearest);
    rows.gaps[i] = gap <= snap_ ? gap : -std::max(gap, std::numeric_limits<double>::min());
    if (gap <= snap_) point = nearest;
  });

  const double metres = run_.crs().metres_per_unit().value_or(1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (counts && !counts(i)) continue;
    ++rows_;
    if (!io::is_usable(rows.points[i])) continue;
    ++usable_;
    if (rows.is_inside(i)) continue;
    if (++outside_ <= kMostNames) names_.emplace_back(rows.ids[i]);
    const double gap = -rows.gaps[i];
    if (!std::isfinite(gap)) continue;
    nearest_ = std::min(nearest_, gap);
    farthest_ = std::max(farthest_, gap);
    ++within_[round_above(std::max(gap * metres, 1e-9))];
  }
}

std::string Placement::cure() const {
  const auto option = [&](double length) {
    if (!run_.crs().known()) return fmt::format("--snap {:g}", length);
    return length >= 1000 ? fmt::format("--snap {:g}km", length / 1000)
                          : fmt::format("--snap {:g}m", length);
  };
  std::string text;
  std::size_t taken = 0;
  for (const auto& [length, count] : within_) {
    taken += count;
    if (length == within_.rbegin()->first) {
      const std::string all = taken < outside_ ? io::with_commas(taken)
                              : outside_ == 1  ? "it"
                                               : "them all";
      return text.empty() ? fmt::format(" {} would take {} in.", option(length), all)
                          : fmt::format("{}, and {} {}.", text, option(length), all);
    }
    if (text.empty() && 2 * taken >= outside_) {
      text = fmt::format(" {} would take in {}", option(length), io::with_commas(taken));
    }
  }
  return text;
}

void Placement::conclude(const std::string& file, const io::PointSource& source) const {
  if (outside_ == 0) return;
  const std::size_t inside = usable_ - outside_;
  if (inside * 20 <= usable_) {
    if (const std::string reason = explain_misreading(run_, source); !reason.empty()) {
      throw Error(fmt::format("{}: {} of the {} {} in the domain. {}", file,
                              inside == 0 ? "none" : "only " + io::with_commas(inside),
                              io::counted(usable_, "point"), inside > 1 ? "lie" : "lies", reason));
    }
  }
  std::string text =
      fmt::format("{}: {} of {} {} outside the domain", file, io::with_commas(outside_),
                  io::counted(rows_, role_.noun, role_.plural), outside_ == 1 ? "lies" : "lie");
  if (!within_.empty()) {
    const std::string least = io::length_text(nearest_, run_.crs());
    const std::string most = io::length_text(farthest_, run_.crs());
    text +=
        least == most ? fmt::format(", by {}", least) : fmt::format(", by {} to {}", least, most);
  }
  if (role_.is_left_out)
    text += fmt::format(", and {} left out: {}", outside_ == 1 ? "is" : "are",
                        io::listed(names_, outside_));
  text += "." + cure();
  if (2 * outside_ > usable_) {
    text +=
        run_.options().barrier
            ? " If the polygons are where travel is allowed, leave out --barrier."
            : " If the polygons are what cannot be crossed, as land is for a fish, add --barrier.";
  }
  tell(text);
}

void place(const Run& run, io::PointFile& file, Role role) {
  Placement placement(run, role);
  placement.place(file);
  placement.conclude(file.name, file.source);
}

}  // namespace nearway::cli
