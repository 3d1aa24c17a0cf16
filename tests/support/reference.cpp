#include "support/reference.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <stdexcept>
#include <utility>

#include "support/visibility.h"

namespace nearway::testing {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// A few roundings, relative to a coordinate.
constexpr double kRoundings = 4 * std::numeric_limits<double>::epsilon();

/// Whether some wedge at each vertex `leads` to one at the next, all along a line.
bool is_passable(std::span<const Point> line, auto wedges_at, auto leads) {
  if (line.empty()) return false;
  std::vector<Wedge> reached = wedges_at(line.front());
  for (const Point point : line.subspan(1)) {
    std::vector<Wedge> next = wedges_at(point);
    std::erase_if(next, [&](const Wedge& to) {
      return std::ranges::none_of(reached, [&](const Wedge& from) { return leads(from, to); });
    });
    reached = std::move(next);
  }
  return !reached.empty();
}

}  // namespace

double straight_distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

Reference::Reference(const Ring& outline) : Reference(std::vector{Polygon{outline}}) {}

Reference::Reference(const std::vector<Polygon>& polygons, Surface surface) : surface_(surface) {
  auto visibility = std::make_shared<const Visibility>(polygons);
  for (const Wedge& corner : visibility->corners()) {
    slack_ = std::max(
        {slack_, kRoundings * std::abs(corner.apex.x), kRoundings * std::abs(corner.apex.y)});
  }
  if (surface == Surface::kSphere) slack_ = kRoundings * 2 * kRadius;
  sightlines_ = std::move(visibility);
  link_bends();
}

Reference::Reference(std::shared_ptr<const Coast> coast, std::function<Ray(Point)> ray_of,
                     double slack)
    : surface_(Surface::kGlobe),
      sightlines_(std::move(coast)),
      ray_of_(std::move(ray_of)),
      slack_(slack + kRoundings * 4 * kRadius) {
  link_bends();
}

void Reference::link_bends() {
  const std::vector<Wedge>& bends = sightlines_->bends();
  for (const Wedge& bend : bends) {
    std::vector<Link>& links = links_.emplace_back();
    for (const std::size_t next : sightlines_->first_bends(bend))
      links.push_back({next, own_length(bend.apex, bends[next].apex)});
  }
}

double Reference::length(Point a, Point b) const { return own_length(own(a), own(b)); }

double Reference::own_length(Point a, Point b) const {
  if (surface_ == Surface::kPlane) return straight_distance(a, b);
  if (surface_ == Surface::kGlobe) return distance_between(unflattened(a), unflattened(b));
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

std::vector<Wedge> Reference::wedges_at(Point point) const {
  return sightlines_->wedges_at(own(point));
}

std::vector<Wedge> Reference::wedges_near(Point point, double reach) const {
  const Ray ray = unflattened(own(point));
  std::vector<Wedge> wedges = wedges_at(point);
  for (const Wedge& bend : sightlines_->bends()) {
    if (dot(unflattened(bend.apex), ray) > 0.3 && own_length(bend.apex, own(point)) <= reach)
      wedges.push_back(bend);
  }
  Random random(0);
  for (int tries = 0; wedges.empty() && tries < 100; ++tries)
    wedges = sightlines_->wedges_at(flattened(random_ray_near(random, ray, reach / kRadius)));
  return wedges;
}

bool Reference::contains(Point point) const { return !wedges_at(point).empty(); }

bool Reference::is_contact(Point point) const { return wedges_at(point).size() > 1; }

bool Reference::is_path(std::span<const Point> line) const {
  return is_passable(
      line, [&](Point point) { return wedges_at(point); },
      [&](const Wedge& from, const Wedge& to) { return sightlines_->sees(from, to); });
}

bool Reference::is_nearly_path(std::span<const Point> line, double reach) const {
  return is_passable(
      line, [&](Point point) { return wedges_near(point, reach); },
      [&](const Wedge& from, const Wedge& to) {
        const double straight = own_length(from.apex, to.apex);
        return sightlines_->sees(from, to) ||
               between(place({}, from), place({}, to)) <= straight + tolerance(straight);
      });
}

std::optional<double> Reference::distance(Point from, Point to) const {
  if (!contains(from) || !contains(to)) return std::nullopt;
  return between(place(from), place(to));
}

Reference::Place Reference::place(Point point) const {
  const std::vector<Wedge> wedges = wedges_at(point);
  if (wedges.empty()) throw std::invalid_argument("the point is outside the reference's domain");
  return place(point, wedges[0]);
}

// Dijkstra's algorithm.
Reference::Place Reference::place(Point point, const Wedge& wedge) const {
  Place result{point, wedge, sightlines_->first_bends(wedge),
               std::vector(links_.size(), kInfinity)};
  using Reached = std::pair<double, std::size_t>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> queue;
  const auto reach = [&](std::size_t bend, double length) {
    if (length < result.to_bend[bend]) queue.emplace(result.to_bend[bend] = length, bend);
  };
  for (const std::size_t bend : result.first_bends)
    reach(bend, own_length(wedge.apex, sightlines_->bends()[bend].apex));
  while (!queue.empty()) {
    const auto [length, bend] = queue.top();
    queue.pop();
    if (length > result.to_bend[bend]) continue;
    for (const Link& link : links_[bend]) reach(link.bend, length + link.length);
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
  if (sightlines_->sees(from.wedge, to.wedge)) return own_length(from.wedge.apex, end);
  double best = kInfinity;
  for (const std::size_t last : to.first_bends) {
    if (from.to_bend[last] >= best) continue;
    best = std::min(best, from.to_bend[last] + own_length(sightlines_->bends()[last].apex, end));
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
    if (own_length(from.wedge.apex, site.wedge.apex) >= limit) continue;
    const double way = between(from, site);
    if (way >= limit) continue;
    nearest.insert(std::ranges::upper_bound(nearest, way), way);
    if (nearest.size() > k) nearest.pop_back();
    if (nearest.size() == k) limit = nearest.back();
  }
  return nearest;
}

double Reference::tolerance(double distance) const { return std::max(1e-9 * distance, slack_); }

}  // namespace nearway::testing
