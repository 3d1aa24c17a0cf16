#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/gis/crs.h"
#include "io/maps/canvas.h"
#include "io/maps/cell_runs.h"
#include "io/maps/flattening.h"
#include "parsing/text.h"

namespace nearway::io {

/// A point that is outside the domain, or has no route.
inline constexpr Marker kUnanswered{Marker::Form::kCross, 2.2, "none", {"#666", 1}};

/// A length in the CRS's unit, rounded for people: "79 km", or a bare number without a CRS.
std::string length_text(double length, const Crs& crs);

/// Water is blue, and land is buff. A domain that could be either is white, on grey.
Marker look_of(const Land& land);

/// A frame on a canvas that shows part of the world. It takes world coordinates, and draws no more
/// than its resolution can show, so the file stays small whatever it is given.
class MapPanel {
 public:
  /// Shows all of `view`, centred, with north up. Nothing else may draw until `finish`.
  MapPanel(Canvas& canvas, const Box& frame, const Box& view);

  void land(const Land& land);
  void area(std::span<const Ring> rings, std::string_view fill);
  void lines(std::span<const Line> lines, const Pen& pen);
  /// For a great crowd of lines: draws them to within a pixel, and only the stretches that touch a
  /// pixel which is not `inked` yet. That starts empty, and serves all the lines of one colour.
  void new_lines(std::span<const Line> lines, const Pen& pen, std::vector<bool>& inked);
  void markers(std::span<const Point> points, const Marker& marker);
  /// A patch of `size` about each point, in the colour at its position in `palette`.
  void patches(std::span<const Patch> patches, Point size, std::span<const std::string> palette);
  /// The outline of `land`, for drawing over patches.
  void coast(const Land& land);
  void box(const Box& box, const Pen& pen);

  /// Keeps later labels at least `radius` pixels away.
  void keep_clear(Point point, double radius);

  /// Makes later labels cover as little as they can of these lines, which come in short steps.
  void shun(std::span<const Line> lines);

  /// Writes beside the point, if there is room among the earlier labels.
  void label(Point point, std::string_view text, const Font& font);

  /// Draws a world map's graticule, and nothing on any other map.
  void graticule(const Flattening& flat);

  /// In the lower right corner, if one scale fits the view. Draw it before the labels, which then
  /// avoid it.
  void scale_bar(const Flattening& flat, const Crs& crs);

  /// Draws the frame, unless the Earth's edge serves as one.
  void finish();

 private:
  [[nodiscard]] Point to_page(Point world) const;
  [[nodiscard]] Line to_page(const Line& world) const;
  [[nodiscard]] std::vector<Line> rings_in_view(std::span<const Ring> rings) const;
  [[nodiscard]] std::vector<Line> lines_in_view(std::span<const Line> lines,
                                                double tolerance) const;

  Canvas& canvas_;
  Box frame_;
  Point centre_;
  double scale_;  // pixels per unit
  bool shows_rim_ = false;
  std::vector<Box> taken_;
  std::vector<Point> shunned_;
};

}  // namespace nearway::io
