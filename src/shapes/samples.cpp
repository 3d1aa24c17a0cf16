#include "shapes/samples.h"

#include <fmt/format.h>

#include "api/domain_impl.h"
#include "base/limits.h"
#include "base/stop.h"
#include "geometry/clip.h"
#include "geometry/ground.h"

namespace nearway::shapes {
namespace {

/// Cuts lines wherever they cross the shore, and into steps between.
class Cutter {
 public:
  Cutter(const Domain& domain, double spacing, double snap)
      : shore_(domain.impl().atlas().shore()),
        lonlat_(domain.info().lonlat),
        spacing_(spacing),
        box_(bounds(shore_.outline())),
        west_(box_.min.x) {
    const double latitude = std::max(-box_.min.y, box_.max.y);
    const Point scale = Ground({0, latitude}, lonlat_).scale();
    const Point margin{(snap + spacing) / scale.x, (snap + spacing) / scale.y};
    box_ = {box_.min - margin, box_.max + margin};
  }

  /// Calls `visit(steps)` for each piece of the line that lies near the domain.
  void cut(const Line& line, auto visit) const {
    if (line.empty()) return;
    if (std::ranges::count(line, line[0]) == std::ssize(line)) return visit(Line{line[0]});
    const auto cut_in_box = [&](const Line& turned, Box /*strip*/) {
      for (const Line& piece : clip_line(turned, box_)) visit(stepped(piece));
    };
    lonlat_ ? for_each_turn(line, west_, cut_in_box) : cut_in_box(line, {});
  }

 private:
  [[nodiscard]] Line stepped(const Line& line) const {
    Line steps{line[0]};
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Point a = line[i - 1];
      const Point b = line[i];
      const double widest = std::clamp(0.0, std::min(a.y, b.y), std::max(a.y, b.y));
      const double count = std::ceil(Ground({0, widest}, lonlat_).distance(a, b) / spacing_);
      for (double step = 1; step <= count; ++step) step_to(steps, between(a, b, step / count));
    }
    return steps;
  }

  void step_to(Line& steps, Point to) const {
    // A crossing too many does no harm.
    constexpr double kSlack = 0x1p-20;
    stop_point();
    const Point from = steps.back();
    std::vector<double> fractions;
    shore_.for_each_edge_in(bounds(std::array{from, to}), [&](const Ring& ring, std::size_t i) {
      const Point along = ring[(i + 1) % ring.size()] - ring[i];
      const double slope = cross(to - from, along);
      const double own = cross(ring[i] - from, along) / slope;
      const double other = cross(ring[i] - from, to - from) / slope;
      if (own > 0 && own < 1 && other > -kSlack && other < 1 + kSlack) fractions.push_back(own);
    });
    std::ranges::sort(fractions);
    for (const double fraction : fractions) steps.push_back(between(from, to, fraction));
    steps.push_back(to);
  }

  const Shore& shore_;
  bool lonlat_;
  double spacing_;
  Box box_;
  double west_;
};

}  // namespace

Samples sample(const Domain& domain, std::span<const std::vector<Line>> lines_by_site,
               double spacing, double snap) {
  const Cutter cutter(domain, spacing, snap);
  Samples all;
  for (SiteId site = 0; site < std::ssize(lines_by_site); ++site) {
    for (const Line& line : lines_by_site[static_cast<std::size_t>(site)]) {
      cutter.cut(line, [&](const Line& steps) {
        for (std::size_t i = 1; i < steps.size(); ++i) {
          if (steps[i - 1] != steps[i]) all.chords.push_back({steps[i - 1], steps[i], site});
        }
        all.points.insert(all.points.end(), steps.begin(), steps.end());
        all.sites.resize(all.points.size(), static_cast<double>(site));
        if (all.points.size() <= limits::kVertices) return;
        throw Error(fmt::format("the sites need more than {} vertices, which is the limit",
                                limits::kVertices));
      });
    }
  }

  const Batch batch{Threads::available()};
  const double reach = std::max(snap, domain.impl().atlas().rounding() / 256);
  std::vector<Point> middles;
  for (const Chord& chord : all.chords) middles.push_back(between(chord.from, chord.to, 0.5));
  const std::vector<Placement> of_chords = domain.snap(middles, reach, batch);
  const std::vector<Placement> of_points = domain.snap(all.points, reach, batch);
  Samples inside;
  for (std::size_t i = 0; i < of_chords.size(); ++i) {
    if (of_chords[i].is_inside) inside.chords.push_back(all.chords[i]);
  }
  for (std::size_t i = 0; i < of_points.size(); ++i) {
    if (!of_points[i].is_inside) continue;
    inside.points.push_back(all.points[i]);
    inside.sites.push_back(all.sites[i]);
  }
  return inside;
}

}  // namespace nearway::shapes
