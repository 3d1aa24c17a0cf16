#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "geometry/limits.h"
#include "geometry/plane.h"
#include "index/batches.h"
#include "index/domain_impl.h"

namespace nearway {
namespace {

constexpr double kNoDistance = std::numeric_limits<double>::quiet_NaN();

template <class Metric>
std::unique_ptr<Engine> make_engine(const Component& component) {
  return component.is_simple() ? make_simple_engine<Metric>(component)
                               : make_wave_engine<Metric>(component);
}

}  // namespace

Domain::Impl::Impl(const std::vector<Polygon>& polygons, const DomainOptions& options,
                   bool is_gnomonic)
    : atlas_(polygons, options) {
#ifdef __GLIBC__
  // Triangulating leaves much freed memory in pieces too small for the engines' arrays.
  if (info().vertices > 200'000) malloc_trim(0);
#endif
  engines_.resize(info().parts);
  share(info().parts, chunk_for(info().parts, info().vertices), [&](std::size_t i) {
    const auto id = static_cast<ComponentId>(i);
    const Component& component = *atlas_.components()[id];
    engines_[id] = options.lonlat || is_gnomonic ? make_engine<Sphere>(component)
                                                 : make_engine<Plane>(component);
  });
}

std::vector<Located> Domain::Impl::locate_sites(std::span<const Point> sites) const {
  std::vector<Located> located(sites.size());
  share(sites.size(), 8 * kChunkSize, [&](std::size_t i) {
    const std::optional<Located> at = locate(sites[i]);
    if (!at) {
      throw Error(fmt::format(
          "the site{} at ({}, {}) {}", sites.size() > 1 ? fmt::format(" in position {}", i) : "",
          sites[i].x, sites[i].y,
          is_finite(sites[i]) ? "lies outside the domain" : "is not a finite point"));
    }
    located[i] = *at;
  });
  return located;
}

double Domain::Impl::bearing(Point from, Point to) const {
  const double angle =
      info().lonlat ? great_circle_bearing(from, to) : std::atan2(to.x - from.x, to.y - from.y);
  return std::fmod(angle * 180 / std::numbers::pi + 360, 360);
}

double Domain::Impl::distance(Point from, Point to) const {
  const std::optional<Located> start = locate(from);
  const std::optional<Located> end = locate(to);
  if (!start || !end) return kNoDistance;
  if (start->component != end->component) return kInfinity;
  return engine(start->component).distance(start->place, end->place);
}

Domain::Domain(const std::vector<Polygon>& polygons, const DomainOptions& options) {
  const Threads threads(options.threads);
  impl_ = std::make_shared<Impl>(polygons, options);
}

Domain::Domain(const Ring& outline, const DomainOptions& options)
    : Domain(std::vector<Polygon>{{outline}}, options) {}

const DomainInfo& Domain::info() const { return impl_->info(); }

std::vector<Polygon> Domain::outline() const { return impl_->atlas().outline(); }

bool Domain::contains(Point point) const { return impl_->atlas().contains(point); }

Point Domain::nearest_point(Point point) const {
  if (!is_finite(point))
    throw Error(fmt::format("({}, {}) is not a finite point", point.x, point.y));
  return contains(point) ? point : impl_->atlas().nearest_point(point);
}

std::optional<double> Domain::distance(Point from, Point to) const {
  const double distance = impl_->distance(from, to);
  if (std::isnan(distance)) return std::nullopt;
  return distance;
}

std::vector<double> Domain::distances(std::span<const Point> from, std::span<const Point> to,
                                      const Batch& batch) const {
  if (from.size() != to.size()) {
    throw Error(fmt::format("cannot pair {} points with {}", from.size(), to.size()));
  }
  const Threads threads(batch.threads);
  const std::vector<std::size_t> order = spatial_order(from);
  std::vector<double> results(from.size());
  for_each_chunk(
      from.size(), batch,
      [&](std::size_t begin, std::size_t end) {
        for (std::size_t at = begin; at < end; ++at) {
          __builtin_prefetch(&from[soon_after(at, order)]);
          __builtin_prefetch(&to[soon_after(at, order)]);
          results[order[at]] = impl_->distance(from[order[at]], to[order[at]]);
        }
      },
      impl_->search_chunk());
  return results;
}

std::vector<double> Domain::distance_matrix(std::span<const Point> from, std::span<const Point> to,
                                            const Batch& batch) const {
  if (!from.empty() && to.size() > limits::kMatrixPairs / from.size()) {
    throw Error(fmt::format("{} by {} points make more than {} pairs, which is the limit",
                            from.size(), to.size(), limits::kMatrixPairs));
  }
  std::map<ComponentId, std::vector<Site>> columns;
  std::vector<double> unreached(to.size(), kNoDistance);
  for (std::size_t j = 0; j < to.size(); ++j) {
    if (const std::optional<Located> at = impl_->locate(to[j])) {
      columns[at->component].push_back({at->place, static_cast<SiteId>(j)});
      unreached[j] = kInfinity;
    }
  }
  std::map<ComponentId, std::unique_ptr<const Destinations>> destinations;
  for (auto& [component, sites] : columns) {
    destinations[component] = impl_->engine(component).destinations(std::move(sites));
  }

  std::vector<double> results(from.size() * to.size(), kNoDistance);
  const auto measure_rows = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::optional<Located> at = impl_->locate(from[i]);
      if (!at) continue;
      const auto row = std::span(results).subspan(i * to.size(), to.size());
      std::ranges::copy(unreached, row.begin());
      const auto own = destinations.find(at->component);
      if (own != destinations.end()) own->second->measure(at->place, row);
    }
  };
  Batch by_rows{batch.threads};
  if (batch.progress)
    by_rows.progress = [&](std::size_t rows) { batch.progress(rows * to.size()); };
  for_each_chunk(from.size(), by_rows, measure_rows, 1 + kChunkSize / (16 * to.size() + 1));
  return results;
}

std::vector<Point> Domain::path(Point from, Point to) const {
  const std::optional<Located> start = impl_->locate(from);
  const std::optional<Located> end = impl_->locate(to);
  if (!start || !end || start->component != end->component) return {};
  std::vector<Point> path = impl_->engine(start->component).path(start->place, end->place);
  impl_->atlas().restore(path, start->component, from, to);
  return path;
}

double Domain::straight_distance(Point from, Point to) const {
  return info().lonlat ? great_circle_distance(from, to) : Plane::distance(from, to);
}

}  // namespace nearway
