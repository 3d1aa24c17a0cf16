#include "geometry/lonlat.h"

#include <algorithm>
#include <vector>

#include "base/check.h"

namespace nearway {
namespace {

Point lonlat_of(Vector3 v) {
  return (1 / kDegree) * Point{std::atan2(v.y, v.x), std::atan2(v.z, std::hypot(v.x, v.y))};
}

/// The direction of `to`, as east, north and up at `from`.
Vector3 seen_from(Point from, Point to) {
  const double turn = std::remainder(to.x - from.x, 360) * kDegree;
  const double rise = (to.y - from.y) * kDegree;
  const double width = std::cos(to.y * kDegree);
  const double sag = 2 * width * std::pow(std::sin(turn / 2), 2);
  return {width * std::sin(turn), std::sin(rise) + sag * std::sin(from.y * kDegree),
          std::cos(rise) - sag * std::cos(from.y * kDegree)};
}

double length_to(Vector3 direction) {
  const auto [east, north, up] = direction;
  return kEarthRadius * std::atan2(std::sqrt(east * east + north * north), up);
}

Vector3 farthest(std::span<const Vector3> points, Vector3 from) {
  std::size_t found = 0;
  double least = dot(points[0], from);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double cosine = dot(points[i], from);
    found = cosine < least ? i : found;
    least = std::min(least, cosine);
  }
  return points[found];
}

/// Bădoiu and Clarkson's method (2003): ever shorter steps toward the farthest point. Each round
/// takes its steps among a few points, the core set, and then adds the farthest of all points to
/// that set.
Vector3 centre_of_cap(std::span<const Vector3> points) {
  constexpr int kRounds = 8;
  constexpr int kSteps = 100;
  NEARWAY_ASSERT(!points.empty());
  Vector3 centre = points[0];
  std::vector<Vector3> few{centre};
  for (int round = 0; round < kRounds; ++round) {
    few.push_back(farthest(points, centre));
    for (int step = 2; step < kSteps; ++step) {
      centre = centre + (1.0 / step) * (farthest(few, centre) - centre);
    }
  }
  return norm(centre) > 0 ? normalised(centre) : points[0];
}

}  // namespace

Vector3 unit_vector(Point lonlat) {
  if (std::abs(lonlat.y) == 90) return {0, 0, std::copysign(1, lonlat.y)};
  const double longitude = std::abs(lonlat.x) <= 720 ? lonlat.x : std::remainder(lonlat.x, 360);
  const long quarters = std::lrint(longitude / 90);
  const double rest = (longitude - 90 * static_cast<double>(quarters)) * kDegree;
  const double width = std::cos(lonlat.y * kDegree);
  Point flat = width * Point{std::cos(rest), std::sin(rest)};
  if ((quarters & 1) != 0) flat = {-flat.y, flat.x};
  if ((quarters & 2) != 0) flat = {-flat.x, -flat.y};
  return {flat.x, flat.y, std::sin(lonlat.y * kDegree)};
}

Point rounded_lonlat(Vector3 vector) {
  const Point lonlat = lonlat_of(vector);
  return {std::round(lonlat.x * 1e12) / 1e12, std::round(lonlat.y * 1e12) / 1e12};
}

double great_circle_distance(Point from, Point to) { return length_to(seen_from(from, to)); }

Course great_circle_course(Point from, Point to) {
  const Vector3 direction = seen_from(from, to);
  return {length_to(direction), std::atan2(direction.x, direction.y)};
}

void append_great_circle(Ring& line, Point from, Point to, double step) {
  NEARWAY_ASSERT(step > 0);
  const double length = great_circle_distance(from, to);
  const double angle = length / kEarthRadius;
  const double steps = std::ceil(length / step);
  double longitude = from.x;
  for (double i = 1; i < steps; ++i) {
    const Point point = lonlat_of(std::sin((1 - i / steps) * angle) * unit_vector(from) +
                                  std::sin(i / steps * angle) * unit_vector(to));
    line.push_back({longitude = longitude_near(point.x, longitude), point.y});
  }
  line.push_back({longitude_near(to.x, longitude), to.y});
}

// A curve strays from its chord by at most an eighth of its sideways acceleration.
double stray_of(Point a, Point b) {
  const Point span = kDegree * Point{std::abs(b.x - a.x), std::abs(b.y - a.y)};
  const auto [low, high] = std::minmax({std::abs(a.y), std::abs(b.y)});
  const double widest = a.y * b.y > 0 ? std::cos(low * kDegree) : 1;
  return kEarthRadius * std::sin(high * kDegree) * span.x * (span.x * widest + 2 * span.y) / 8;
}

double spherical_area(std::span<const Point> ring) {
  double sum = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = kDegree * ring[i];
    const Point b = kDegree * ring[(i + 1) % ring.size()];
    const double half = (b.y - a.y) / 2;
    const double mean_sine = std::sin(a.y + half) * (half == 0 ? 1 : std::sin(half) / half);
    sum -= (b.x - a.x) * (mean_sine - std::sin(kDegree * ring[0].y));
  }
  return sum * kEarthRadius * kEarthRadius;
}

Gnomonic::Gnomonic(std::span<const Vector3> points) : centre_(centre_of_cap(points)) {
  const Vector3 axis = std::abs(centre_.z) < 0.9 ? Vector3{0, 0, 1} : Vector3{1, 0, 0};
  east_ = normalised(cross(axis, centre_));
  north_ = cross(centre_, east_);
  const Vector3 rim = farthest(points, centre_);
  radius_ = std::atan2(norm(cross(rim, centre_)), dot(rim, centre_)) / kDegree;
}

}  // namespace nearway
