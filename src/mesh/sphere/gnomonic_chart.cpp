#include "mesh/sphere/gnomonic_chart.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/lazy.h"
#include "base/stop.h"
#include "geometry/lonlat.h"
#include "mesh/mesh.h"
#include "mesh/overlay.h"
#include "mesh/shore.h"

namespace nearway {
namespace {

class GnomonicChart final : public Chart {
 public:
  GnomonicChart(Gnomonic projection, const std::vector<Polygon>& projected)
      : projection_(projection), mesh_(projected) {}

  [[nodiscard]] const IdVector<ComponentId, Component>& components() const override {
    return mesh_.components();
  }

  [[nodiscard]] Located locate(Point lonlat) const override {
    Point point = projection_.project(unit_vector(lonlat));
    std::optional<Location> location = mesh_.locate(point);
    if (!location) {
      point = shore_.get([&] { return Shore(mesh_.outline()); }).nearest(point);
      location = mesh_.locate(point);
    }
    return {location.value().component, {point, location->triangle}};
  }

  [[nodiscard]] Point lonlat_of(Point point) const override { return projection_.unproject(point); }

  void check() const override { mesh_.check(); }

 private:
  Gnomonic projection_;
  Mesh mesh_;
  Lazy<Shore> shore_;
};

constexpr double kWidestCap = 80;  // degrees

/// Whether a few vertices show that a piece fits no cap of that radius, which spares looking at
/// them all.
bool is_plainly_wide(const std::vector<Polygon>& piece) {
  constexpr std::size_t kSamples = 32;
  const double least_cosine = std::cos((2 * kWidestCap + 1) * kDegree);
  const Ring& ring = std::ranges::max_element(piece, {}, [](const Polygon& part) {
                       return part.outer.size();
                     })->outer;
  std::vector<Vector3> samples;
  for (std::size_t i = 0; i < ring.size(); i += 1 + ring.size() / kSamples) {
    samples.push_back(unit_vector(ring[i]));
    for (const Vector3 other : samples) {
      if (dot(other, samples.back()) < least_cosine) return true;
    }
  }
  return false;
}

}  // namespace

std::unique_ptr<Chart> gnomonic_chart(std::vector<Polygon>& piece) {
  // In metres. Coordinates in such a cap round by under 1e-8, so a square this small keeps an area.
  constexpr double kSpeck = 1e-6;

  if (is_plainly_wide(piece)) return nullptr;
  std::vector<Vector3> vectors;
  for_each_ring(piece, [&](RingName, const Ring& ring) {
    stop_point(ring.size());
    for (const Point point : ring) vectors.push_back(unit_vector(point));
  });
  const Gnomonic projection(vectors);
  if (projection.radius() > kWidestCap) return nullptr;

  for_each_ring(piece, [&, vector = vectors.begin()](RingName, Ring& ring) mutable {
    for (Point& point : ring) point = projection.project(*vector++);
  });
  vectors = {};
  // Rounding may flatten a sliver. It keeps a speck, so that its points still have a place.
  if (!(signed_area(piece[0].outer) > kSpeck * kSpeck / 2)) {
    const Point at = piece[0].outer[0];
    piece.push_back({Box{at, at}.grown(kSpeck).ring()});
  }
  return std::make_unique<GnomonicChart>(projection, std::exchange(piece, {}));
}

}  // namespace nearway
