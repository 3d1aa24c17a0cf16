// Where travel is allowed, and how far it is between two points there.
//
//   const nearway::Domain land(nearway::Ring{{0, 0}, {9, 0}, {9, 9}, {8, 9}, {8, 1}, {0, 1}});
//   land.distance({0, 1}, {8, 9});  // 16, round the corner at (8, 1)
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "nearway/batch.h"
#include "nearway/error.h"
#include "nearway/geometry.h"

namespace nearway {

/// A fault in an outline that was mended when the domain was built.
struct Repair {
  std::string what;
  Point where;
};

struct Extent {
  Point min;
  Point max;
};

/// A hairline between polygons that were probably meant to meet. `join` in shapes.h closes it.
struct Gap {
  Point where;
  double width = 0;
};

/// The spans only view their points and polygons, which must live until the domain is built. So
/// options that are kept in a variable must not be given a function's result, as in
/// `.open = passages.channel("suez")`. `Openings` in passages.h holds such polygons safely.
struct DomainOptions {
  /// Points are longitudes and latitudes in degrees, and lengths are metres along great circles, on
  /// a sphere of radius 6,371,008.8 m. Edges are straight in degrees, as GIS programs draw them, to
  /// within a metre. A part may be of any size, and hold the poles and the antimeridian.
  bool lonlat = false;

  /// The polygons are what cannot be crossed, and the domain is the rest of the extent.
  bool barrier = false;

  /// Clips the domain. Longitudes may run from 170 to 190, or from 170 to -170. With `barrier` and
  /// no extent, one is chosen that holds the polygons, the points `around`, and all paths there.
  /// For the world's land, or for no polygons and no points in degrees, that is the whole globe.
  std::optional<Extent> extent = {};
  std::span<const Point> around = {};

  /// Holes of a smaller area than this count as inside.
  double fill_holes = 0;

  /// The most threads to build with; 0 means one per core. It changes no result.
  unsigned threads = 0;

  /// `open` is added to the domain, within its extent, and `close` is taken from it. Closing wins.
  std::span<const Polygon> open = {};
  std::span<const Polygon> close = {};

  /// A promise to ask only about the points `around`, and their nearest points. If the polygons
  /// span the world, an extent may then be chosen that provably holds every path between those
  /// points.
  bool only_around = false;

  /// An extent of any shape, such as a map's sheet: the domain is clipped to these too.
  std::span<const Polygon> clip = {};

  /// Keeps only so many of the largest parts, once all else has shaped the domain. 0 keeps all.
  /// With 1, `Domain::snap` leads to the main water, and not to a pond.
  std::size_t parts = 0;

  /// Travel stays this far from the shore, less a rounding of at most 1% of it. What is nearer is
  /// outside. The edge of an extent is no shore, though land just beyond it counts. Holes are
  /// filled first. With `lonlat` it may be up to 1,000 km.
  double clearance = 0;

  /// With `lonlat`, whose sphere is up to 0.56% off WGS84: each stretch of a route is measured
  /// along its geodesic on that ellipsoid. Routes and nearest sites are still chosen on the sphere,
  /// and areas, cells, interpolation and densities stay there. Each distance then costs its path.
  bool ellipsoid = false;
};

struct DomainInfo {
  bool lonlat = false;
  std::size_t parts = 0;             ///< Pieces that no path joins.
  std::size_t parts_with_holes = 0;  ///< Parts of about a hemisphere or more count too.
  std::size_t holes = 0;
  std::size_t vertices = 0;
  double area = 0;
  std::optional<Extent> extent;  ///< The extent that was given or chosen.
  std::vector<Repair> repairs;
  std::optional<Gap> gap = {};  ///< The widest hairline, if there is one.
};

/// What `Domain::snap` found of a point.
struct Placement {
  bool is_inside = true;  ///< Whether the point is inside, after any move.
  /// How far outside the point lay, in a straight line. Infinite if the point is not finite.
  double gap = 0;
};

/// The union of some polygons, boundary included. No path passes through a point where the
/// boundary touches itself. Immutable: copies share one structure, and any thread may use it.
class Domain {
 public:
  /// Throws Error if a coordinate is not finite, the domain has no area, or an option is unsound.
  explicit Domain(const std::vector<Polygon>& polygons, const DomainOptions& options = {});
  explicit Domain(const Ring& outline, const DomainOptions& options = {});

  [[nodiscard]] const DomainInfo& info() const;

  /// The boundary after union and repair: one polygon per part, with the inside on the left.
  /// A part that crosses the antimeridian may come in pieces.
  [[nodiscard]] std::vector<Polygon> outline() const;

  /// Whether a point is inside or on the boundary. False for a point that is not finite.
  [[nodiscard]] bool contains(Point point) const;

  /// 1 for each point that the domain contains, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> contains_each(std::span<const Point> points,
                                                        const Batch& batch = {}) const;

  /// The part that holds each point, numbered by area from 0 for the largest. -1 for a point that
  /// is outside. A path joins two points exactly if they are in one part.
  [[nodiscard]] std::vector<std::int64_t> part(std::span<const Point> points,
                                               const Batch& batch = {}) const;

  /// The point itself if it is inside, and otherwise the nearest that is, in a straight line.
  /// Throws Error if it is not finite.
  [[nodiscard]] Point nearest_point(Point point) const;

  /// Moves each point that is at most `reach` outside to its `nearest_point`. With no reach, it
  /// only measures. Throws Error if the reach is negative or NaN.
  [[nodiscard]] std::vector<Placement> snap(std::span<Point> points, std::optional<double> reach,
                                            const Batch& batch = {}) const;

  /// The length of the shortest path in the domain: infinite between different parts, and none
  /// if either point is outside.
  [[nodiscard]] std::optional<double> distance(Point from, Point to) const;

  /// The distance from `from[i]` to `to[i]`, with NaN where either is outside.
  /// Throws Error if the lists differ in length.
  [[nodiscard]] std::vector<double> distances(std::span<const Point> from,
                                              std::span<const Point> to,
                                              const Batch& batch = {}) const;

  /// The distance from `from[i]` to `to[j]` at `i * to.size() + j`, with NaN where either is
  /// outside. It is exactly symmetric if the lists are equal. Progress counts pairs.
  [[nodiscard]] std::vector<double> distance_matrix(std::span<const Point> from,
                                                    std::span<const Point> to,
                                                    const Batch& batch = {}) const;

  /// The shortest path: `from`, each corner that it turns at, and `to`. Empty if there is none.
  /// Longitudes go on from the first without a jump, so a path may run from 179 to 181. A stretch
  /// between points that are nearly opposite on the Earth has its middle too.
  [[nodiscard]] std::vector<Point> path(Point from, Point to) const;

  /// The distance if nothing were in the way.
  [[nodiscard]] double straight_distance(Point from, Point to) const;

  /// As `DomainOptions::ellipsoid`.
  [[nodiscard]] bool is_on_ellipsoid() const { return is_on_ellipsoid_; }

  /// For the library's own use.
  class Impl;
  explicit Domain(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}
  [[nodiscard]] const Impl& impl() const { return *impl_; }

 private:
  std::shared_ptr<const Impl> impl_;
  bool is_on_ellipsoid_ = false;
};

}  // namespace nearway
