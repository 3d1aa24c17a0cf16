#include "geometry/predicates.h"

#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <random>

namespace nearway {
namespace {

/// For whole numbers below 2^62.
int integer_cross_sign(Point a, Point b, Point c, Point d) {
  const auto gap = [](double to, double from) -> __int128 {
    return static_cast<std::int64_t>(to) - static_cast<std::int64_t>(from);
  };
  const __int128 determinant = gap(b.x, a.x) * gap(d.y, c.y) - gap(b.y, a.y) * gap(d.x, c.x);
  return static_cast<int>(determinant > 0) - static_cast<int>(determinant < 0);
}

/// Scaling by a power of two keeps the sign, but makes the products underflow or overflow.
void expect_sign_at_all_scales(Point a, Point b, Point c, Point d, int sign) {
  for (const double s : {1.0, 0x1p-1074, 0x1p-560, 0x1p-480, 0x1p900}) {
    ASSERT_EQ(cross_sign(s * a, s * b, s * c, s * d), sign) << "scale " << s;
    ASSERT_EQ(exact_cross_sign(s * a, s * b, s * c, s * d), sign) << "scale " << s;
  }
}

// Whole numbers give the crossing as a fraction, and so show whether it was rounded to the nearest.
TEST(Crossing, IsTheNearestPointToTheExactOne) {
  std::mt19937_64 random(1);
  const auto whole = [&](int bits) { return static_cast<double>(random() % (1ULL << bits)); };
  for (int i = 0; i < 20'000; ++i) {
    // In this range a double is a whole number of 2^-20.
    const Point origin{0x1.8p32, 0x1.8p32};
    const int bits = 4 + i % 26;
    const auto near = [&] { return origin + Point{whole(bits), whole(bits)}; };
    const auto [a, b, c, d] = std::array{near(), near(), near(), near()};
    if (orientation(a, b, c) * orientation(a, b, d) >= 0 ||
        orientation(c, d, a) * orientation(c, d, b) >= 0)
      continue;
    const auto wide = [](double value) -> __int128 { return static_cast<std::int64_t>(value); };
    const auto height = [&, c = c, d = d](Point p) {
      return wide(d.x - c.x) * wide(p.y - c.y) - wide(d.y - c.y) * wide(p.x - c.x);
    };
    const __int128 rise = height(a) - height(b);
    const __int128 off = wide((exact_crossing(a, b, c, d).x - a.x) * 0x1p20) * rise -
                         height(a) * wide((b.x - a.x) * 0x1p20);
    ASSERT_TRUE(2 * (off < 0 ? -off : off) <= (rise < 0 ? -rise : rise)) << i;
  }
}

TEST(CrossSign, IsRightForEveryChoiceOfFourPointsOnASmallGrid) {
  for (int code = 0; code < 9 * 9 * 9 * 9; ++code) {
    std::array<Point, 4> points;
    int digits = code;
    for (Point& p : points) {
      p = {std::fmod(digits, 3) - 1, std::fmod(std::floor(digits / 3.0), 3) - 1};
      digits /= 9;
    }
    const auto [a, b, c, d] = points;
    ASSERT_NO_FATAL_FAILURE(expect_sign_at_all_scales(a, b, c, d, integer_cross_sign(a, b, c, d)));
  }
}

TEST(CrossSign, IsRightForNearlyParallelDirections) {
  std::mt19937_64 random(1);
  const auto whole = [&](int bits) {
    return static_cast<double>(static_cast<std::int64_t>(random()) >> (63 - bits));
  };
  std::array<int, 3> signs_seen{};
  for (int i = 0; i < 20'000; ++i) {
    const int bits = 20 + i % 40;  // Products round from 27 bits, and differences from 53.
    const Point a{whole(i % 60), whole(i % 60)};
    const Point c{whole(bits), whole(bits)};
    const Point step{whole(bits), whole(bits)};
    const Point b = a + step;
    const Point d = c + 3 * step + Point{whole(0), whole(0)};
    const int sign = integer_cross_sign(a, b, c, d);
    ++signs_seen[sign + 1];
    ASSERT_NO_FATAL_FAILURE(expect_sign_at_all_scales(a, b, c, d, sign)) << "case " << i;
  }
  for (const int count : signs_seen) EXPECT_GT(count, 1000);
}

TEST(Orientation, SeparatesProductsThatRoundToTheSameDouble) {
  constexpr double kLarge = 0x1p40;
  EXPECT_EQ(orientation({0, 0}, {kLarge, kLarge - 1}, {kLarge + 1, kLarge}), 1);
  EXPECT_EQ(orientation({0, 0}, {kLarge + 1, kLarge}, {kLarge, kLarge - 1}), -1);
}

TEST(Orientation, SeesAPointOneUlpOffALine) {
  EXPECT_EQ(orientation({0.1, 0.1}, {12, 12}, {24, 24}), 0);
  EXPECT_EQ(orientation({0.1, std::nextafter(0.1, 1.0)}, {12, 12}, {24, 24}), 1);
  EXPECT_EQ(orientation({std::nextafter(0.1, 1.0), 0.1}, {12, 12}, {24, 24}), -1);
}

void expect_in_circle_at_all_scales(Point a, Point b, Point c, Point d, int sign) {
  for (const double s : {1.0, 0x1p-1000, 0x1p-560, 0x1p-270, 0x1p250, 0x1p900}) {
    ASSERT_EQ(in_circle(s * a, s * b, s * c, s * d), sign) << "scale " << s;
    ASSERT_EQ(exact_in_circle(s * a, s * b, s * c, s * d), sign) << "scale " << s;
  }
}

TEST(InCircle, IsRightForEveryChoiceOfFourPointsOnASmallGrid) {
  for (int choice = 0; choice < 9 * 9 * 9 * 9; ++choice) {
    std::array<Point, 4> points;
    for (int digits = choice; Point & point : points) {
      point = {static_cast<double>(digits % 3), static_cast<double>(digits / 3 % 3)};
      digits /= 9;
    }
    const auto [a, b, c, d] = points;
    const auto term = [d = d](Point p, Point q, Point r) {
      return dot(p - d, p - d) * cross(q - d, r - d);
    };
    const double determinant = term(a, b, c) + term(b, c, a) + term(c, a, b);
    expect_in_circle_at_all_scales(a, b, c, d, determinant > 0 ? 1 : determinant < 0 ? -1 : 0);
  }
}

TEST(InCircle, SeesAPointOneUlpOffACircle) {
  // The larger circle's numbers are too long for a lattice.
  for (const double unit : {1.0, 0x1p45 + 1}) {
    const auto expect_at = [&](double x, int sign) {
      expect_in_circle_at_all_scales(unit * Point{3, 4}, unit * Point{-4, 3}, unit * Point{0, -5},
                                     {x, 0}, sign);
    };
    expect_at(5 * unit, 0);
    expect_at(std::nextafter(5 * unit, 0), 1);
    expect_at(std::nextafter(5 * unit, 6 * unit), -1);
  }
}

}  // namespace
}  // namespace nearway
