#include "nearway/drawing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "geometry/clip.h"
#include "geometry/lonlat.h"

namespace nearway {
namespace {

/// Sorts the edges of an outline into coast and the rest.
class CoastTracer {
 public:
  CoastTracer(const DomainInfo& info, const Box& outline)
      : outline_(outline), slack_(1e-12 * outline.longer_side()) {
    has_seam_ = info.lonlat && outline.width() >= 360 - slack_;
    if (info.lonlat) limits_ = {{-kInfinity, -90}, {kInfinity, 90}};
    if (info.extent) limits_ = {info.extent->min, info.extent->max};
  }

  void add(const Ring& ring) {
    bool goes_on = false;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      const bool is_coast = !note_on_seam(a, b) && !is_on_limit(a, b);
      if (is_coast && !goes_on) lines_.push_back({a});
      if (is_coast) lines_.back().push_back(b);
      goes_on = is_coast;
    }
  }

  /// The seam is coast where the domain is on only one side of it.
  std::vector<std::vector<Point>> finish() {
    std::ranges::sort(seam_ends_, {}, &Point::y);
    std::array<bool, 2> is_inside{};
    for (std::size_t i = 0; i + 1 < seam_ends_.size(); ++i) {
      is_inside[seam_ends_[i].x == outline_.min.x ? 0 : 1] ^= true;
      if (is_inside[0] == is_inside[1] || seam_ends_[i].y == seam_ends_[i + 1].y) continue;
      const double x = is_inside[0] ? outline_.min.x : outline_.max.x;
      lines_.push_back({{x, seam_ends_[i].y}, {x, seam_ends_[i + 1].y}});
    }
    return std::move(lines_);
  }

 private:
  [[nodiscard]] bool are_at(double a, double b, double at) const {
    return std::abs(a - at) <= slack_ && std::abs(b - at) <= slack_;
  }

  [[nodiscard]] bool is_on_limit(Point a, Point b) const {
    return std::ranges::any_of(sides_of(limits_), [&](const BoxSide& side) {
      return are_at(a.*side.axis, b.*side.axis, side.at);
    });
  }

  bool note_on_seam(Point a, Point b) {
    for (const double x : {outline_.min.x, outline_.max.x}) {
      if (!has_seam_ || !are_at(a.x, b.x, x)) continue;
      seam_ends_.insert(seam_ends_.end(), {{x, a.y}, {x, b.y}});
      return true;
    }
    return false;
  }

  Box outline_;
  double slack_;  // Clipping to an extent rounds.
  bool has_seam_;
  Box limits_;
  std::vector<Point> seam_ends_;
  std::vector<std::vector<Point>> lines_;
};

}  // namespace

std::vector<std::vector<Point>> coastlines(const Domain& domain) {
  const std::vector<Polygon> outline = domain.outline();
  CoastTracer tracer(domain.info(), bounds(outline));
  for (const Polygon& polygon : outline) {
    tracer.add(polygon.outer);
    for (const Ring& hole : polygon.holes) tracer.add(hole);
  }
  return tracer.finish();
}

std::vector<Point> along_great_circles(std::span<const Point> path) {
  // A step strays from its great circle by about 5 m at 68° of latitude.
  constexpr double kStep = 10'000;
  if (path.empty()) return {};
  std::vector<Point> line{path[0]};
  for (const Point corner : path.subspan(1)) append_great_circle(line, line.back(), corner, kStep);
  return line;
}

std::vector<std::vector<Point>> cut_at_meridian(std::span<const Point> line, double west) {
  const auto is_sound = [](Point p) { return std::abs(p.x) <= 1e6 && std::isfinite(p.y); };
  if (!is_sound({west, 0}) || !std::ranges::all_of(line, is_sound))
    throw Error("only a line of longitudes and latitudes can be cut at a meridian");
  std::vector<std::vector<Point>> pieces;
  for_each_turn(line, west, [&](std::span<const Point> turned, const Box& strip) {
    for (auto& piece : clip_line(turned, strip)) pieces.push_back(std::move(piece));
  });
  return pieces;
}

}  // namespace nearway
