#include "support/globe/coast.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace nearway::testing {
namespace {

constexpr std::size_t kArcsInRun = 16;

/// No scene has a point here, nor opposite. The others are at sea or not by the crossings from it.
constexpr Ray kWitness{0.318309886183791, 0.271828182845905, 0.577215664901533};

}  // namespace

Coast::Corner Coast::Corner::of(const Wedge& wedge) {
  return {unflattened(wedge.apex), unflattened(wedge.first), unflattened(wedge.last)};
}

Wedge Coast::Corner::wedge() const { return {flattened(apex), flattened(first), flattened(last)}; }

bool Coast::Corner::opens_toward(Ray target) const {
  const bool after_first = turn(apex, first, target) >= 0;
  const bool before_last = turn(apex, last, target) <= 0;
  return after_first == before_last ? after_first : turn(apex, first, last) <= 0;
}

bool Coast::any_on_circle(Arc line, auto test) const {
  const Ray pole = cross(line.from, line.to);
  const Ray sizes{std::abs(pole.x), std::abs(pole.y), std::abs(pole.z)};
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (std::abs(dot(pole, runs_[run].centre)) > dot(sizes, runs_[run].half_sides) + 1e-14)
      continue;
    for (std::size_t i = run * kArcsInRun; i < std::min((run + 1) * kArcsInRun, arcs_.size()); ++i)
      if (test(i)) return true;
  }
  return false;
}

Coast::Coast(std::vector<Arc> arcs) : arcs_(std::move(arcs)) {
  std::map<Ray, std::vector<Ray>> arrivals;
  for (const Arc& arc : arcs_) arrivals[arc.to].push_back(arc.from);
  for (const Arc& arc : arcs_) {
    Corner& corner = corners_.emplace_back(Corner{arc.from, arc.to, arc.from});
    for (const Ray before : arrivals.at(arc.from)) {
      if (corner.opens_toward(before)) corner.last = before;
    }
    if (turn(corner.apex, corner.first, corner.last) > 0) continue;
    bends_.push_back(corner);
    flat_bends_.push_back(corner.wedge());
  }

  for (std::size_t start = 0; start < arcs_.size(); start += kArcsInRun) {
    Ray low = arcs_[start].from;
    Ray high = low;
    for (std::size_t i = start; i < std::min(start + kArcsInRun, arcs_.size()); ++i) {
      for (const auto axis : {&Ray::x, &Ray::y, &Ray::z}) {
        low.*axis = std::min({low.*axis, arcs_[i].from.*axis, arcs_[i].to.*axis});
        high.*axis = std::max({high.*axis, arcs_[i].from.*axis, arcs_[i].to.*axis});
      }
    }
    runs_.push_back({0.5 * (high + low), 0.5 * (high + -low)});
  }

  is_witness_at_sea_ = arcs_.empty() || std::ranges::any_of(corners_, [&](const Corner& corner) {
                         return sees(corner, {kWitness, kWitness, kWitness});
                       });
}

std::vector<std::size_t> Coast::first_bends(const Wedge& from) const {
  const Corner start = Corner::of(from);
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < bends_.size(); ++i) {
    const auto& [apex, first, last] = bends_[i];
    if (turn(start.apex, apex, first) * turn(start.apex, apex, last) >= 0 && sees(start, bends_[i]))
      found.push_back(i);
  }
  return found;
}

std::vector<Wedge> Coast::wedges_at(Point point) const {
  const Ray ray = unflattened(point);
  std::vector<Wedge> wedges;
  bool is_at_sea = is_witness_at_sea_;
  any_on_circle({kWitness, ray}, [&](std::size_t i) {
    const auto [a, b] = arcs_[i];
    if (ray == a) wedges.push_back(corners_[i].wedge());
    if (lies_on(ray, {a, b})) wedges.push_back(Corner{ray, b, a}.wedge());
    // A vertex on the way from the witness counts as on its right.
    const int side = turn(kWitness, ray, b) > 0 ? 1 : -1;
    if ((turn(kWitness, ray, a) > 0) != (side > 0) && turn(a, b, kWitness) == side &&
        turn(a, b, ray) == -side)
      is_at_sea = !is_at_sea;
    return false;
  });
  if (wedges.empty() && is_at_sea) wedges.push_back({point, point, point});
  return wedges;
}

bool Coast::sees(const Wedge& from, const Wedge& to) const {
  return sees(Corner::of(from), Corner::of(to));
}

// A line that starts into the sea can leave it only across an arc or at a vertex. It may pass a
// vertex only within a single wedge.
bool Coast::sees(const Corner& from, const Corner& to) const {
  if (from.apex == to.apex) return from == to;
  if (from.apex == -to.apex) return arcs_.empty();
  if (!from.opens_toward(to.apex) || !to.opens_toward(from.apex)) return false;
  const Arc line{from.apex, to.apex};
  return !any_on_circle(line, [&](std::size_t i) {
    if (arcs_cross(line, arcs_[i])) return true;
    if (!lies_on(arcs_[i].from, line)) return false;
    const auto lets_pass = [&](const Corner& corner) {
      return corner.apex == arcs_[i].from && corner.opens_toward(line.from) &&
             corner.opens_toward(line.to);
    };
    return !lets_pass(corners_[i]) && std::ranges::none_of(corners_, lets_pass);
  });
}

bool Coast::is_near(Ray ray, double reach) const {
  return std::ranges::any_of(arcs_, [&](Arc arc) {
    const Ray pole = cross(arc.from, arc.to);
    const double height = dot(pole, ray) * kRadius / reach;
    return height * height <= dot(pole, pole) && distance_between(ray, arc) <= reach;
  });
}

}  // namespace nearway::testing
