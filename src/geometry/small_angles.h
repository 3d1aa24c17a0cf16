// Inverse trigonometry that is quick for the small angles of most journeys. Below a threshold these
// sum Taylor's series as far as the rounding, in an order that keeps the processor busy.
#pragma once

#include <cmath>

namespace nearway {

/// As `std::asin`, from 0 to 1.
[[gnu::always_inline]] inline double arcsine(double sine) {
  if (sine > 0.125) return std::asin(sine);
  const double x = sine * sine;
  const double xx = x * x;
  const double low = (1.0 / 6 + 3.0 / 40 * x) + xx * (5.0 / 112 + 35.0 / 1152 * x);
  const double high =
      (63.0 / 2816 + 231.0 / 13312 * x) + xx * (143.0 / 10240 + 6435.0 / 557056 * x);
  return sine + sine * x * (low + xx * xx * high);
}

/// As `std::atan2`, for a `y` that is not negative.
[[gnu::always_inline]] inline double angle_of(double y, double x) {
  if (!(y < 0.125 * x)) return std::atan2(y, x);
  const double tangent = y / x;
  const double t = tangent * tangent;
  const double tt = t * t;
  const double low = (1.0 / 3 - 1.0 / 5 * t) + tt * (1.0 / 7 - 1.0 / 9 * t);
  const double high = (1.0 / 11 - 1.0 / 13 * t) + tt * (1.0 / 15 - 1.0 / 17 * t);
  return tangent - tangent * t * (low + tt * tt * high);
}

}  // namespace nearway
