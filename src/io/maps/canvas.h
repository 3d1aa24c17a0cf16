// An SVG page. Coordinates are pixels, from the top left.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/box.h"

namespace nearway::io {

struct Pen {
  std::string_view colour = "none";
  double width = 1;
  bool dashed = false;
};

struct Marker {
  enum class Form : std::uint8_t { kCircle, kSquare, kCross };
  Form form = Form::kCircle;
  double radius = 2;
  std::string_view fill = "none";
  Pen outline = {};
};

struct Font {
  double size = 12;
  std::string_view colour = "#222";
  bool bold = false;
  bool halo = false;  ///< A white edge, for text over a drawing.

  /// An estimate on the wide side, since the viewer chooses the typeface.
  [[nodiscard]] double width_of(std::string_view text) const;
};

using Line = std::vector<Point>;

class Canvas {
 public:
  void lines(std::span<const Line> lines, const Pen& pen);

  /// Fills what lies inside an odd number of the rings.
  void area(std::span<const Line> rings, std::string_view fill, const Pen& outline);
  void box(const Box& box, std::string_view fill, const Pen& outline);
  void boxes(std::span<const Box> boxes, std::string_view fill);
  void markers(std::span<const Point> points, const Marker& marker);

  /// `start` is the left end of the baseline.
  void text(Point start, std::string_view text, const Font& font);

  /// Text broken into lines at most `width` long. Returns the y of its bottom.
  double paragraph(Point top_left, double width, std::string_view text, const Font& font);

  /// Until the clip ends, only what falls in the box is seen.
  void begin_clip(const Box& box);
  void end_clip();

  /// What is drawn until the name ends shows that name under the pointer.
  void begin_name(std::string_view name);
  void end_name();

  /// The document, on a white page of that size.
  [[nodiscard]] std::string svg(double width, double height, std::string_view title) const;

 private:
  std::string body_;
  int clips_ = 0;
};

}  // namespace nearway::io
