#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "api/domain_impl.h"
#include "base/batches.h"
#include "geometry/box.h"
#include "geometry/lonlat.h"
#include "nearway/checks.h"
#include "parsing/text.h"

namespace nearway {

/// Stretches of some edges that follow each other, and a disc that holds them.
struct EdgeRun {
  Point centre;
  double radius = 0;
  std::vector<std::array<Point, 2>> stretches = {};
};

namespace {

/// Whether the straight way between two points, by some point of a side, is at most `length`.
bool can_touch(const Domain& domain, Point from, Point to, Point a, Point b, double length) {
  const auto way = [&](double t) {
    return domain.straight_distance(from, between(a, b, t)) +
           domain.straight_distance(between(a, b, t), to);
  };
  const double side =
      std::max(domain.straight_distance(a, b), 2 * domain.straight_distance(a, between(a, b, 0.5)));
  // A ternary search, which ends as soon as what is left of the side cannot make up the difference.
  for (double low = 0, high = 1; high - low > 1e-6;) {
    const double first = way((2 * low + high) / 3);
    const double second = way((low + 2 * high) / 3);
    if (std::min(first, second) <= length) return true;
    if (std::min(first, second) - side * (high - low) > length) return false;
    if (first < second) {
      high = (low + 2 * high) / 3;
    } else {
      low = (2 * low + high) / 3;
    }
  }
  return false;
}

/// On the sphere, a long edge comes near a route more than once, so it is taken in stretches.
std::vector<EdgeRun> runs_of(const Domain& domain, std::span<const std::array<Point, 2>> edges) {
  constexpr double kLongest = 45;  // degrees
  constexpr std::size_t kTogether = 64;
  std::vector<EdgeRun> runs;
  for (const auto& [a, b] : edges) {
    const double count = domain.info().lonlat ? std::ceil(taxicab(b - a) / kLongest) : 1;
    for (double i = 0; i < count; ++i) {
      const Point from = between(a, b, i / count);
      const Point to = between(a, b, (i + 1) / count);
      if (runs.empty() || runs.back().stretches.size() == kTogether) runs.push_back({from});
      EdgeRun& run = runs.back();
      run.stretches.push_back({from, to});
      run.radius = std::max(run.radius, domain.straight_distance(run.centre, from) +
                                            2 * domain.straight_distance(from, to));
    }
  }
  return runs;
}

bool can_touch(const Domain& domain, Point from, Point to, std::span<const EdgeRun> runs,
               double length) {
  return std::ranges::any_of(runs, [&](const EdgeRun& run) {
    const double by_centre =
        domain.straight_distance(from, run.centre) + domain.straight_distance(run.centre, to);
    return by_centre - 2 * run.radius <= length &&
           std::ranges::any_of(run.stretches, [&](const auto& stretch) {
             return can_touch(domain, from, to, stretch[0], stretch[1], length);
           });
  });
}

bool bends_on(std::span<const Point> path, const CutEdge& cut, bool lonlat) {
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    Point bend = path[i];
    if (lonlat) bend.x = longitude_near(bend.x, (cut.from.x + cut.to.x) / 2);
    const Point off = bend - between(cut.from, cut.to, nearest_fraction(bend, cut.from, cut.to));
    if (dot(off, off) <= cut.tolerance * cut.tolerance) return true;
  }
  return false;
}

}  // namespace

struct EdgeWatch::Edges {
  std::vector<EdgeRun> extent;
  std::vector<std::vector<EdgeRun>> cuts = {};
};

EdgeWatch::EdgeWatch(const Checker& checker) : checker_(checker) {
  const Domain& domain = checker.domain();
  const Limits& limits = domain.impl().atlas().limits();
  Edges edges{runs_of(domain, limits.extent)};
  for (const CutEdge& cut : limits.cuts) {
    const std::array ends{cut.from, cut.to};
    edges.cuts.push_back(runs_of(domain, {&ends, 1}));
  }
  edges_ = std::make_shared<const Edges>(std::move(edges));
  by_cut_ = std::vector<std::atomic<std::size_t>>(limits.cuts.size());
}

bool EdgeWatch::is_needed() const { return !edges_->extent.empty() || !edges_->cuts.empty(); }

// A route that leaves the extent touches its edge. So a detour is surely the shortest unless it is
// about as long as the way by the edge, as one that runs along it is.
void EdgeWatch::add(Point from, Point to, double distance) {
  const Domain& domain = checker_.domain();
  if (!is_needed() || !std::isfinite(distance) ||
      !(distance > domain.straight_distance(from, to) * (1 + 1e-9))) {
    return;
  }
  if (can_touch(domain, from, to, edges_->extent, 1.02 * distance)) ++by_extent_;

  std::vector<Point> path;
  for (std::size_t i = 0; i < by_cut_.size(); ++i) {
    if (!can_touch(domain, from, to, edges_->cuts[i], 1.02 * distance)) continue;
    if (path.empty()) path = domain.path(from, to);
    if (!bends_on(path, domain.impl().atlas().limits().cuts[i], domain.info().lonlat)) continue;
    ++by_cut_[i];
    return;
  }
}

void EdgeWatch::add(std::span<const Point> from, std::span<const Point> to,
                    std::span<const double> distances, const Batch& batch) {
  if (from.size() != to.size() || from.size() != distances.size())
    throw Error("routes need as many starts as ends and distances");
  for_each_chunk(from.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) add(from[i], to[i], distances[i]);
  });
}

std::vector<Warning> EdgeWatch::warnings() const {
  const std::string option = checker_.setting().spell("extent", {});
  std::vector<Warning> all;
  if (by_extent_ > 0) {
    all.push_back(
        {Warning::Code::kEdgeOfExtent,
         {},
         fmt::format(
             "{} along the edge of the extent, or could be shorter beyond it. Try a larger {}.",
             counted(by_extent_, "route runs", "routes run"), option)});
  }
  const auto most =
      std::ranges::max_element(by_cut_, {}, [](const auto& count) { return count.load(); });
  if (most != by_cut_.end() && *most > 0) {
    const CutEdge& cut = checker_.domain().impl().atlas().limits().cuts[most - by_cut_.begin()];
    all.push_back(
        {Warning::Code::kCutEdge,
         {},
         fmt::format(
             "{} what looks like the cut edge of a map, from {} to {}. If the barriers go on "
             "beyond it, give the map's outline as the {}.",
             counted(*most, "route follows", "routes follow"), to_text(cut.from), to_text(cut.to),
             option)});
  }
  return all;
}

}  // namespace nearway
