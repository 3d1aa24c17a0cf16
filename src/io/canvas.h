// An SVG page. Coordinates are pixels, from the top left.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"

namespace nearway::io {

/// A rectangle, empty until a point is added.
struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Point min{kFar, kFar};
  Point max{-kFar, -kFar};

  void add(Point p) {
    min = {std::min(min.x, p.x), std::min(min.y, p.y)};
    max = {std::max(max.x, p.x), std::max(max.y, p.y)};
  }
  [[nodiscard]] double width() const { return max.x - min.x; }
  [[nodiscard]] double height() const { return max.y - min.y; }
  [[nodiscard]] double longer_side() const { return std::max(width(), height()); }
  [[nodiscard]] Point centre() const { return {(min.x + max.x) / 2, (min.y + max.y) / 2}; }
  [[nodiscard]] Box grown(double by) const {
    return {{min.x - by, min.y - by}, {max.x + by, max.y + by}};
  }
  [[nodiscard]] bool contains(Point p) const {
    return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y;
  }
  [[nodiscard]] bool meets(const Box& b) const {
    return min.x <= b.max.x && b.min.x <= max.x && min.y <= b.max.y && b.min.y <= max.y;
  }
};

Box bounds(std::span<const Point> points);
Box bounds(std::span<const Polygon> polygons);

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
  void markers(std::span<const Point> points, const Marker& marker);

  /// `start` is the left end of the baseline.
  void text(Point start, std::string_view text, const Font& font);

  /// Text broken into lines at most `width` long. Returns the y of its bottom.
  double paragraph(Point top_left, double width, std::string_view text, const Font& font);

  /// Between these, only what falls in the box is seen.
  void begin_clip(const Box& box);
  void end_clip();

  /// The document, on a white page of that size.
  [[nodiscard]] std::string svg(double width, double height, std::string_view title) const;

 private:
  std::string body_;
  int clips_ = 0;
};

}  // namespace nearway::io
