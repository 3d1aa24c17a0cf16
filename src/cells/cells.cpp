// Bisectors cut the domain into regions, and the index says whose each one is.
#include "cells/cells.h"

#include <fmt/format.h>

#include "base/check.h"
#include "base/round.h"
#include "cells/regions.h"
#include "cells/stitch.h"
#include "geometry/lonlat.h"

namespace nearway {
namespace cells {
namespace {

double area_of(const Polygon& polygon, bool lonlat) {
  const auto area = lonlat ? spherical_area : signed_area;
  double sum = area(polygon.outer);
  for (const Ring& hole : polygon.holes) sum += area(hole);
  return sum;
}

/// The site of each region, or -1.
std::vector<SiteId> label(const Regions& regions, const Index& index, const Plan& plan,
                          const Batch& batch) {
  const Domain& domain = index.domain();
  std::vector<Point> points;
  for (const Regions::Probe& probe : regions.probes()) points.push_back(probe.point);
  std::ignore = domain.snap(points, kInfinity, batch);
  const Answers answers = index.query(points, {.max_distance = plan.within}, batch);
  std::vector<SiteId> labels;
  for (std::size_t i = 0; i < points.size(); ++i)
    labels.push_back(answers[i].empty() ? -1 : answers[i][0].site);

  // A gap in a border would join two cells, and leave that border with one region on both sides.
  for (std::size_t i = regions.size(); i < points.size(); ++i) {
    const SiteId own = labels[raw(regions.probes()[i].region)];
    if (own == labels[i]) continue;
    const double nearest = labels[i] < 0 ? plan.within : answers[i][0].distance;
    const double distance = own < 0 ? plan.within : *domain.distance(points[i], index.site(own));
    if (std::abs(distance - nearest) > 2 * plan.tolerance) {
      NEARWAY_FAULT(
          fmt::format("the border of a cell has a gap near ({}, {})", points[i].x, points[i].y));
    }
  }
  labels.resize(regions.size());
  return labels;
}

}  // namespace

Plan make_plan(const Domain& domain, const CellOptions& options) {
  if (!(options.within >= 0)) throw Error("within must be a number, and not negative");
  const Atlas& atlas = domain.impl().atlas();
  const double size = atlas.size();
  const double rounding = atlas.rounding();
  const double finest = 10 * power_of_ten_below(4 * rounding);
  const double tolerance = options.tolerance.value_or(
      std::max(finest, power_of_ten_below(std::min(1e-6 * size, 1e-4 * options.within))));
  if (!(tolerance >= finest && tolerance < kInfinity)) {
    throw Error(fmt::format("the tolerance must be a length of at least {:g} here, not {}", finest,
                            tolerance));
  }
  return {options.within, tolerance, rounding,
          std::max(0x1p-16 * size, std::sqrt(rounding * size) / 4),
          std::max(1e-9 * size, rounding)};
}

Cells find_cells(const Index& index, const Plan& plan, const Batch& batch) {
  const Threads threads(batch.threads);
  const Domain::Impl& domain = index.domain().impl();
  const bool lonlat = domain.info().lonlat;
  const Snapshot sites = index.snapshot();
  Cells found{{}, plan.tolerance};
  for (const SiteId id : sites.ids) found.cells.push_back({id, {}});
  if (sites.ids.empty() || plan.within == 0) return found;

  BatchProgress progress(batch);
  std::vector<Line> lines = find_borders(domain, sites.sites, plan, progress);
  std::vector<Polygon> outline = stitch(lines, domain.atlas().shore(), plan.rounding, lonlat);
  const Regions regions(std::move(outline), std::move(lines), plan, lonlat);
  const Batch pulsed{batch.threads, [&](std::size_t /*done*/) { progress.advance(0); }};
  regions.unite(label(regions, index, plan, pulsed), [&](SiteId site, Polygon polygon) {
    Cell& cell = *std::ranges::lower_bound(found.cells, site, {}, &Cell::site);
    cell.area += area_of(polygon, lonlat);
    cell.polygons.push_back(std::move(polygon));
  });
  return found;
}

}  // namespace cells

Cells find_cells(const Index& index, const CellOptions& options, const Batch& batch) {
  const cells::Plan plan = cells::make_plan(index.domain(), options);
  if (!index.domain().is_on_ellipsoid()) return cells::find_cells(index, plan, batch);
  const Index on_sphere = Index::restore(without_ellipsoid(index.domain()), index.snapshot(),
                                         {.threads = batch.threads});
  return cells::find_cells(on_sphere, plan, batch);
}

}  // namespace nearway
