// A geodesic maps to a great circle on Bessel's auxiliary sphere, whose latitudes are the reduced
// ones, β. Its length and its longitudes are integrals along that circle's arc σ. As in Karney
// (2013), "Algorithms for geodesics", the unknown is the bearing α at the start: with the ends in a
// standard order the longitude reached rises with it, so its root is bracketed.
#include "geometry/geodesic.h"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "geometry/root.h"

namespace nearway {
namespace {

constexpr double kEquatorialRadius = 6'378'137;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kAxisRatio = 1 - kFlattening;
constexpr double kSecondEccentricitySquared = 1 / (kAxisRatio * kAxisRatio) - 1;

/// Both integrands are functions of x = e'² sin²β, which is below 0.007. These are their series:
/// that of √(1 + x) for the length, and of (2 - f) / (1 + (1 - f) √(1 + x)) for the longitude.
using Series = std::array<double, 5>;
constexpr Series kLengthSeries{1, 1.0 / 2, -1.0 / 8, 1.0 / 16, -5.0 / 128};
constexpr Series kLongitudeSeries = [] {
  constexpr double kC = kAxisRatio / (1 + kAxisRatio);
  return Series{1, -kC / 2, kC / 8 + kC * kC / 4, -kC / 16 - kC * kC / 8 - kC * kC * kC / 8};
}();

struct ReducedLatitude {
  explicit ReducedLatitude(double degrees)
      : sine(kAxisRatio * std::sin(degrees * kDegree)), cosine(std::cos(degrees * kDegree)) {
    const double length = std::hypot(sine, cosine);
    sine /= length;
    cosine /= length;
  }

  double sine;
  double cosine;
};

/// The geodesic that leaves a southern latitude eastward, as far as where it first crosses a
/// latitude no farther from the equator, heading north.
struct Shot {
  /// The bearing is counted from east, since near there the longitude is most sensitive to it.
  Shot(ReducedLatitude from, ReducedLatitude to, double south_of_east)
      : east(std::cos(south_of_east) * from.cosine) {
    north[0] = -std::sin(south_of_east) * from.cosine;
    const double widening = from.cosine < -from.sine
                                ? (to.cosine - from.cosine) * (to.cosine + from.cosine)
                                : (from.sine - to.sine) * (from.sine + to.sine);
    north[1] = std::sqrt(std::max(0.0, north[0] * north[0] + widening));

    // The integrals of the powers of x, each from the one before, by parts.
    const double highest_x = kSecondEccentricitySquared * (1 - east * east);
    double integral = std::atan2(to.sine, north[1]) - std::atan2(from.sine, north[0]);
    double at_start = kSecondEccentricitySquared * from.sine * north[0];
    double at_end = kSecondEccentricitySquared * to.sine * north[1];
    longitude = std::atan2(east * to.sine, north[1]) - std::atan2(east * from.sine, north[0]);
    for (std::size_t n = 0; n < kLengthSeries.size(); ++n) {
      length += kEquatorialRadius * kAxisRatio * kLengthSeries[n] * integral;
      longitude -= kFlattening * east * kLongitudeSeries[n] * integral;
      const auto odd = static_cast<double>(2 * n + 1);
      integral = (odd * highest_x * integral - (at_end - at_start)) / (odd + 1);
      at_start *= kSecondEccentricitySquared * from.sine * from.sine;
      at_end *= kSecondEccentricitySquared * to.sine * to.sine;
    }
  }

  double east;                    ///< sin α cos β, which is the same all along, by Clairaut.
  std::array<double, 2> north{};  ///< cos α cos β, at the start and at the end.
  double longitude = 0;
  double length = 0;
};

}  // namespace

Course geodesic_course(Point from, Point to) {
  if (!is_finite(from) || !is_finite(to)) return {NAN, NAN};
  const double eastward = std::remainder(to.x - from.x, 360);
  if (from.y == to.y && (eastward == 0 || std::abs(from.y) == 90)) return {};
  const bool is_reversed = std::abs(from.y) < std::abs(to.y);
  if (is_reversed) std::swap(from, to);
  const double flip = std::signbit(from.y) ? 1 : -1;
  const ReducedLatitude start(flip * from.y);
  const ReducedLatitude end(flip * to.y);
  const double longitude = std::abs(eastward) * kDegree;

  const auto excess = [&](double angle) { return Shot(start, end, angle).longitude - longitude; };
  const Shot shot(start, end, find_root(excess, -std::numbers::pi / 2, std::numbers::pi / 2, 0));
  // What is left of the longitude is made up to first order. Along the equator, where the longitude
  // leaps with the bearing, that is exact.
  const double length = shot.length + (longitude - shot.longitude) * kEquatorialRadius * shot.east;
  return {std::max(0.0, length), std::atan2(std::copysign(shot.east, eastward),
                                            flip * (is_reversed ? -shot.north[1] : shot.north[0]))};
}

}  // namespace nearway
