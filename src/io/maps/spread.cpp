#include "io/maps/spread.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/lonlat.h"

namespace nearway::io {

void Spread::add(std::span<const Point> line) {
  const Box own = bounds(line);
  if (!(std::abs(own.min.y) <= 90 && std::isfinite(own.width()))) return;
  const double west = std::remainder(own.min.x, 360);
  const auto sector = [](double x) { return static_cast<int>((x + 180) / kSectorWidth); };
  const int last = std::min(sector(west + own.width()), sector(west) + kSectors - 1);
  for (int i = sector(west); i <= last; ++i) ++counts_[i % kSectors];

  const double near = box_.width() < 0 ? west : longitude_near(west, box_.centre().x);
  box_.add({near, own.min.y});
  box_.add({near + own.width(), own.max.y});
}

double Spread::central_meridian() const {
  const std::size_t least = std::ranges::min(counts_);
  // The familiar map serves unless another is clearly better.
  const std::size_t usual = std::max(counts_.front(), counts_.back());
  if (least == std::ranges::max(counts_) || (least > 0 && 2 * usual <= 3 * least)) return 0;

  std::pair<int, double> best;  // The longest run of such sectors, and then the nearest to 180°.
  double meridian = 0;
  for (int i = 0, run = 0; i < 2 * kSectors; ++i) {
    run = counts_[i % kSectors] == least ? run + 1 : 0;
    const double opposite = std::remainder((i + 1 - run / 2.0) * kSectorWidth, 360);
    if (const std::pair merit(run, -std::abs(opposite)); merit > best) {
      best = merit;
      meridian = opposite;
    }
  }
  return meridian;
}

bool Spread::has_gap() const { return std::ranges::min(counts_) == 0; }

}  // namespace nearway::io
