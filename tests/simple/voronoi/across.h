// Sites on one side of a diagonal, and what a test needs to measure from the other.
#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "simple/paths/prepared.h"
#include "simple/voronoi/envelope.h"
#include "support/seeds.h"

namespace nearway::testing {

inline bool lies_in(const Decomposition& decomposition, SubpolygonId subpolygon,
                    TriangleId triangle) {
  const TriangleId inside = decomposition[subpolygon].at_portal;
  return triangle == inside ||
         decomposition.parting_level(triangle, inside) > decomposition[subpolygon].level;
}

class Across {
 public:
  /// Takes those of the points that lie in the near subpolygon, with their positions as ids.
  Across(const Prepared& prepared, SubpolygonId near, std::span<const Point> points)
      : prepared_(prepared), diagonal_(prepared.polygon, near), points_(points) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Place place = prepared.place(points[i]);
      if (lies_in(prepared.polygon.decomposition(), near, place.triangle)) {
        sites_.push_back({static_cast<SiteId>(i), diagonal_.funnel(place)});
      }
    }
  }

  [[nodiscard]] const Diagonal<Plane>& diagonal() const { return diagonal_; }
  [[nodiscard]] const std::vector<FunnelledSite>& sites() const { return sites_; }
  [[nodiscard]] Point point(const FunnelledSite& site) const { return points_[site.id]; }

  [[nodiscard]] bool is_beyond(Place place) const {
    return lies_in(prepared_.polygon.decomposition(), diagonal_.far(), place.triangle);
  }

 private:
  const Prepared& prepared_;
  Diagonal<Plane> diagonal_;
  std::span<const Point> points_;
  std::vector<FunnelledSite> sites_;
};

/// Calls `check(scene, prepared, across)` at each of the upper diagonals of many random scenes.
template <class Check>
void for_random_diagonals(int seeds, Check check) {
  for_each_scene(seeds, [&](Scene& scene) {
    const Prepared prepared(scene.outline(), 1U << scene.random().index(9));
    const std::vector<Point> points = scene.sites(1 + scene.random().index(120));
    std::size_t checked = 0;
    for (std::uint32_t i = 1; i < prepared.polygon.decomposition().size(); ++i) {
      if (prepared.polygon.decomposition()[SubpolygonId{i}].level > 2) continue;
      SCOPED_TRACE("subpolygon " + std::to_string(i));
      const Across across(prepared, SubpolygonId{i}, points);
      if (across.sites().empty()) continue;
      check(scene, prepared, across);
      ++checked;
    }
    return checked;
  });
}

/// The reference's view of a constructed point, unless it is within a rounding of the boundary,
/// where it may have fallen outside.
inline std::optional<Reference::Place> reference_place(const Reference& reference, Point point) {
  if (!reference.contains(point) || reference.is_contact(point)) return std::nullopt;
  return reference.place(point);
}

}  // namespace nearway::testing
