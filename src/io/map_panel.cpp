#include "io/map_panel.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "geometry/point.h"
#include "io/text.h"

namespace nearway::io {
namespace {

/// In pixels: finer than a screen, for print.
constexpr double kResolution = 0.2;

double distance_to_segment(Point p, Point a, Point b) {
  const Point apart = p - between(a, b, nearest_fraction(p, a, b));
  return std::sqrt(dot(apart, apart));
}

/// Douglas and Peucker's method, on runs short enough that its quadratic worst case is harmless.
Line simplified(const Line& line) {
  constexpr std::size_t kRun = 1024;
  if (line.size() < 3) return line;
  Line kept{line.front()};
  std::vector<std::size_t> ends;
  for (std::size_t start = 0; start + 1 < line.size();) {
    if (ends.empty()) ends.push_back(std::min(start + kRun, line.size() - 1));
    std::size_t farthest = start;
    double worst = kResolution;
    for (std::size_t i = start + 1; i < ends.back(); ++i) {
      const double error = distance_to_segment(line[i], line[start], line[ends.back()]);
      if (error > worst) std::tie(worst, farthest) = std::pair(error, i);
    }
    if (farthest != start) {
      ends.push_back(farthest);
    } else {
      start = ends.back();
      ends.pop_back();
      kept.push_back(line[start]);
    }
  }
  return kept;
}

/// The part of a ring in which `depth` is not negative (Sutherland and Hodgman).
Line clipped(const Line& ring, auto depth) {
  Line kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % ring.size()];
    if (depth(a) >= 0) kept.push_back(a);
    if ((depth(a) >= 0) == (depth(b) >= 0)) continue;
    const double t = depth(a) / (depth(a) - depth(b));
    kept.push_back({std::lerp(a.x, b.x, t), std::lerp(a.y, b.y, t)});
  }
  return kept;
}

Line clipped_to(Line ring, const Box& box) {
  for (const auto axis : {&Point::x, &Point::y}) {
    ring = clipped(ring, [&](Point p) { return p.*axis - box.min.*axis; });
    ring = clipped(ring, [&](Point p) { return box.max.*axis - p.*axis; });
  }
  return ring;
}

}  // namespace

double round_below(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  if (limit >= 5 * power) return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

std::string length_text(double length, const Crs& crs) {
  std::string_view unit;
  if (const auto metres = crs.metres_per_unit()) {
    length *= *metres;
    const bool kilometres = length >= 999.5;
    unit = kilometres ? " km" : " m";
    if (kilometres) length /= 1000;
  }
  if (length < 10) return fmt::format("{:.2g}{}", length, unit);
  return fmt::format("{}{}", with_commas(static_cast<std::size_t>(std::round(length))), unit);
}

MapPanel::MapPanel(Canvas& canvas, const Box& frame, const Box& view)
    : canvas_(canvas),
      frame_(frame),
      centre_(view.centre()),
      scale_(std::min(frame.width() / view.width(), frame.height() / view.height())) {
  canvas_.begin_clip(frame_);
}

Point MapPanel::to_page(Point world) const {
  return {frame_.centre().x + (world.x - centre_.x) * scale_,
          frame_.centre().y - (world.y - centre_.y) * scale_};
}

Line MapPanel::to_page(const Line& world) const {
  Line page;
  page.reserve(world.size());
  for (const Point point : world) page.push_back(to_page(point));
  return page;
}

std::vector<Line> MapPanel::rings_in_view(std::span<const Polygon> polygons) const {
  std::vector<Line> rings;
  const auto add = [&](const Ring& ring) {
    Line seen = simplified(clipped_to(to_page(ring), frame_.grown(2)));
    if (seen.size() >= 3) rings.push_back(std::move(seen));
  };
  for (const Polygon& polygon : polygons) {
    add(polygon.outer);
    std::ranges::for_each(polygon.holes, add);
  }
  return rings;
}

void MapPanel::land(std::span<const Polygon> polygons) {
  canvas_.area(rings_in_view(polygons), kLand.fill, kLand.outline);
}

void MapPanel::coast(std::span<const Polygon> polygons) {
  canvas_.area(rings_in_view(polygons), "none", {"#444", 0.3});
}

void MapPanel::patches(std::span<const Patch> patches, Point size,
                       std::span<const std::string> palette) {
  // Patches too small to see are drawn as squares of the page, each in its first patch's colour.
  constexpr double kSquare = 1.6;
  const Point half{size.x * scale_ / 2, size.y * scale_ / 2};
  const bool are_tiny = 4 * half.x * half.y < kSquare * kSquare / 2;
  const double step = are_tiny ? kSquare : std::min(half.x, half.y);
  std::unordered_set<std::int64_t> filled;
  std::vector<std::vector<Box>> boxes(palette.size());
  for (const auto& [centre, colour] : patches) {
    const Point p = to_page(centre);
    if (!frame_.contains(p)) continue;
    const Point at{std::floor(p.x / step), std::floor(p.y / step)};
    if (!filled.insert(static_cast<std::int64_t>(at.x * 0x1p24 + at.y)).second) continue;
    boxes[colour].push_back(are_tiny ? Box{step * at, step * (at + Point{1, 1})}
                                     : Box{p - half, p + half});
  }
  for (std::size_t i = 0; i < palette.size(); ++i) canvas_.boxes(boxes[i], palette[i]);
}

void MapPanel::lines(std::span<const Line> lines, const Pen& pen) {
  std::vector<Line> seen;
  for (const Line& line : lines) {
    const Line page = to_page(line);
    const Box box = bounds(page);
    if (box.meets(frame_) && box.longer_side() > kResolution) seen.push_back(simplified(page));
  }
  canvas_.lines(seen, pen);
}

void MapPanel::markers(std::span<const Point> points, const Marker& marker) {
  // Markers that would hide each other are drawn once, and a great crowd is thinned evenly.
  constexpr std::size_t kMostMarkers = 30'000;
  Line seen = to_page(Line(points.begin(), points.end()));
  double cell = std::max(marker.radius, 2.0);
  do {
    std::unordered_set<int> filled;
    std::erase_if(seen, [&](Point p) {
      return !frame_.contains(p) ||
             !filled.insert((static_cast<int>(p.x / cell) << 16) + static_cast<int>(p.y / cell))
                  .second;
    });
    cell *= 1.25;
  } while (seen.size() > kMostMarkers);
  canvas_.markers(seen, marker);
}

void MapPanel::box(const Box& box, const Pen& pen) {
  canvas_.box(bounds(to_page(Line{box.min, box.max})), "none", pen);
}

void MapPanel::keep_clear(Point point, double radius) {
  taken_.push_back(Box{to_page(point), to_page(point)}.grown(radius));
}

void MapPanel::label(Point point, std::string_view text, const Font& font) {
  constexpr double kGap = 6;
  const Point p = to_page(point);
  if (!frame_.contains(p)) return;
  const double w = font.width_of(text);
  const double h = font.size;
  const std::array<Point, 8> offsets{{{kGap, -h / 2},
                                      {-kGap - w, -h / 2},
                                      {-w / 2, -kGap - h},
                                      {-w / 2, kGap},
                                      {kGap, -h - 2},
                                      {kGap, 2},
                                      {-kGap - w, -h - 2},
                                      {-kGap - w, 2}}};
  for (const Point offset : offsets) {
    const Point corner{p.x + offset.x, p.y + offset.y};
    const Box box{corner, {corner.x + w, corner.y + h}};
    if (!frame_.contains(box.min) || !frame_.contains(box.max)) continue;
    if (std::ranges::any_of(taken_, [&](const Box& other) { return box.meets(other); })) continue;
    taken_.push_back(box);
    canvas_.text({box.min.x, box.max.y - 0.15 * h}, text, font);
    return;
  }
}

void MapPanel::scale_bar(const Crs& crs) {
  const double metres = crs.metres_per_unit().value_or(1);
  const double length = round_below(frame_.width() / 4 / scale_ * metres) / metres;
  const Point right{frame_.max.x - 14, frame_.max.y - 12};
  const Point left{right.x - length * scale_, right.y};
  const std::array bar{Line{{left.x, left.y - 5}, left, right, {right.x, right.y - 5}}};
  canvas_.lines(bar, {"#fff", 3});
  canvas_.lines(bar, {"#222", 1});

  const Font font{.size = 11, .halo = true};
  const std::string text = length_text(length, crs);
  canvas_.text({(left.x + right.x - font.width_of(text)) / 2, left.y - 6}, text, font);
  taken_.push_back({{left.x, left.y - 18}, right});
}

void MapPanel::finish() {
  canvas_.end_clip();
  canvas_.box(frame_, "none", {"#555", 0.8});
}

}  // namespace nearway::io
