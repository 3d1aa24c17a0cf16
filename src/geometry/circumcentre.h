// About the centre of the circle through three points, in each metric. It is a guess: where the
// points are nearly in line or coincide, it is still some point that can be measured from.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/globe.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {

/// The centre is kept no farther from `b` than `most`.
inline Point circumcentre(Plane /*metric*/, Point a, Point b, Point c, double most) {
  const Point u = a - b;
  const Point v = c - b;
  const double extent = std::sqrt(std::max(dot(u, u), dot(v, v)));
  if (extent == 0) return b;
  const Point s = (1 / extent) * u;
  const Point t = (1 / extent) * v;
  const Point along = dot(s, s) * t - dot(t, t) * s;
  const double length = std::sqrt(dot(along, along));
  if (length == 0) return b;
  const double radius = std::clamp(extent * length / (2 * cross(s, t)), -most, most);
  return b + (radius / length) * Point{along.y, -along.x};
}

/// The nearer pole of the circle through three points, or `b` if the points are not distinct.
template <class Metric>
Vector3 pole_of(Point a, Point b, Point c) {
  const auto direction = [](Point p) { return normalised(Metric::ray(p)); };
  const Vector3 middle = direction(b);
  const Vector3 normal = cross(direction(a) - middle, direction(c) - middle);
  return norm(normal) == 0 ? middle : (dot(normal, middle) < 0 ? -1 : 1) * normalised(normal);
}

inline Point circumcentre(Globe /*metric*/, Point a, Point b, Point c, double /*most*/) {
  return Globe::point_of(pole_of<Globe>(a, b, c));
}

/// The centre is kept clear of the chart's horizon, where coordinates lose their precision.
inline Point circumcentre(Sphere /*metric*/, Point a, Point b, Point c, double /*most*/) {
  const Vector3 middle = normalised(Sphere::ray(b));
  Vector3 pole = pole_of<Sphere>(a, b, c);
  for (int halvings = 0; pole.z < middle.z / 8 && halvings < 8; ++halvings) {
    pole = normalised(pole + middle);
  }
  return pole.z < middle.z / 8 ? b : Sphere::point_of(pole);
}

}  // namespace nearway
