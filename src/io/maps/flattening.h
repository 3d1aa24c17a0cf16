// Longitude and latitude as they are drawn and written.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/gis/crs.h"
#include "io/maps/canvas.h"
#include "io/maps/projection.h"
#include "nearway/domain.h"

namespace nearway::io {

/// The shortest path as a line for other programs, which draw straight in degrees: so great circles
/// come in short steps. Empty if there is none.
Line route_line(const Domain& domain, Point from, Point to);

/// The straight way between two points, in the same steps as `route_line`.
Line straight_line(const Domain& domain, Point from, Point to);

/// A domain as it is drawn.
struct Land {
  std::vector<Ring> rings;                      ///< The land lies inside an odd number of rings.
  std::optional<std::vector<Line>> coast = {};  ///< None if the coast is all of the rings.
  /// Whether the domain is water, or land. None if that is not known.
  std::optional<bool> is_water = {};
  /// All the world's land, if the domain is some of it. What lies outside that is water.
  std::vector<Ring> world = {};
  Ring rim = {};  ///< A world map's edge.
};

/// Carries a domain's coordinates onto a map, in the unit of its distances. Projected ones stay as
/// they are. Degrees get a projection that suits the domain and the data, and are cut at its edge.
class Flattening {
 public:
  /// Unless `is_water` says otherwise, a domain that covers over half the Earth is the ocean.
  Flattening(const Domain& domain, const Crs& crs, const Spread& data,
             std::optional<bool> is_water = {});

  [[nodiscard]] const Land& land() const { return land_; }
  [[nodiscard]] const Box& land_bounds() const { return land_bounds_; }

  /// The projection's name, for the map's small print. Empty if the CRS is not known.
  [[nodiscard]] std::string description() const;

  /// Whether it shows so much of the Earth that a graticule must serve for a scale bar.
  [[nodiscard]] bool is_world() const { return projection_ && projection_->is_equal_area(); }
  [[nodiscard]] bool is_polar() const { return projection_ && projection_->is_polar(); }

  /// A world map's meridians and parallels, and its edge.
  [[nodiscard]] std::vector<Line> graticule() const;
  [[nodiscard]] Line rim() const;

  /// What to show: all the land, or only the `used` part if that would be lost in it.
  [[nodiscard]] Box view(const Box& used) const;

  [[nodiscard]] Point point(Point world) const;
  [[nodiscard]] Line points(std::span<const Point> world) const;
  /// The pieces of lines that come in short steps.
  [[nodiscard]] std::vector<Line> lines(std::span<const Line> world) const;
  /// Adds the pieces of a ring whose edges are straight in the domain's coordinates.
  void add_ring(std::vector<Ring>& flat, Ring world) const;

  /// The size on the map of a raster's cells. None where it varies.
  [[nodiscard]] std::optional<Point> size(Point cell) const;

 private:
  [[nodiscard]] double west() const { return projection_->centre.x - 180; }
  [[nodiscard]] Line projected(Line line) const;
  /// The line in steps short enough to follow the projection's curves.
  [[nodiscard]] Line stepped(Line line) const;

  std::optional<Projection> projection_;
  std::string crs_name_;
  Land land_;
  Box land_bounds_;
};

}  // namespace nearway::io
