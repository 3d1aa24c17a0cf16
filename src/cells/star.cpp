#include "cells/star.h"

#include <algorithm>
#include <array>

#include "geometry/box.h"

namespace nearway::cells {
namespace {

/// A form whose sign says which of two curves a ray meets first. Both must have a negative `a`.
Side difference(const Side& p, const Side& q) {
  return {0, p.a * q.b - q.a * p.b, p.a * q.c - q.a * p.c};
}

/// False if no ray of the sector enters the side.
bool reaches(const Star::Sector& sector, const Side& side) {
  if (sector.cause == Star::kLost || side.a >= 0) return sector.cause != Star::kLost;
  const auto [a, b, c] = difference(side, sector.beyond);
  return b + std::max(dot(c, sector.first), dot(c, sector.last)) > 0 ||
         (sector.holds(c) && (b > 0 || dot(c, c) > b * b));
}

/// The directions of a fan in which some curves cross, in order, and then its last.
class Crossings {
 public:
  explicit Crossings(const Fan& fan) : fan_(fan) {}

  void add(const Side& p, const Side& q) {
    const auto [a, b, c] = difference(p, q);
    const double square = dot(c, c);
    const double gap = square - b * b;
    // Curves that all but touch count too, lest a stretch be judged by the point where they tie.
    if (gap < -0x1p-30 * square || square == 0) return;
    const Point aside = std::sqrt(std::max(gap, 0.0)) * turned_left(c);
    for (const Point u : {-b * c + aside, -b * c - aside}) {
      if (fan_.holds(u)) directions_[size_++] = unit(u);
    }
  }

  std::span<const Point> finish() {
    for (std::size_t i = 1; i < size_; ++i) {
      for (std::size_t j = i; j > 0 && cross(directions_[j - 1], directions_[j]) < 0; --j)
        std::swap(directions_[j - 1], directions_[j]);
    }
    directions_[size_++] = fan_.last;
    return std::span(directions_).first(size_);
  }

 private:
  Fan fan_;
  std::array<Point, 21> directions_;
  std::size_t size_ = 0;
};

/// Which of the sides a ray enters last, if it is then in all and still above a nearness. It is
/// their number if the ray starts in them all.
std::optional<std::size_t> entered(std::span<const Side> sides, Point u, double until) {
  double from = kInfinity;
  std::size_t last = sides.size();
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Side& side = sides[i];
    if (side.a > 0) {
      until = std::max(until, side.nearness(u));
    } else if (side.a == 0) {
      if (side.b + dot(side.c, u) < 0) return std::nullopt;
    } else if (const double nearness = side.nearness(u); nearness < from) {
      from = nearness;
      last = i;
    }
  }
  return from > until ? std::optional(last) : std::nullopt;
}

}  // namespace

std::optional<Fan> Fan::clipped(Point u, int side) const {
  const bool has_first = side * cross(u, first) > 0;
  const bool has_last = side * cross(u, last) > 0;
  if (!has_first && !has_last) {
    // Half a turn may have both ends on the line.
    return side * cross(u, middle()) > 0.5 ? std::optional(*this) : std::nullopt;
  }
  return Fan{has_first ? first : side * u, has_last ? last : -side * u};
}

void Star::start(Fan fan, std::optional<Side> entry, Side beyond, std::uint32_t cause) {
  entry_ = entry && entry->a < 0 ? entry : std::nullopt;
  sectors_.clear();
  append({fan, beyond, cause});
}

bool Star::may_be_cut(const Side& side) const {
  return std::ranges::any_of(sectors_, [&](const Sector& sector) { return reaches(sector, side); });
}

void Star::cut(std::span<const Side> sides, std::uint32_t cause) {
  const auto may_change = [&](const Sector& sector) {
    return std::ranges::all_of(sides, [&](const Side& side) { return reaches(sector, side); });
  };
  if (std::ranges::none_of(sectors_, may_change)) return;
  before_.swap(sectors_);
  sectors_.clear();
  for (const Sector& sector : before_)
    may_change(sector) ? cut(sector, sides, cause) : append(sector);
}

void Star::cut(const Sector& sector, std::span<const Side> sides, std::uint32_t cause) {
  std::array<Side, 4> list;
  std::ranges::copy(sides, list.begin());
  if (entry_) list[sides.size()] = *entry_;
  const std::span all(list.data(), sides.size() + (entry_ ? 1 : 0));

  Crossings crossings(sector);
  for (std::size_t i = 0; i < all.size(); ++i) {
    crossings.add(all[i], sector.beyond);
    for (std::size_t j = 0; j < i; ++j) crossings.add(all[i], all[j]);
  }
  bool is_changed = false;
  Point first = sector.first;
  for (const Point last : crossings.finish()) {
    const Fan fan{first, last};
    if (fan.is_empty()) continue;
    first = last;
    const Point u = fan.middle();
    const std::optional<std::size_t> side = entered(all, u, sector.beyond.nearness(u));
    is_changed = is_changed || side;
    append(!side                  ? Sector{fan, sector.beyond, sector.cause, sector.side}
           : *side < sides.size() ? Sector{fan, all[*side], cause, static_cast<std::uint8_t>(*side)}
                                  : Sector{fan, {}, kLost});
  }
  if (!is_changed && !sectors_.empty()) sectors_.back().is_checked = sector.is_checked;
}

void Star::append(const Sector& sector) {
  if (sector.is_empty()) return;
  if (sectors_.empty() || sectors_.back().cause != sector.cause ||
      sectors_.back().side != sector.side)
    return sectors_.push_back(sector);
  sectors_.back().last = sector.last;
  sectors_.back().is_checked = false;
}

double Star::end_of(std::size_t sector, bool is_last) const {
  const Sector& own = sectors_[sector];
  const Point u = is_last ? own.last : own.first;
  const double nearness = own.beyond.nearness(u);
  const std::size_t next = is_last ? sector + 1 : sector - 1;
  if (next >= sectors_.size() || sectors_[next].cause == kLost) return nearness;
  // A curve that runs almost along the ray says little of where on it it is, and its neighbour
  // more.
  const auto doubt = [](const Side& side) { return 0x1p-48 * taxicab(side.c) / -side.a; };
  const Side& other = sectors_[next].beyond;
  const bool is_better = doubt(other) < doubt(own.beyond) &&
                         std::abs(other.nearness(u) - nearness) <= doubt(own.beyond);
  return is_better ? other.nearness(u) : nearness;
}

}  // namespace nearway::cells
