// The reference's own geometry of the sphere. Its turns are exact.
#pragma once

#include <cmath>

#include "nearway/geometry.h"
#include "support/exact.h"
#include "support/random.h"

namespace nearway::testing {

inline constexpr double kRadius = 6371008.8;

/// A direction from the centre of the Earth. No coordinate is much over 1.
struct Ray {
  double x = 0;
  double y = 0;
  double z = 0;

  friend auto operator<=>(const Ray&, const Ray&) = default;
  friend Ray operator+(Ray a, Ray b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Ray operator-(Ray a) { return {-a.x, -a.y, -a.z}; }
  friend Ray operator*(double factor, Ray a) { return {factor * a.x, factor * a.y, factor * a.z}; }
  friend double dot(Ray a, Ray b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Ray unit(Ray a) { return (1 / std::sqrt(dot(a, a))) * a; }
  friend Ray cross(Ray a, Ray b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
};

/// The shorter way between two rays that are not opposite.
struct Arc {
  Ray from;
  Ray to;

  friend auto operator<=>(const Arc&, const Arc&) = default;
};

/// 1 if `c` lies left of the great circle from `a` to `b`, -1 if right, 0 if on it.
inline int turn(Ray a, Ray b, Ray c) {
  const double volume = dot(cross(a, b), c);
  if (std::abs(volume) > 1e-14) return volume > 0 ? 1 : -1;
  if (a == b || b == c || c == a) return 0;
  return determinant_sign({{{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}}});
}

/// Whether a ray lies on an arc and is neither end.
bool lies_on(Ray ray, Arc arc);

/// Whether arcs cross at one point that is an end of neither.
bool arcs_cross(Arc first, Arc second);

/// In metres.
double distance_between(Ray a, Ray b);
double distance_between(Ray ray, Arc arc);

/// A *flat* point stands for a ray with |x| + |y| + |z| = 1: it is that ray's x and y, mirrored in
/// the equator's nearest side if it is in the south. Coordinates are multiples of 2^-52, so both
/// ways are exact. Each ray has one flat point.
Ray unflattened(Point flat);
Point flattened(Ray ray);

/// The nearest ray that has a flat point. Zeros stay zero, and opposite rays stay opposite.
inline Ray on_grid(Ray ray) { return unflattened(flattened(ray)); }

Ray ray_at(Point lonlat);
/// In multiples of 2^-40°, so that a whole turn can be added exactly.
Point lonlat_of(Ray ray);

Ray random_ray(Random& random);
/// At that angle from the centre, in any direction.
Ray random_ray_near(Random& random, Ray centre, double angle);

}  // namespace nearway::testing
