// The recipe that every front end follows, from the user's shapes to the polygons that a `Domain`
// takes. First `make_outline` encloses or widens, and joins. Then `make_changes` opens, closes and
// clips. The library has no projections, so each layer brings a transform of its own.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearway/passages.h"
#include "nearway/shapes.h"
#include "nearway/warning.h"

namespace nearway::frontend {

struct Recipe {
  Spelling spell;
  bool lonlat = false;   ///< As `DomainOptions::lonlat`.
  bool has_crs = false;  ///< Whether the domain has a CRS that layers can be brought into.
  std::optional<double> width = {};  ///< The width of lines and of passages.
  std::optional<double> join = {};   ///< Gaps in the outline that are narrower than this close.
  /// As `DomainOptions::clearance`. With no `width`, lines and passages that open are drawn wide
  /// enough to stay open.
  double clearance = 0;
};

/// The domain's own polygons. Lines become channels, or with no width stand for what they enclose.
/// It calls back only to spell an option. Throws Error, with no place, for unsound shapes.
std::vector<Polygon> make_outline(Shapes shapes, const Recipe& recipe);

/// The spelling for a domain that is known to lie on the right side of its polygons, as the
/// built-in ocean does. Points outside then earn no advice about `barrier`.
Spelling on_known_side(Spelling spell);

/// Shapes from one file or object, in one CRS. Any angles are degrees.
struct Layer {
  std::string place;  ///< What messages call the layer.
  Shapes shapes;
  std::string crs = {};  ///< The name of the CRS that the layer states, for people. Empty if none.
  bool is_lonlat = false;  ///< Whether the stated CRS is in longitude and latitude.
  /// Takes points into the domain's CRS, and makes those infinite that have no place there. Empty
  /// if the points need not move.
  std::function<std::vector<Point>(std::vector<Point>)> transform = {};
  /// Set only beside a `transform`, for a raster's cells or the built-in coast: its inverse. Such a
  /// layer may span the world, and is cut to the surroundings of a projected domain.
  std::function<std::vector<Point>(std::vector<Point>)> inverse = {};
};

/// The layer's shapes in the domain's CRS. Throws Error, as a sentence about the layer, if a point
/// has no place there, or if the layer states a CRS and the domain has none.
Shapes bring_in(Layer layer, const Recipe& recipe);

/// What the user gave to open, or to close.
struct GivenShapes {
  std::vector<std::string> passages = {};
  std::vector<Layer> layers = {};
  /// Whether hairlines take their width from the extent of all the layers, and not of each.
  bool is_one_drawing = false;
};

struct GivenChanges {
  GivenShapes open = {};
  GivenShapes close = {};
  std::optional<std::vector<Layer>> clip = {};
  /// The named passages in the domain's coordinates. Required if `open` or `close` names one.
  std::optional<Passages> passages = {};
  /// Points that the domain must hold besides its outline, such as the corners of its extent.
  std::vector<Point> around = {};
  /// Whether the domain is what barriers leave, and has no extent as a box or from an earlier
  /// domain.
  bool is_boundless = false;
};

/// The polygons for the `DomainOptions` of the same names.
struct Changes {
  std::vector<Polygon> open;
  std::vector<Polygon> close;
  std::vector<Polygon> clip;
  std::vector<Warning> warnings;
};

/// Lines that open or close are widened, and lines that clip must enclose something. A layer that
/// states no CRS is checked against the `outline`. Transforms run on the calling thread. Throws
/// Error in whole sentences.
Changes make_changes(GivenChanges given, std::span<const Polygon> outline, const Recipe& recipe);

}  // namespace nearway::frontend
