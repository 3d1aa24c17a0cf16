// The metric of longitude and latitude, for a part that fits one gnomonic chart.
//
// The point (x, y) stands for the direction (x, y, R) from the centre of the Earth. Great circles
// are then straight lines, so everything but length works as it does in the plane.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/flat.h"
#include "geometry/on_sphere.h"

namespace nearway {

struct TangentPlane : Flat {
  static Vector3 ray(Point point) { return {point.x, point.y, kEarthRadius}; }
  static Point point_of(Vector3 v) { return (kEarthRadius / v.z) * Point{v.x, v.y}; }

  /// Works from `b - a`, and so stays accurate however near the points are.
  static Vector3 normal(Point a, Point b) { return cross(ray(a), {b.x - a.x, b.y - a.y, 0}); }
};

struct Sphere : OnSphere<TangentPlane> {
  /// By sin((α - β)/2) sin((α + β)/2) = sin²(α/2) - sin²(β/2), which is a difference of chords.
  static DistancePair distances(Point a, Point b, Point x) {
    const double sum = distance(a, x) + distance(b, x);
    if (sum == 0) return {0, 0};
    const Vector3 between = chord(a, b);
    const double squares = dot(between, 2 * chord(a, x) - between);
    const double sine = squares / (4 * std::sin(sum / kDiameter));
    return {kDiameter * std::asin(std::clamp(sine, -1.0, 1.0)), sum};
  }

 private:
  /// The vector from the unit vector of `a` to that of `b`.
  static Vector3 chord(Point a, Point b) {
    const double a_norm = norm(ray(a));
    const double b_norm = norm(ray(b));
    const double growth = dot(b - a, a + b) / (a_norm + b_norm);
    return (1 / b_norm) * (Vector3{b.x - a.x, b.y - a.y, 0} - (growth / a_norm) * ray(a));
  }
};

}  // namespace nearway
