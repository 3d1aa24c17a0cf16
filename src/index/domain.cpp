#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <numbers>

#include "geometry/plane.h"
#include "index/batches.h"
#include "index/domain_impl.h"

namespace nearway {
namespace {

double area(const Component& component) {
  double twice = 0;
  for (const Triangle& triangle : component.triangles) {
    const auto [a, b, c] = triangle.vertices;
    twice +=
        cross(component.points[b] - component.points[a], component.points[c] - component.points[a]);
  }
  return twice / 2;
}

}  // namespace

Domain::Impl::Impl(const std::vector<Polygon>& polygons) : mesh_(polygons) {
  info_.parts = mesh_.components().size();
  info_.repairs = mesh_.repairs();
  for (const Component& component : mesh_.components()) {
    if (!component.is_simple()) {
      const Point at = component.points[static_cast<VertexId>(component.ring_ends[0])];
      throw Error(
          fmt::format("the domain has a hole at ({}, {}), and only polygons without holes "
                      "are supported",
                      at.x, at.y));
    }
    engines_.add(make_simple_engine<Plane>(component));
    info_.holes += component.ring_ends.size() - 1;
    info_.vertices += component.points.size();
    info_.area += area(component);
  }
}

std::vector<Located> Domain::Impl::locate_sites(std::span<const Point> sites) const {
  std::vector<Located> located;
  located.reserve(sites.size());
  for (const Point site : sites) {
    const std::optional<Located> at = locate(site);
    if (!at) {
      throw Error(fmt::format(
          "the site{} at ({}, {}) {}",
          sites.size() > 1 ? fmt::format(" in position {}", located.size()) : "", site.x, site.y,
          is_finite(site) ? "lies outside the domain" : "is not a finite point"));
    }
    located.push_back(*at);
  }
  return located;
}

double Domain::Impl::bearing(Point from, Point to) const {
  const double degrees = std::atan2(to.x - from.x, to.y - from.y) * 180 / std::numbers::pi;
  return std::fmod(degrees + 360, 360);
}

double Domain::Impl::distance(const std::optional<Located>& from,
                              const std::optional<Located>& to) const {
  if (!from || !to) return std::numeric_limits<double>::quiet_NaN();
  if (from->component != to->component) return std::numeric_limits<double>::infinity();
  return engine(from->component).distance(from->place, to->place);
}

Domain::Domain(const std::vector<Polygon>& polygons) : impl_(std::make_shared<Impl>(polygons)) {}

Domain::Domain(const Ring& outline) : Domain(std::vector<Polygon>{{outline}}) {}

const DomainInfo& Domain::info() const { return impl_->info(); }

std::vector<Polygon> Domain::outline() const {
  std::vector<Polygon> polygons;
  for (const Component& part : impl_->mesh().components()) polygons.push_back(part.outline());
  return polygons;
}

bool Domain::contains(Point point) const { return impl_->locate(point).has_value(); }

std::optional<double> Domain::distance(Point from, Point to) const {
  const double distance = impl_->distance(impl_->locate(from), impl_->locate(to));
  if (std::isnan(distance)) return std::nullopt;
  return distance;
}

std::vector<double> Domain::distances(std::span<const Point> from, std::span<const Point> to,
                                      const Batch& batch) const {
  if (from.size() != to.size()) {
    throw Error(fmt::format("cannot pair {} points with {}", from.size(), to.size()));
  }
  const std::vector<std::size_t> order = spatial_order(from);
  std::vector<double> results(from.size());
  for_each_chunk(from.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (const std::size_t i : std::span(order).subspan(begin, end - begin)) {
      results[i] = impl_->distance(impl_->locate(from[i]), impl_->locate(to[i]));
    }
  });
  return results;
}

std::vector<double> Domain::distance_matrix(std::span<const Point> from, std::span<const Point> to,
                                            const Batch& batch) const {
  const auto locate_all = [&](std::span<const Point> points) {
    std::vector<std::optional<Located>> located;
    for (const Point point : points) located.push_back(impl_->locate(point));
    return located;
  };
  const auto rows = locate_all(from);
  const auto columns = locate_all(to);
  std::vector<double> results(from.size() * to.size());
  for_each_chunk(results.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      results[i] = impl_->distance(rows[i / to.size()], columns[i % to.size()]);
    }
  });
  return results;
}

std::vector<Point> Domain::path(Point from, Point to) const {
  const std::optional<Located> start = impl_->locate(from);
  const std::optional<Located> end = impl_->locate(to);
  if (!start || !end || start->component != end->component) return {};
  return impl_->engine(start->component).path(start->place, end->place);
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it depends on the metric.
double Domain::straight_distance(Point from, Point to) const { return Plane::distance(from, to); }

}  // namespace nearway
