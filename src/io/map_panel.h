#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/canvas.h"
#include "io/crs.h"

namespace nearway::io {

/// The largest of 1, 2 or 5 times a power of ten that is at most `limit`.
double round_below(double limit);

/// A length in the CRS's unit, rounded for people: "79 km", or a bare number without a CRS.
std::string length_text(double length, const Crs& crs);

/// The look of the domain, be it land or water.
inline constexpr Marker kLand{Marker::Form::kSquare, 6, "#f2efe6", {"#8a8880", 0.5}};

struct Patch {
  Point centre;
  std::size_t colour = 0;
};

/// A frame on a canvas that shows part of the world. It takes world coordinates, and draws no more
/// than its resolution can show, so the file stays small whatever it is given.
class MapPanel {
 public:
  /// Shows all of `view`, centred, with north up. Nothing else may draw until `finish`.
  MapPanel(Canvas& canvas, const Box& frame, const Box& view);

  void land(std::span<const Polygon> polygons);
  void lines(std::span<const Line> lines, const Pen& pen);
  void markers(std::span<const Point> points, const Marker& marker);
  /// A patch of `size` about each point, in the colour at its position in `palette`.
  void patches(std::span<const Patch> patches, Point size, std::span<const std::string> palette);
  /// The outline of `land`, for drawing over patches.
  void coast(std::span<const Polygon> polygons);
  void box(const Box& box, const Pen& pen);

  /// Keeps later labels at least `radius` pixels away.
  void keep_clear(Point point, double radius);

  /// Writes beside the point, if there is room among the earlier labels.
  void label(Point point, std::string_view text, const Font& font);

  /// In the lower right corner. Draw it before the labels, which then avoid it.
  void scale_bar(const Crs& crs);

  /// Draws the frame.
  void finish();

 private:
  [[nodiscard]] Point to_page(Point world) const;
  [[nodiscard]] Line to_page(const Line& world) const;
  [[nodiscard]] std::vector<Line> rings_in_view(std::span<const Polygon> polygons) const;

  Canvas& canvas_;
  Box frame_;
  Point centre_;
  double scale_;  // pixels per unit
  std::vector<Box> taken_;
};

}  // namespace nearway::io
