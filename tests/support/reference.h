// Shortest paths by brute force, on a visibility graph. It shares no code with the product.
//
//   const Reference reference(polygons);
//   const std::vector<Reference::Place> sites = reference.places(points);
//   const double nearest = reference.nearest_distances(reference.place(query), sites, 1).at(0);
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "nearway/geometry.h"
#include "support/globe/coast.h"
#include "support/sightlines.h"

namespace nearway::testing {

double straight_distance(Point a, Point b);

/// On the sphere, the point (x, y) is the direction (x, y, R) from its centre. The globe is all of
/// it.
enum class Surface { kPlane, kSphere, kGlobe };

class Reference {
 public:
  /// A point of the domain, prepared for measuring many distances.
  struct Place {
    Point point;
    Wedge wedge;
    std::vector<std::size_t> first_bends;  ///< Where a shortest path from here may first turn.
    std::vector<double> to_bend;           ///< The length of a path to each bend.
  };

  /// For valid polygons, which may have holes and may touch at points. O(m³).
  explicit Reference(const std::vector<Polygon>& polygons, Surface surface = Surface::kPlane);
  explicit Reference(const Ring& outline);

  /// On the globe. `ray_of` says what a point means, and a right answer may be `slack` metres off.
  Reference(std::shared_ptr<const Coast> coast, std::function<Ray(Point)> ray_of, double slack = 0);

  /// The distance if nothing were in the way.
  [[nodiscard]] double length(Point a, Point b) const;

  [[nodiscard]] bool contains(Point point) const;

  /// Whether the boundary touches itself here. Such a point belongs to one side, and the product
  /// may choose another side than the reference does.
  [[nodiscard]] bool is_contact(Point point) const;

  /// Whether a line stays in the domain and slips through no point of contact.
  [[nodiscard]] bool is_path(std::span<const Point> line) const;

  /// The same on the globe, once each vertex has moved by up to `reach` metres, and for stretches
  /// that go round the coast at no cost beyond the tolerance.
  [[nodiscard]] bool is_nearly_path(std::span<const Point> line, double reach) const;

  /// Infinite between different parts, and none if either point is outside.
  [[nodiscard]] std::optional<double> distance(Point from, Point to) const;

  /// Throws std::invalid_argument for a point outside the domain.
  [[nodiscard]] Place place(Point point) const;
  [[nodiscard]] std::vector<Place> places(std::span<const Point> points) const;

  [[nodiscard]] double between(const Place& from, const Place& to) const;

  /// The distance to each site.
  [[nodiscard]] std::vector<double> distances(const Place& from,
                                              std::span<const Place> sites) const;

  /// The `k` smallest `distances` below `limit`, in order. Faster, as it skips sites that are too
  /// far even in a straight line.
  [[nodiscard]] std::vector<double> nearest_distances(
      const Place& from, std::span<const Place> sites, std::size_t k,
      double limit = std::numeric_limits<double>::infinity()) const;

  /// How far a right answer may be from `distance`: 1e-9 of it, or a few roundings of the
  /// domain's coordinates if that is more.
  [[nodiscard]] double tolerance(double distance) const;

 private:
  struct Link {
    std::size_t bend;
    double length;
  };

  void link_bends();

  /// As the sightlines know it.
  [[nodiscard]] Point own(Point point) const { return ray_of_ ? flattened(ray_of_(point)) : point; }
  [[nodiscard]] double own_length(Point a, Point b) const;
  [[nodiscard]] std::vector<Wedge> wedges_at(Point point) const;
  [[nodiscard]] std::vector<Wedge> wedges_near(Point point, double reach) const;
  [[nodiscard]] Place place(Point point, const Wedge& wedge) const;

  Surface surface_;
  std::shared_ptr<const Sightlines> sightlines_;
  std::function<Ray(Point)> ray_of_;
  std::vector<std::vector<Link>> links_;  ///< From each bend.
  double slack_ = 0;
};

}  // namespace nearway::testing
