// A small picture of one polygon, with a caption.
#pragma once

#include <array>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "io/maps/canvas.h"
#include "mesh/component.h"

namespace nearway::figures {

inline constexpr std::array<std::string_view, 8> kInks{"#2a6fb0", "#d5480f", "#14866d", "#8e44ad",
                                                       "#b8860b", "#c2185b", "#00838f", "#6d4c41"};
inline constexpr std::array<std::string_view, 8> kTints{"#d4e2ef", "#f7dacf", "#d0e7e2", "#e8daef",
                                                        "#f1e7ce", "#f3d1de", "#cce6e9", "#e2dbd9"};

/// For a polygon within 32 by 16 units of the origin.
class Figure {
 public:
  explicit Figure(const Component& polygon) : polygon_(polygon) {}

  void line(const io::Line& points, const io::Pen& pen) {
    canvas_.lines(std::array{on_page(points)}, pen);
  }

  /// Its own outline hides the seams between areas of one colour.
  void area(const io::Line& points, std::string_view fill) {
    canvas_.area(std::array{on_page(points)}, fill, {fill, 0.6});
  }

  [[nodiscard]] io::Line corners(TriangleId id) const {
    const auto [a, b, c] = polygon_.triangles[id].vertices;
    return {polygon_.points[a], polygon_.points[b], polygon_.points[c], polygon_.points[a]};
  }

  void triangles() {
    for (std::uint32_t i = 0; i < polygon_.triangles.size(); ++i)
      line(corners(TriangleId{i}), {"#c8c8c8", 0.6});
  }

  void outline() {
    const Polygon shape = polygon_.outline();
    canvas_.area(std::array{on_page(shape.outer)}, "none", {"#333", 1.5});
    for (const Ring& hole : shape.holes)
      canvas_.area(std::array{on_page(hole)}, "#8a8880", {"#333", 1.5});
  }

  void dot(Point point, std::string_view colour, double radius = 4.5) {
    canvas_.markers(on_page({point}), {.radius = radius, .fill = colour, .outline = {"#fff", 1}});
  }

  void label(Point point, std::string_view text) {
    canvas_.text(on_page({point})[0], text, {.size = 14, .halo = true});
  }

  void save(const std::filesystem::path& file, std::string_view title, std::string_view caption) {
    // With room for a wide font.
    const double bottom =
        canvas_.paragraph({kMargin, 2 * kMargin + 16 * kScale}, 27 * kScale, caption, {.size = 14});
    std::ofstream(file) << canvas_.svg(2 * kMargin + 32 * kScale, bottom + kMargin, title);
  }

 private:
  static constexpr double kScale = 22;
  static constexpr double kMargin = 12;

  static io::Line on_page(io::Line points) {
    for (Point& p : points) p = {kMargin + kScale * p.x, kMargin + kScale * (16 - p.y)};
    return points;
  }

  const Component& polygon_;
  io::Canvas canvas_;
};

}  // namespace nearway::figures
