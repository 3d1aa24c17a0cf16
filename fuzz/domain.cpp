// Any rings on a coarse lattice as a domain, and then updates and queries, checked by brute force.
#include "nearway/domain.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "nearway/index.h"
#include "nearway/shapes.h"
#include "support/reference.h"

namespace nearway {
namespace {

class Bytes {
 public:
  explicit Bytes(std::span<const std::uint8_t> data) : data_(data) {}

  [[nodiscard]] bool is_empty() const { return data_.empty(); }

  unsigned take() {
    if (data_.empty()) return 0;
    return std::exchange(data_, data_.subspan(1)).front();
  }

  Point corner() {
    const unsigned byte = take();
    return {static_cast<double>(byte % 16), static_cast<double>(byte >> 4U)};
  }

  /// On a lattice twice as fine.
  Point point() {
    const Point near = corner();
    const unsigned halves = take();
    return {near.x + halves % 2 / 2.0, near.y + (halves >> 1U) % 2 / 2.0};
  }

 private:
  std::span<const std::uint8_t> data_;
};

void require(bool holds, const char* what, Point at) {
  if (holds) return;
  fmt::print(stderr, "{} at ({}, {})\n", what, at.x, at.y);
  std::abort();
}

std::vector<Polygon> take_polygons(Bytes& bytes) {
  std::vector<Polygon> polygons;
  for (unsigned rings = 1 + bytes.take() % 5; rings > 0; --rings) {
    const unsigned shape = bytes.take();
    Ring ring(shape % 12);
    for (Point& corner : ring) corner = bytes.corner();
    if (shape >= 96 && !polygons.empty()) {
      polygons.back().holes.push_back(ring);
    } else {
      polygons.push_back({ring});
    }
  }
  return polygons;
}

/// On the sphere, pairs stand in for the reference.
void check_history(const Domain& domain, Bytes& bytes, bool shortcut) {
  std::optional<testing::Reference> reference;
  if (!domain.info().lonlat) reference.emplace(domain.outline());
  Index index(domain, {}, {.shortcut = shortcut});
  std::map<SiteId, Point> live;
  while (!bytes.is_empty()) {
    const unsigned op = bytes.take() % 4;
    const Point point = domain.nearest_point(bytes.point());
    require(domain.contains(point), "a snapped point is outside", point);
    if (reference && reference->is_contact(point)) continue;
    if (op < 2) {
      live.emplace(index.insert(point), point);
    } else if (op == 2 && !live.empty()) {
      index.remove(live.extract(live.begin()).key());
    }
    if (op == 0) continue;
    double best = std::numeric_limits<double>::infinity();
    for (const auto& [id, site] : live) {
      best = std::min(
          best,
          (reference ? reference->distance(point, site) : domain.distance(point, site)).value());
    }
    const double found = index.nearest(point).value_or(Neighbor()).distance;
    require(found == best || std::abs(found - best) <= 1e-9 * found + (reference ? 1e-12 : 1e-7),
            "a distance is wrong", point);
  }
}

}  // namespace
}  // namespace nearway

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace nearway;
  Bytes bytes({data, size});
  const unsigned flags = bytes.take();
  DomainOptions options{.lonlat = flags % 32 == 31,
                        .barrier = (flags & 1U) != 0,
                        .fill_holes = (flags & 2U) != 0 ? 2.0 : 0,
                        .clearance = flags % 32 < 12 ? (flags % 32 >> 2U) / 2.0 : 0};
  if ((flags & 64U) != 0) options.extent = Extent{{2, 2}, {12, 13}};
  std::optional<Domain> domain;
  try {
    std::vector<Polygon> polygons = take_polygons(bytes);
    if (flags % 32 == 15) polygons = join(std::move(polygons), 0.3, false);
    domain.emplace(polygons, options);
  } catch (const Error&) {
    return 0;
  }
  if (domain->info().vertices < 80) check_history(*domain, bytes, (flags & 128U) != 0);
  return 0;
}
