#include "frontend/region.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/domain_impl.h"
#include "parsing/text.h"

namespace nearway::frontend {
namespace {

/// Whether most of a fair number of points lie well away from a domain in degrees, as ports do not.
bool are_astray(const Domain& domain, std::span<const Point> points) {
  constexpr double kOffTheShore = 20e3;
  std::vector<Point> sample;
  for (std::size_t i = 0; i < points.size(); i += points.size() / 100 + 1) {
    if (is_finite(points[i])) sample.push_back(points[i]);
  }
  const auto near = std::ranges::count_if(domain.snap(sample, kOffTheShore), &Placement::is_inside);
  return sample.size() >= 10 && 2 * near < std::ssize(sample);
}

}  // namespace

Domain domain_for_points(const std::vector<Polygon>& polygons, DomainOptions options) {
  {
    Domain domain(polygons, options);
    if (!domain.impl().promised || !are_astray(domain, options.around)) return domain;
  }
  options.only_around = false;
  return Domain(polygons, options);
}

std::optional<Warning> check_promised(const Domain& domain, std::span<const Point> points,
                                      std::string place) {
  const std::optional<PointSet>& promised = domain.impl().promised;
  if (!promised) return std::nullopt;
  const std::size_t others = std::ranges::count_if(
      points, [&](Point point) { return is_finite(point) && !promised->contains(point); });
  if (others == 0) return std::nullopt;
  return Warning{Warning::Code::kEdgeOfExtent, std::move(place),
                 fmt::format("{} not among those that the domain was built for, so answers may be "
                             "wrong. Give all your points as only_around, or leave that out.",
                             counted(others, "point is", "points are"))};
}

std::optional<Warning> check_whole(const Domain& domain, std::string place) {
  if (!domain.impl().promised) return std::nullopt;
  return Warning{Warning::Code::kEdgeOfExtent, std::move(place),
                 "the domain was built only for some points, so answers about cells, grids and "
                 "shapes may be wrong. Leave out only_around."};
}

}  // namespace nearway::frontend
