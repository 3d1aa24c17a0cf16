#include "io/maps/map_panel.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "base/round.h"
#include "geometry/clip.h"
#include "geometry/point.h"
#include "io/text/text.h"

namespace nearway::io {
namespace {

/// In pixels: finer than a screen, for print.
constexpr double kResolution = 0.2;

constexpr std::string_view kWater = "#e4eef5";
constexpr std::string_view kEarth = "#f2efe6";
constexpr std::string_view kBlank = "#fff";
constexpr std::string_view kOffLimits = "#e7e7e7";

constexpr Pen kFramePen{"#555", 0.8};

double distance_to_segment(Point p, Point a, Point b) {
  const Point apart = p - between(a, b, nearest_fraction(p, a, b));
  return std::sqrt(dot(apart, apart));
}

/// Douglas and Peucker's method, on runs short enough that its quadratic worst case is harmless.
Line simplified(const Line& line, double tolerance = kResolution) {
  constexpr std::size_t kRun = 1024;
  if (line.size() < 3) return line;
  Line kept{line.front()};
  std::vector<std::size_t> ends;
  for (std::size_t start = 0; start + 1 < line.size();) {
    if (ends.empty()) ends.push_back(std::min(start + kRun, line.size() - 1));
    std::size_t farthest = start;
    double worst = tolerance;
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

}  // namespace

std::string length_text(double length, const Crs& crs) {
  return rounded_length(length, crs.metres_per_unit());
}

Marker look_of(const Land& land) {
  const std::string_view fill = !land.is_water ? kBlank : *land.is_water ? kWater : kEarth;
  return {Marker::Form::kSquare, 6, fill, {"#8a8880", 0.5}};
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

std::vector<Line> MapPanel::rings_in_view(std::span<const Ring> rings) const {
  std::vector<Line> all;
  for (const Ring& ring : rings) {
    Line seen = simplified(clip_ring(to_page(ring), frame_.grown(2)));
    if (seen.size() >= 3) all.push_back(std::move(seen));
  }
  return all;
}

void MapPanel::land(const Land& land) {
  if (land.is_water != true) {
    const std::string_view beyond = land.world.empty() ? kOffLimits : kWater;
    land.rim.empty() ? canvas_.box(frame_, beyond, {}) : area({&land.rim, 1}, beyond);
    area(land.world, kBlank);
  }
  const Marker look = look_of(land);
  if (!land.coast) return canvas_.area(rings_in_view(land.rings), look.fill, look.outline);
  area(land.rings, look.fill);
  lines(*land.coast, look.outline);
}

void MapPanel::area(std::span<const Ring> rings, std::string_view fill) {
  // The outline closes the seams that smoothing would leave between neighbours.
  if (!rings.empty()) canvas_.area(rings_in_view(rings), fill, {fill, 0.5});
}

void MapPanel::coast(const Land& land) {
  constexpr Pen kPen{"#444", 0.3};
  land.coast ? lines(*land.coast, kPen) : canvas_.area(rings_in_view(land.rings), "none", kPen);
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

std::vector<Line> MapPanel::lines_in_view(std::span<const Line> lines, double tolerance) const {
  std::vector<Line> seen;
  for (const Line& line : lines) {
    for (const Line& piece : clip_line(to_page(line), frame_.grown(2))) {
      if (bounds(piece).longer_side() > kResolution) seen.push_back(simplified(piece, tolerance));
    }
  }
  return seen;
}

void MapPanel::lines(std::span<const Line> lines, const Pen& pen) {
  canvas_.lines(lines_in_view(lines, kResolution), pen);
}

void MapPanel::new_lines(std::span<const Line> lines, const Pen& pen, std::vector<bool>& inked) {
  const Box all = frame_.grown(3);
  const auto width = static_cast<std::size_t>(all.width()) + 1;
  inked.resize(width * (static_cast<std::size_t>(all.height()) + 1));
  const auto inks_more = [&](Point a, Point b) {
    const double steps = std::floor(bounds(std::array{a, b}).longer_side()) + 1;
    bool is_new = false;
    for (double step = 0; step <= steps; ++step) {
      const auto [x, y] = between(a, b, step / steps) - all.min;
      auto pixel = inked[static_cast<std::size_t>(y) * width + static_cast<std::size_t>(x)];
      is_new = is_new || !pixel;
      pixel = true;
    }
    return is_new;
  };
  std::vector<Line> fresh;
  for (const Line& line : lines_in_view(lines, 1)) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (!inks_more(line[i - 1], line[i])) continue;
      if (fresh.empty() || fresh.back().back() != line[i - 1]) fresh.push_back({line[i - 1]});
      fresh.back().push_back(line[i]);
    }
  }
  canvas_.lines(fresh, pen);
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

void MapPanel::shun(std::span<const Line> lines) {
  for (const Line& line : lines) {
    for (const Point p : to_page(line)) {
      if (shunned_.empty() || !Box{p, p}.grown(1).contains(shunned_.back())) shunned_.push_back(p);
    }
  }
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
  std::vector<Box> free;
  for (const Point offset : offsets) {
    const Point corner{p.x + offset.x, p.y + offset.y};
    const Box box{corner, {corner.x + w, corner.y + h}};
    if (!frame_.contains(box.min) || !frame_.contains(box.max)) continue;
    if (std::ranges::any_of(taken_, [&](const Box& other) { return box.meets(other); })) continue;
    free.push_back(box);
  }
  if (free.empty()) return;
  const Box best = std::ranges::min(free, {}, [&](const Box& box) {
    return std::ranges::count_if(shunned_, [&](Point each) { return box.contains(each); });
  });
  taken_.push_back(best);
  canvas_.text({best.min.x, best.max.y - 0.15 * h}, text, font);
}

void MapPanel::graticule(const Flattening& flat) {
  if (!flat.is_world()) return;
  const Line rim = flat.rim();
  lines(flat.graticule(), {"#c8c8c8", 0.4});
  lines(std::array{rim}, kFramePen);
  shows_rim_ = std::ranges::all_of(rim, [&](Point p) { return frame_.contains(to_page(p)); });
}

void MapPanel::scale_bar(const Flattening& flat, const Crs& crs) {
  // Within this many metres of its pole, an equal-area map's scale is true to 3%.
  constexpr double kNearPole = 3e6;
  const double reach = std::hypot(centre_.x, centre_.y) + frame_.longer_side() / 2 / scale_;
  if (flat.is_world() && !(flat.is_polar() && reach < kNearPole)) return;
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
  if (!shows_rim_) canvas_.box(frame_, "none", kFramePen);
}

}  // namespace nearway::io
