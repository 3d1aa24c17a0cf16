// Polygons and lines as people have them, on their way to being a domain, or opening or closing
// one.
//
//   const nearway::Shapes river{.lines = {{{0, 0}, {300, 0}, {300, 400}}}};
//   const nearway::Domain water(nearway::widen(river, 2, false));
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearway/error.h"
#include "nearway/geometry.h"
#include "nearway/grid.h"
#include "nearway/warning.h"

namespace nearway {

/// In degrees, edges are straight as GIS programs draw them. A line's step of 270° or more goes the
/// short way round, unless it is a whole turn and all of the line.
struct Shapes {
  std::vector<Polygon> polygons = {};
  std::vector<Line> lines = {};
};

/// The polygons, and others that cover what is within half the width of a line. Ends and bends are
/// round, to within 1% of the width. With `lonlat` the width is in metres, and at least 1.
/// With no width, lines are hairlines: 2 m wide on the sphere, and a millionth of their extent in
/// the plane. Throws Error for an unsound width or coordinate.
std::vector<Polygon> widen(Shapes shapes, std::optional<double> width, bool lonlat);

/// The polygons, and what the lines enclose. Lines that meet end to end are one, and a ring within
/// another is a hole. Throws Error, with its place, for a line that does not close.
std::vector<Polygon> enclose(Shapes shapes, bool lonlat);

/// The polygons, and patches over the gaps between them that are narrower than `width`. A crack
/// in one polygon is such a gap, but a corner is not. With `lonlat` the width is in metres.
/// Throws Error for an unsound width or coordinate.
std::vector<Polygon> join(std::vector<Polygon> polygons, double width, bool lonlat);

/// The shapes in another CRS, with more vertices on long edges so that the edges keep their course.
/// `lonlat` describes the shapes before the transform. Throws Error if `transform` makes a point
/// infinite.
Shapes transform_shapes(Shapes shapes, bool lonlat,
                        const std::function<std::vector<Point>(std::vector<Point>)>& transform);

/// Some centres of a grid, for `DomainOptions::around`, so that the extent holds all of them.
std::vector<Point> points_over(const Grid& grid);

/// The points and a margin round each, for `DomainOptions::around`, so that the extent holds all
/// that is within `reach` of them.
std::vector<Point> points_round(std::span<const Point> points, double reach, bool lonlat);

/// Whether the coordinates would fit longitude and latitude.
bool could_be_degrees(const Shapes& shapes);

/// For shapes that state no CRS, and so are taken in the domain's: a warning if they could be in
/// degrees, and lie apart from a domain that could not be in degrees.
std::optional<Warning> check_unstated(const Shapes& shapes, std::span<const Polygon> domain,
                                      std::string place);

}  // namespace nearway
