// Shortest paths by brute force, on a visibility graph. It shares no code with the product.
//
//   const Reference reference(polygons);
//   const std::vector<Reference::Place> sites = reference.places(points);
//   const double nearest = reference.nearest_distances(reference.place(query), sites, 1).at(0);
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "nearway/geometry.h"
#include "support/visibility.h"

namespace nearway::testing {

double straight_distance(Point a, Point b);

/// On the sphere, the point (x, y) is the direction (x, y, R) from its centre.
enum class Surface { kPlane, kSphere };

class Reference {
 public:
  /// A point of the domain, prepared for measuring many distances.
  struct Place {
    Wedge wedge;
    std::vector<std::size_t> first_bends;  ///< Where a shortest path from here may first turn.
    std::vector<double> to_bend;           ///< The length of a path to each bend.
  };

  /// For valid polygons, which may have holes and may touch at points. O(m³).
  explicit Reference(const std::vector<Polygon>& polygons, Surface surface = Surface::kPlane);
  explicit Reference(const Ring& outline);

  /// The distance if nothing were in the way.
  [[nodiscard]] double length(Point a, Point b) const;

  [[nodiscard]] bool contains(Point point) const;

  /// Whether the boundary touches itself here. Such a point belongs to one side, and the product
  /// may choose another side than the reference does.
  [[nodiscard]] bool is_contact(Point point) const;

  /// Whether a line stays in the domain and slips through no point of contact.
  [[nodiscard]] bool is_path(std::span<const Point> line) const;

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
  [[nodiscard]] std::vector<std::size_t> first_bends(const Wedge& from) const;

  Surface surface_;
  Visibility visibility_;
  std::vector<Wedge> bends_;  ///< The reflex corners: shortest paths turn nowhere else.
  std::vector<std::vector<double>> between_bends_;
  double largest_coordinate_ = 0;
};

}  // namespace nearway::testing
