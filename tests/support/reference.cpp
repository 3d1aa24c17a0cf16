#include "support/reference.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace nearway::testing {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kRadius = 6371008.8;

/// Shortens each of `lengths` where a detour of `offset` followed by `onward` is shorter.
void relax(std::vector<double>& lengths, double offset, const std::vector<double>& onward) {
  if (offset == kInfinity) return;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = std::min(lengths[i], offset + onward[i]);
  }
}

}  // namespace

double straight_distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

Reference::Reference(const Ring& outline) : Reference(std::vector{Polygon{outline}}) {}

Reference::Reference(const std::vector<Polygon>& polygons, Surface surface)
    : surface_(surface), visibility_(polygons) {
  for (const Wedge& corner : visibility_.corners()) {
    if (corner.is_reflex()) bends_.push_back(corner);
    largest_coordinate_ =
        std::max({largest_coordinate_, std::abs(corner.apex.x), std::abs(corner.apex.y)});
  }
  if (surface == Surface::kSphere) largest_coordinate_ = 2 * kRadius;
  for (const Wedge& bend : bends_) {
    std::vector<double>& row = between_bends_.emplace_back(bends_.size(), kInfinity);
    for (const std::size_t next : first_bends(bend)) {
      row[next] = length(bend.apex, bends_[next].apex);
    }
  }
  // Floyd and Warshall's all-pairs search.
  for (std::size_t via = 0; via < bends_.size(); ++via) {
    for (std::vector<double>& row : between_bends_) relax(row, row[via], between_bends_[via]);
  }
}

double Reference::length(Point a, Point b) const {
  if (surface_ == Surface::kPlane) return straight_distance(a, b);
  // The chord between the two unit vectors.
  const long double a_scale =
      1 / std::sqrt(1.0L * a.x * a.x + 1.0L * a.y * a.y + 1.0L * kRadius * kRadius);
  const long double b_scale =
      1 / std::sqrt(1.0L * b.x * b.x + 1.0L * b.y * b.y + 1.0L * kRadius * kRadius);
  const auto x = static_cast<double>(a.x * a_scale - b.x * b_scale);
  const auto y = static_cast<double>(a.y * a_scale - b.y * b_scale);
  const auto z = static_cast<double>(kRadius * (a_scale - b_scale));
  return 2 * kRadius * std::asin(std::sqrt(x * x + y * y + z * z) / 2);
}

// A taut path turns only at a corner that it grazes, with both of the corner's edges on one side.
std::vector<std::size_t> Reference::first_bends(const Wedge& from) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < bends_.size(); ++i) {
    const Wedge& bend = bends_[i];
    const bool grazes =
        turn(from.apex, bend.apex, bend.first) * turn(from.apex, bend.apex, bend.last) >= 0;
    if (grazes && visibility_.sees(from, bend)) found.push_back(i);
  }
  return found;
}

bool Reference::contains(Point point) const { return !visibility_.wedges_at(point).empty(); }

bool Reference::is_contact(Point point) const { return visibility_.wedges_at(point).size() > 1; }

bool Reference::is_path(std::span<const Point> line) const {
  if (line.empty()) return false;
  std::vector<Wedge> reached = visibility_.wedges_at(line.front());
  for (const Point point : line.subspan(1)) {
    std::vector<Wedge> next = visibility_.wedges_at(point);
    std::erase_if(next, [&](const Wedge& to) {
      return std::ranges::none_of(reached,
                                  [&](const Wedge& from) { return visibility_.sees(from, to); });
    });
    reached = std::move(next);
  }
  return !reached.empty();
}

std::optional<double> Reference::distance(Point from, Point to) const {
  if (!contains(from) || !contains(to)) return std::nullopt;
  return between(place(from), place(to));
}

Reference::Place Reference::place(Point point) const {
  const std::vector<Wedge> wedges = visibility_.wedges_at(point);
  if (wedges.empty()) throw std::invalid_argument("the point is outside the reference's domain");
  Place result{wedges[0], first_bends(wedges[0]), std::vector(bends_.size(), kInfinity)};
  for (const std::size_t bend : result.first_bends) {
    relax(result.to_bend, length(point, bends_[bend].apex), between_bends_[bend]);
  }
  return result;
}

std::vector<Reference::Place> Reference::places(std::span<const Point> points) const {
  std::vector<Place> result;
  for (const Point point : points) result.push_back(place(point));
  return result;
}

double Reference::between(const Place& from, const Place& to) const {
  const Point end = to.wedge.apex;
  if (visibility_.sees(from.wedge, to.wedge)) return length(from.wedge.apex, end);
  double best = kInfinity;
  for (const std::size_t last : to.first_bends) {
    best = std::min(best, from.to_bend[last] + length(bends_[last].apex, end));
  }
  return best;
}

std::vector<double> Reference::distances(const Place& from, std::span<const Place> sites) const {
  std::vector<double> result;
  for (const Place& site : sites) result.push_back(between(from, site));
  return result;
}

std::vector<double> Reference::nearest_distances(const Place& from, std::span<const Place> sites,
                                                 std::size_t k, double limit) const {
  std::vector<double> nearest;
  for (const Place& site : sites) {
    if (length(from.wedge.apex, site.wedge.apex) >= limit) continue;
    const double way = between(from, site);
    if (way >= limit) continue;
    nearest.insert(std::ranges::upper_bound(nearest, way), way);
    if (nearest.size() > k) nearest.pop_back();
    if (nearest.size() == k) limit = nearest.back();
  }
  return nearest;
}

double Reference::tolerance(double distance) const {
  return std::max(1e-9 * distance,
                  4 * std::numeric_limits<double>::epsilon() * largest_coordinate_);
}

}  // namespace nearway::testing
