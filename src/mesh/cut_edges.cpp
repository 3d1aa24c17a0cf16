#include "mesh/cut_edges.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "geometry/box.h"
#include "geometry/hull.h"
#include "geometry/point.h"

namespace nearway {
namespace {

/// These three are fractions of the map's diagonal. A sheet's side bends a little in another
/// projection.
constexpr double kShortestCut = 0.01;
constexpr double kMostBent = 0.01;
constexpr double kInLine = 0.001;

double length_of(Point step) { return std::sqrt(dot(step, step)); }

/// Consecutive edges of a ring that hardly turn.
struct Straight {
  Point from;
  Point to;
  bool is_unusual = false;  ///< Much longer than most in its ring.

  [[nodiscard]] double length() const { return length_of(to - from); }
  /// The distance of a point from the line, positive on the left.
  [[nodiscard]] double offset(Point point) const {
    return cross(to - from, point - from) / length();
  }
};

void append_long_straights(Ring ring, double shortest, std::vector<Straight>& all) {
  constexpr double kLeastTurn = 0.01;  // radians
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  Ring corners;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point in = ring[i] - ring[i > 0 ? i - 1 : ring.size() - 1];
    const Point out = ring[i + 1 < ring.size() ? i + 1 : 0] - ring[i];
    if (std::abs(cross(in, out)) >= kLeastTurn * dot(in, out)) corners.push_back(ring[i]);
  }
  if (corners.size() < 2) return;
  corners.push_back(corners[0]);
  std::vector<double> lengths;
  for (std::size_t i = 1; i < corners.size(); ++i)
    lengths.push_back(length_of(corners[i] - corners[i - 1]));
  const auto median = lengths.begin() + std::ssize(lengths) / 2;
  std::ranges::nth_element(lengths, median);
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double length = length_of(corners[i] - corners[i - 1]);
    if (length >= shortest) all.push_back({corners[i - 1], corners[i], length >= 10 * *median});
  }
}

}  // namespace

std::vector<CutEdge> find_cut_edges(const std::vector<Polygon>& barriers,
                                    std::span<const Point> points) {
  const Box box = bounds(barriers);
  if (!box.has_area()) return {};
  const double size = length_of(box.max - box.min);
  std::vector<Straight> straights;
  for (const Polygon& polygon : barriers)
    append_long_straights(polygon.outer, kShortestCut * size, straights);
  if (straights.empty()) return {};

  std::vector<Point> all;
  std::ranges::copy_if(points, std::back_inserter(all),
                       [&](Point p) { return box.grown(1e3 * size).contains(p); });
  for (const Polygon& polygon : barriers)
    all.insert(all.end(), polygon.outer.begin(), polygon.outer.end());
  const Ring hull = convex_hull(std::move(all));
  // How far anything reaches beyond a straight's line, on the side where that is less.
  const auto bulge = [&](const Straight& straight) {
    const auto [right, left] =
        std::ranges::minmax(hull, {}, [&](Point p) { return straight.offset(p); });
    return std::min(-straight.offset(right), straight.offset(left));
  };
  std::erase_if(straights, [&](const Straight& s) {
    return bulge(s) > kMostBent * std::min(size, 5 * s.length());
  });

  std::vector<CutEdge> cuts;
  for (const Straight& straight : straights) {
    const double tolerance = kInLine * size + bulge(straight);
    const bool has_fellow = std::ranges::any_of(straights, [&](const Straight& other) {
      return &other != &straight && other.from != straight.to && other.to != straight.from &&
             std::max(std::abs(straight.offset(other.from)), std::abs(straight.offset(other.to))) <=
                 tolerance;
    });
    if (!straight.is_unusual && !has_fellow) continue;
    // Short stretches on the same line, such as a river's, are cut too.
    Ring on_line{straight.from, straight.to};
    std::ranges::copy_if(hull, std::back_inserter(on_line),
                         [&](Point p) { return std::abs(straight.offset(p)) <= tolerance; });
    const auto [from, to] = std::ranges::minmax(
        on_line, {}, [&](Point p) { return dot(p, straight.to - straight.from); });
    const auto is_on = [&](const CutEdge& cut) {
      const Straight line{cut.from, cut.to};
      return std::max(std::abs(line.offset(straight.from)), std::abs(line.offset(straight.to))) <=
             cut.tolerance;
    };
    if (std::ranges::none_of(cuts, is_on)) cuts.push_back({from, to, 2 * tolerance});
  }
  return cuts;
}

}  // namespace nearway
