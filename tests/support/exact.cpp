#include "support/exact.h"

#include <array>
#include <cstddef>

namespace nearway::testing {
namespace {

/// A sum of up to twelve products, kept as terms that grow in size and share no bits.
class ExactSum {
 public:
  void add_product(double a, double b) {
    const double product = a * b;
    add(std::fma(a, b, -product));
    add(product);
  }

  /// It counts as two.
  void add_product(double a, double b, double c) {
    const double product = a * b;
    add_product(std::fma(a, b, -product), c);
    add_product(product, c);
  }

  [[nodiscard]] int sign() const {
    if (count_ == 0) return 0;
    return terms_[count_ - 1] > 0 ? 1 : -1;
  }

 private:
  void add(double carry) {
    if (carry == 0) return;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const double sum = carry + terms_[i];
      const double taken = sum - carry;
      const double error = (carry - (sum - taken)) + (terms_[i] - taken);
      if (error != 0) terms_[kept++] = error;
      carry = sum;
    }
    if (carry != 0) terms_[kept++] = carry;
    count_ = kept;
  }

  std::array<double, 24> terms_{};
  std::size_t count_ = 0;
};

}  // namespace

int determinant_sign(const std::array<std::array<double, 3>, 3>& rows) {
  ExactSum volume;
  for (std::size_t i = 0; i < 3; ++i) {
    volume.add_product(rows[0][i], rows[1][(i + 1) % 3], rows[2][(i + 2) % 3]);
    volume.add_product(-rows[0][i], rows[1][(i + 2) % 3], rows[2][(i + 1) % 3]);
  }
  return volume.sign();
}

int exact_turn(Point a, Point b, Point c) {
  ExactSum area;
  for (const auto& [from, to] : {std::array{a, b}, std::array{b, c}, std::array{c, a}}) {
    area.add_product(from.x, to.y);
    area.add_product(-from.y, to.x);
  }
  return area.sign();
}

Bounds Bounds::of(std::span<const Point> points) {
  const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
  const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
  return {{west.x, south.y}, {east.x, north.y}};
}

bool is_simple(const Ring& ring) {
  const std::size_t size = ring.size();
  for (std::size_t i = 0; i < size; ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % size];
    for (std::size_t j = 0; j < size; ++j) {
      if (i == j) continue;
      if (ring[j] == a || lies_between(ring[j], a, b)) return false;
      if (i < j && segments_cross(a, b, ring[j], ring[(j + 1) % size])) return false;
    }
  }
  return size >= 3;
}

}  // namespace nearway::testing
