#include "wavefront/window_list.h"

#include <algorithm>
#include <cmath>

#include "geometry/box.h"
#include "geometry/plane.h"
#include "geometry/root.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

double start_of(const Window& window) { return window.lit.from; }

/// The first window from `begin` on that reaches a position. It may pass over one that ties with
/// its neighbours, which costs only a chance to cut.
template <class Iterator>
Iterator first_reaching(Iterator begin, Iterator end, double position) {
  Iterator first = std::ranges::upper_bound(begin, end, position, {}, start_of);
  while (first != begin && std::prev(first)->lit.to >= position) --first;
  return first;
}

void subtract(std::vector<Stretch>& stretches, Stretch gap) {
  for (auto at = stretches.begin(); at != stretches.end() && at->from < gap.to;) {
    const Stretch whole = *at;
    if (whole.to <= gap.from) {
      ++at;
    } else if (whole.from < gap.from) {
      at++->to = gap.from;
      if (gap.to < whole.to) at = stretches.insert(at, {gap.to, whole.to});
    } else if (gap.to < whole.to) {
      at->from = gap.to;
    } else {
      at = stretches.erase(at);
    }
  }
}

}  // namespace

template <class Metric>
Door<Metric>::Door(const Portals& portals, DoorId door, std::array<double, 2> ends)
    : start_(portals.point(portals[forward(door)].left)),
      end_(portals.point(portals[forward(door)].right)),
      ruler_(start_, end_),
      ends_(ends),
      rounding_(0x1p-48 * Metric::scale(portals.largest_coordinate())) {}

template <class Metric>
Window Door<Metric>::window(PortalId portal, const Origin& origin, Point left, Point right) const {
  // The fractions of the door between which the ray through a point surely crosses it.
  const auto crossing = [&](Point through) -> Stretch {
    if (through == start_) return {0, 0};
    if (through == end_) return {1, 1};
    const Point ray = through - origin.point;
    const auto taxicab = [](Point v) { return std::abs(v.x) + std::abs(v.y); };
    const double slope = cross(ray, start_ - end_);
    const double error =
        0x1p-50 * taxicab(ray) * (taxicab(start_ - origin.point) + taxicab(start_ - end_));
    if (std::abs(slope) <= 2 * error) return {0, 1};
    const double fraction = cross(ray, start_ - origin.point) / slope;
    const double spread = 2 * error / std::abs(slope);
    return {std::clamp(fraction - spread, 0.0, 1.0), std::clamp(fraction + spread, 0.0, 1.0)};
  };
  const Stretch first = crossing(is_forward(portal) ? left : right);
  const Stretch last = crossing(is_forward(portal) ? right : left);
  const double from = ruler_.position(first.from);
  const double doubt =
      std::max(first.to - first.from, last.to - last.from) * Plane::distance(start_, end_);
  return {{from, std::max(from, ruler_.position(last.to))},
          doubt,
          ruler_.sight(origin.point),
          origin,
          left,
          right,
          portal};
}

template <class Metric>
double Door<Metric>::nearest(const Window& window) {
  const auto [from, to] = window.lit;
  const double along = window.sight.along;
  // On a sphere, the nearer end may be the other way round.
  return window.origin.offset +
         (from <= along && along <= to
              ? window.sight.height
              : std::min(Ruler::distance(window.sight, from), Ruler::distance(window.sight, to)));
}

template <class Metric>
bool Door<Metric>::is_outflanked(const Window& window) const {
  const auto is_clearly_less = [&](double length, double position) {
    const double own = window.origin.offset + Ruler::distance(window.sight, position);
    return length + margin(own) < own;
  };
  const auto [from, to] = window.lit;
  return is_clearly_less(ends_[0] + to, to) ||
         is_clearly_less(ends_[1] + ruler_.length() - from, from);
}

template <class Metric>
void Door<Metric>::cut(std::vector<Stretch>& stretches, const Window& window, double offset,
                       Sight rival, Stretch rival_lit) const {
  if (stretches.empty()) return;
  const double from = std::max(rival_lit.from, stretches.front().from);
  const double to = std::min(rival_lit.to, stretches.back().to);
  if (from > to) return;
  const auto lead = [&](double position) {
    const double own = window.origin.offset + Ruler::distance(window.sight, position);
    return own - margin(own) - offset - Ruler::distance(rival, position);
  };
  // A lead lasts for half its size beyond where it is measured, by a path along the door.
  const auto cut_monotone = [&](double a, double a_lead, double b, double b_lead) {
    const double step = rounding_ / 8;
    if (a_lead > 0 && b_lead > 0) {
      subtract(stretches, {a - a_lead / 2 - step, b + b_lead / 2 + step});
    } else if (a_lead > 0) {
      const auto falls = [&](double position) { return -lead(position); };
      subtract(stretches,
               {a - a_lead / 2 - step, find_root(falls, {a, -a_lead}, {b, -b_lead}, step)});
    } else if (b_lead > 0) {
      subtract(stretches, {find_root(lead, {a, a_lead}, {b, b_lead}, step), b + b_lead / 2 + step});
    }
  };
  // The lead turns only where the two anchors are in line with the door's point.
  const double turn = Ruler::meeting(window.sight, rival);
  if (from < turn && turn < to) {
    const double turn_lead = lead(turn);
    cut_monotone(from, lead(from), turn, turn_lead);
    cut_monotone(turn, turn_lead, to, lead(to));
  } else {
    cut_monotone(from, lead(from), to, lead(to));
  }
}

template <class Metric>
void Door<Metric>::cut(std::vector<Stretch>& stretches, const Window& window,
                       const Window& rival) const {
  cut(stretches, window, rival.origin.offset, rival.sight,
      {rival.lit.from + rival.doubt, rival.lit.to - rival.doubt});
}

template <class Metric>
std::span<const Stretch> Door<Metric>::unbeaten(const WindowList& list,
                                                const Window& window) const {
  thread_local std::vector<Stretch> stretches;
  stretches.assign(1, window.lit);
  for (auto rival = list.begin(); !stretches.empty(); ++rival) {
    rival = first_reaching(rival, list.end(), stretches.front().from);
    if (rival == list.end() || rival->lit.from > stretches.back().to) break;
    cut(stretches, window, *rival);
  }
  const Stretch whole{0, ruler_.length()};
  if (ends_[0] < kInfinity) cut(stretches, window, ends_[0], {whole.from, 0}, whole);
  if (ends_[1] < kInfinity) cut(stretches, window, ends_[1], {whole.to, 0}, whole);
  return stretches;
}

template <class Metric>
Window Door<Metric>::narrowed(Window window, Stretch stretch) const {
  const auto narrow = [&](Point& side, double position) {
    const Point point = ruler_.at(position);
    if (window.is_left_of(window.left, point) && window.is_left_of(point, window.right))
      side = point;
  };
  const bool is_ahead = is_forward(window.portal);
  if (stretch.from > window.lit.from) narrow(is_ahead ? window.left : window.right, stretch.from);
  if (stretch.to < window.lit.to) narrow(is_ahead ? window.right : window.left, stretch.to);
  window.lit = stretch;
  return window;
}

template <class Metric>
void Door<Metric>::insert(WindowList& list, const Window& window,
                          std::vector<Window>& fresh) const {
  for (const Stretch stretch : unbeaten(list, window))
    insert_piece(list, narrowed(window, stretch), fresh);
}

template <class Metric>
void Door<Metric>::insert_piece(WindowList& list, Window piece, std::vector<Window>& fresh) const {
  const auto first = first_reaching(list.begin(), list.end(), piece.lit.from);
  const auto last = std::ranges::upper_bound(first, list.end(), piece.lit.to, {}, start_of);
  thread_local WindowList kept;
  thread_local std::vector<Stretch> stretches;
  kept.clear();
  Window unseen = piece;
  for (const Window& old : std::span(first, last)) {
    // After a deletion, a window spreads again beside the part of it that was always there.
    if (old.origin == piece.origin && old.portal == piece.portal &&
        !piece.is_left_of(old.right, piece.left) && !piece.is_left_of(piece.right, old.left)) {
      if (old.shines_on(unseen.left) && old.shines_on(unseen.right)) return;
      if (old.shines_on(unseen.left)) {
        unseen.left = old.right;
      } else if (old.shines_on(unseen.right)) {
        unseen.right = old.left;
      }
      if (piece.is_left_of(old.left, piece.left)) piece.left = old.left;
      if (piece.is_left_of(piece.right, old.right)) piece.right = old.right;
      piece.lit = {std::min(piece.lit.from, old.lit.from), std::max(piece.lit.to, old.lit.to)};
      piece.doubt = std::max(piece.doubt, old.doubt);
      continue;
    }
    stretches.assign(1, old.lit);
    cut(stretches, old, piece);
    for (const Stretch stretch : stretches) kept.push_back(narrowed(old, stretch));
  }
  fresh.push_back(unseen);
  kept.push_back(piece);

  // Trimmed windows may now start after some that were not touched.
  const double reach = start_of(*std::ranges::max_element(kept, {}, start_of));
  const auto end = std::ranges::upper_bound(last, list.end(), reach, {}, start_of);
  kept.insert(kept.end(), last, end);
  std::ranges::sort(kept, {}, start_of);
  const std::ptrdiff_t shared = std::min(end - first, std::ssize(kept));
  const auto rest = std::copy_n(kept.begin(), shared, first);
  list.insert(list.erase(rest, end), kept.begin() + shared, kept.end());
}

template class Door<Plane>;
template class Door<Sphere>;

}  // namespace nearway
