#include "surfaces/extent_edge.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "api/domain_impl.h"
#include "geometry/ground.h"
#include "nearway/index.h"
#include "parsing/text.h"

namespace nearway::surfaces {
namespace {

/// Points of the domain along the edges of its extent, about `step` apart.
std::vector<Point> points_on_extent(const Domain& domain, double step, unsigned threads) {
  constexpr double kMostPerEdge = 20'000;
  const double unit = Ground({}, domain.info().lonlat).scale().y;
  std::vector<Point> points;
  for (const auto& [a, b] : domain.impl().atlas().limits().extent) {
    const double count = std::min(std::ceil(unit * taxicab(b - a) / step), kMostPerEdge);
    for (double i = 0; i < count; ++i) points.push_back(between(a, b, i / count));
  }
  // A point of a slanting edge may round to its far side.
  std::ignore = domain.snap(points, domain.impl().atlas().rounding(), {threads});
  std::erase_if(points, [&](Point point) { return !domain.contains(point); });
  return points;
}

}  // namespace

std::optional<Warning> check_extent_edge(const Domain& domain, std::span<const Point> sites,
                                         double bandwidth, unsigned threads) {
  // Beyond a line this far from its centre lies 2% of a kernel.
  constexpr double kBandwidths = 2;
  const std::vector<Point> edge = points_on_extent(domain, bandwidth / 2, threads);
  if (edge.empty()) return std::nullopt;
  const Answers near = Index(domain, edge, {.threads = threads})
                           .query(sites, {.max_distance = kBandwidths * bandwidth}, {threads});
  std::size_t count = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) count += near[i].size();
  if (count == 0) return std::nullopt;
  return Warning{
      Warning::Code::kEdgeOfExtent,
      {},
      fmt::format("{} within {} bandwidths of the edge of the extent, which holds weight "
                  "in as a shore does. Densities there are too high, unless the extent is larger.",
                  counted(count, "site is", "sites are"), kBandwidths)};
}

}  // namespace nearway::surfaces
