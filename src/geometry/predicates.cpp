#include "geometry/predicates.h"

// clang-format off
#include "geometry/cgal_setup.h"
// clang-format on

#include <CGAL/MP_Float.h>
#include <CGAL/Quotient.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

namespace nearway {
namespace {

using Exact = CGAL::MP_Float;

#ifdef __MINGW32__
constexpr bool kHasExactFma = false;  // Its own rounds the product.
#else
constexpr bool kHasExactFma = true;
#endif

int compare(double a, double b) { return static_cast<int>(a > b) - static_cast<int>(a < b); }

/// Whether `a - b` needs no rounding. Taking the larger operand back out is always exact.
bool subtracts_exactly(double a, double b) {
  const double difference = a - b;
  return a - difference == b && difference + b == a;
}

bool subtracts_exactly(Point a, Point b) {
  return subtracts_exactly(a.x, b.x) && subtracts_exactly(a.y, b.y);
}

/// The determinant of `in_circle`, with Shewchuk's own bound on its rounding.
Estimate estimate_in_circle(Point a, Point b, Point c, Point d) {
  const std::array offsets{a - d, b - d, c - d};
  double value = 0;
  double sizes = 0;
  double squares = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const double square = dot(offsets[i], offsets[i]);
    const double first = offsets[(i + 1) % 3].x * offsets[(i + 2) % 3].y;
    const double second = offsets[(i + 1) % 3].y * offsets[(i + 2) % 3].x;
    value += square * (first - second);
    sizes += square * (std::abs(first) + std::abs(second));
    squares += square;
  }
  return {value, 12 * 0x1p-53 * sizes + 0x1p-1000 * (1 + squares)};
}

/// Whether four points are the corners of an upright rectangle, in any order, or two of them are
/// the same as the other two.
bool is_rectangle(Point a, Point b, Point c, Point d) {
  const auto pair_up = [&](double Point::*axis) {
    return (a.*axis == b.*axis && c.*axis == d.*axis) ||
           (a.*axis == c.*axis && b.*axis == d.*axis) || (a.*axis == d.*axis && b.*axis == c.*axis);
  };
  return pair_up(&Point::x) && pair_up(&Point::y);
}

/// The determinant of `in_circle`, from the offsets of three points from the fourth: x, y, x, y, x,
/// y.
template <class Number>
Number circle_determinant(const std::array<Number, 6>& offsets) {
  const auto& [ux, uy, vx, vy, wx, wy] = offsets;
  return (ux * ux + uy * uy) * (vx * wy - vy * wx) + (vx * vx + vy * vy) * (wx * uy - wy * ux) +
         (wx * wx + wy * wy) * (ux * vy - uy * vx);
}

/// `in_circle` for points of a lattice, such as a raster's corners, where ties are common. None
/// unless their offsets are whole numbers of some unit, below 2^30.
std::optional<int> in_circle_on_lattice(Point a, Point b, Point c, Point d) {
  __extension__ using Wide = __int128;
  if (!subtracts_exactly(a, d) || !subtracts_exactly(b, d) || !subtracts_exactly(c, d))
    return std::nullopt;
  const std::array offsets{a.x - d.x, a.y - d.y, b.x - d.x, b.y - d.y, c.x - d.x, c.y - d.y};
  double largest = 0x1p-900;
  for (const double offset : offsets) largest = std::max(largest, std::abs(offset));
  const double unit = std::ldexp(1, std::ilogb(largest) - 29);
  std::array<Wide, 6> whole{};
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const auto units = static_cast<std::int64_t>(offsets[i] / unit);
    if (static_cast<double>(units) * unit != offsets[i]) return std::nullopt;
    whole[i] = units;
  }
  const Wide determinant = circle_determinant(whole);
  return static_cast<int>(determinant > 0) - static_cast<int>(determinant < 0);
}

/// `exact_crossing`, if plain arithmetic is sure to round to the same point. It mostly is where the
/// lines cross much nearer to an end of each than to the origin.
std::optional<Point> filtered_crossing(Point a, Point b, Point c, Point d) {
  // The sides' areas are taken about the ends that are nearer to the crossing.
  if (std::abs(cross(b - a, d - a)) < std::abs(cross(b - a, c - a))) std::swap(c, d);
  const auto area = [&](Point p) {
    const double first = (d.x - c.x) * (p.y - c.y);
    const double second = (d.y - c.y) * (p.x - c.x);
    return Estimate{first - second, 0x1p-51 * (std::abs(first) + std::abs(second)) + 0x1p-1000};
  };
  if (std::abs(area(b).value) < std::abs(area(a).value)) std::swap(a, b);
  const auto [start, start_error] = area(a);
  const auto [end, end_error] = area(b);
  const double share =
      start_error / std::abs(start) + (start_error + end_error) / std::abs(start - end) + 0x1p-50;
  if (!(share < 0.01)) return std::nullopt;
  const Point step = (start / (start - end)) * (b - a);
  const Point crossing = a + (1 - 2 * share) * step;
  return crossing == a + (1 + 2 * share) * step ? std::optional(crossing) : std::nullopt;
}

}  // namespace

int exact_cross_sign(Point a, Point b, Point c, Point d) {
  const int first_sign = compare(b.x, a.x) * compare(d.y, c.y);
  const int second_sign = compare(b.y, a.y) * compare(d.x, c.x);
  if (first_sign != second_sign || first_sign == 0) return compare(first_sign, second_sign);
  if ((a == c && b == d) || (a == d && b == c)) return 0;

  if (subtracts_exactly(b, a) && subtracts_exactly(d, c)) {
    const Point u = b - a;
    const Point v = d - c;
    const double first = u.x * v.y;
    const double second = u.y * v.x;
    // Rounding keeps order, and what it took from a product of ordinary size is itself a double.
    if (first != second) return compare(first, second);
    if (kHasExactFma && std::isfinite(first) && std::abs(first) > 0x1p-900) {
      return compare(std::fma(u.x, v.y, -first), std::fma(u.y, v.x, -second));
    }
  }

  return CGAL::compare((Exact(b.x) - Exact(a.x)) * (Exact(d.y) - Exact(c.y)),
                       (Exact(b.y) - Exact(a.y)) * (Exact(d.x) - Exact(c.x)));
}

int exact_in_circle(Point a, Point b, Point c, Point d) {
  if (is_rectangle(a, b, c, d)) return 0;
  // The rounding is least when the offsets are taken from a point that is near the others.
  for (const auto [value, error] :
       {estimate_in_circle(a, b, c, d), estimate_in_circle(b, a, d, c)}) {
    if (std::abs(value) > error) return compare(value, 0);
  }
  if (const std::optional<int> sign = in_circle_on_lattice(a, b, c, d)) return *sign;
  const Exact x(d.x);
  const Exact y(d.y);
  return CGAL::sign(circle_determinant<Exact>({Exact(a.x) - x, Exact(a.y) - y, Exact(b.x) - x,
                                               Exact(b.y) - y, Exact(c.x) - x, Exact(c.y) - y}));
}

Point exact_crossing(Point a, Point b, Point c, Point d) {
  if (const std::optional<Point> crossing = filtered_crossing(a, b, c, d)) return *crossing;
  using Fraction = CGAL::Quotient<Exact>;
  const auto height = [&](Point p) -> Fraction {
    return (Exact(d.x) - Exact(c.x)) * (Exact(p.y) - Exact(c.y)) -
           (Exact(d.y) - Exact(c.y)) * (Exact(p.x) - Exact(c.x));
  };
  const Fraction start = height(a);
  const Fraction along = start / (start - height(b));
  const auto coordinate = [&](double from, double to) {
    const Fraction exact = Fraction(from) + along * (Fraction(to) - Fraction(from));
    const double truncated = CGAL::to_double(exact);
    return truncated + CGAL::to_double(Fraction(exact - Fraction(truncated)));
  };
  return {coordinate(a.x, b.x), coordinate(a.y, b.y)};
}

}  // namespace nearway
