// Pieces of border as curves: joined from triangle to triangle, and drawn to a tolerance.
#pragma once

#include <algorithm>
#include <numbers>
#include <tuple>
#include <vector>

#include "cells/lights.h"

namespace nearway::cells {

/// Part of the bisector of two anchors, anticlockwise round the one with the greater offset, which
/// is its focus. With no other it is part of a circle, and with the focus itself part of a ray.
struct Arc {
  AnchorId focus{};
  AnchorId other{};
  /// At the focus, from the direction of the other.
  double first_angle = 0;
  double last_angle = 0;
  Point first;
  Point last;
};

/// The whole of what an arc is part of, unless that is a ray.
template <class Metric>
struct Conic {
  Conic(const Lights<Metric>& lights, const Arc& arc, double within)
      : focus(lights.anchor(arc.focus)), polar(focus.point) {
    if (arc.other == kNo<AnchorId>) {
      curve = Side::beyond(polar.nearness_at(within - focus.offset));
      return;
    }
    const Anchor other = lights.anchor(arc.other);
    axis = polar.direction(other.point);
    curve = polar.won_by(other.point, Metric::distance(focus.point, other.point),
                         focus.offset - other.offset);
  }

  [[nodiscard]] double angle_of(Point point) const {
    const Point u = point == focus.point ? axis : polar.direction(point);
    return std::atan2(cross(axis, u), dot(axis, u));
  }

  [[nodiscard]] Point at(double angle) const { return apex(angle, 0); }

  /// Where the tangents meet that touch it at `half` before and after the angle.
  [[nodiscard]] Point apex(double angle, double half) const {
    const Point u = std::cos(angle) * axis + std::sin(angle) * turned_left(axis);
    return polar.at(u, Side{curve.a, curve.b * std::cos(half), curve.c}.nearness(u));
  }

  Anchor focus;
  Polar<Metric> polar;
  Point axis{1, 0};
  Side curve;
};

/// For an arc with no angles yet, whose focus may be either anchor.
template <class Metric>
void add_arc(const Lights<Metric>& lights, double within, Arc arc, std::vector<Arc>& arcs) {
  const auto key = [&](AnchorId id) { return std::pair(lights.anchor(id).offset, id); };
  if (arc.other != kNo<AnchorId> && key(arc.focus) < key(arc.other))
    arc = {arc.other, arc.focus, 0, 0, arc.last, arc.first};
  const Conic<Metric> conic(lights, arc, within);
  arc.first_angle = conic.angle_of(arc.first);
  arc.last_angle = conic.angle_of(arc.last);
  // If it goes backward, it either passes behind the focus, or is short enough for rounding to
  // tell.
  if (arc.last_angle < arc.first_angle - 1) {
    const Point behind = conic.at(std::numbers::pi);
    arcs.push_back({arc.focus, arc.other, arc.first_angle, std::numbers::pi, arc.first, behind});
    std::tie(arc.first_angle, arc.first) = std::pair(-std::numbers::pi, behind);
  }
  arc.last_angle = std::max(arc.last_angle, arc.first_angle);
  arcs.push_back(arc);
}

/// Makes one of the arcs that overlap, or whose ends are at most `gap` apart.
template <class Metric>
void join_arcs(std::vector<Arc>& arcs, double gap) {
  const auto curve = [](const Arc& arc) { return std::pair(arc.focus, arc.other); };
  std::ranges::stable_sort(arcs, {},
                           [&](const Arc& a) { return std::pair(curve(a), a.first_angle); });
  std::size_t size = 0;
  for (const Arc& arc : arcs) {
    Arc* open = size > 0 && curve(arcs[size - 1]) == curve(arc) ? &arcs[size - 1] : nullptr;
    const bool is_ray = arc.focus == arc.other;
    if (open == nullptr || (arc.first_angle > open->last_angle &&
                            (is_ray || Metric::distance(open->last, arc.first) > gap))) {
      arcs[size++] = arc;
    } else if (is_ray
                   ? Metric::distance(arc.first, arc.last) > Metric::distance(arc.first, open->last)
                   : arc.last_angle > open->last_angle) {
      std::tie(open->last_angle, open->last) = std::pair(arc.last_angle, arc.last);
    }
  }
  arcs.resize(size);
}

/// Points of an arc, whose chords stray from it by at most the tolerance.
template <class Metric>
Line draw_arc(const Lights<Metric>& lights, const Arc& arc, double within, double tolerance) {
  if (arc.focus == arc.other) return {arc.first, arc.last};
  const Conic<Metric> conic(lights, arc, within);
  const auto strays = [&](Point from, Point to, double start, double end) {
    const double span = end - start;
    const double length = Metric::distance(from, to);
    if (length > Metric::kWidestConvexDisc && span > 0x1p-40) return true;
    if (conic.curve.b == 0 && !Metric::kHasAntipodes) return false;
    if (span > std::numbers::pi / 4) return true;
    if (length == 0 || span * (Metric::distance(conic.focus.point, from) + length) <= tolerance)
      return false;
    const Point apex = conic.apex(start + span / 2, span / 2);
    return typename Metric::Ruler(from, to).foot(apex).height > tolerance;
  };

  Line line{arc.first};
  double start = arc.first_angle;
  for (std::vector ahead{std::pair(arc.last_angle, arc.last)}; !ahead.empty();) {
    const auto [end, point] = ahead.back();
    if (strays(line.back(), point, start, end)) {
      ahead.emplace_back((start + end) / 2, conic.at((start + end) / 2));
    } else {
      line.push_back(point);
      start = end;
      ahead.pop_back();
    }
  }
  return line;
}

}  // namespace nearway::cells
