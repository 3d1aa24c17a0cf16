#include <algorithm>

#include "cli/commands.h"
#include "cli/search.h"
#include "cli/sites.h"

namespace nearway::cli {
namespace {

void nearest_shapes(Run& run, io::PointFile& sites, io::PointFile& queries) {
  const ShapeIndex index = index_shapes(run, sites);
  run.enter(Phase::kSearch);
  place(run, queries, kQueries);
  Report report(run, {"query", queries.source.kept}, {"site", sites.source.kept},
                {"Query", "Site", "Route to the nearest point of a site"});
  Progress progress = run.progress("Searching", queries.size());
  const auto found = index.query(queries.points, run.wanted(), run.batch(progress));
  progress.clear();

  // A shape may span parts, so only the sites that are points belong to groups.
  frontend::Groups groups(run.checker());
  add_rows(run, groups, sites, [&](std::size_t row) { return !sites.shapes.contains(row); });
  if (std::ranges::any_of(found, [](const auto& ways) { return ways.empty(); }))
    add_rows(run, groups, queries);
  conclude(groups, sites.name, queries.name);

  run.enter(Phase::kWrite);
  report.write(found.size(), 1, [&](std::vector<Row>& rows, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (found[i].empty())
        rows.push_back({status_of_query(queries.points[i], queries.is_inside(i), 0), queries[i]});
      for (std::int64_t rank = 1; const Approach& way : found[i]) {
        io::Record site = sites[static_cast<std::size_t>(way.site)];
        site.point = way.foot;
        site.placement.gap = NAN;  // Each of its points has its own.
        rows.push_back({Status::kOk, queries[i], site, way.distance, rank++});
      }
    }
  });
  if (io::RouteMap* map = report.map()) {
    for (std::size_t row = 0; row < sites.size(); ++row) {
      if (!sites.is_inside(row)) continue;
      sites.shapes.contains(row) ? map->add_target(sites.shapes[row]) : map->add_target(sites[row]);
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (io::has_coordinates(queries.points[i])) map->add_origin(queries[i], !found[i].empty());
      for (const Approach& way : found[i]) map->add_route(queries.points[i], way.foot);
    }
  }
  report.finish();
}

}  // namespace

void nearest(Run& run) {
  auto files = run.read_points(true);
  io::PointFile& site_file = files.first;
  io::PointFile& queries = files.second;

  run.enter(Phase::kIndex);
  if (!site_file.shapes.empty()) return nearest_shapes(run, site_file, queries);
  const Sites sites(run, site_file);
  const Index index(run.domain(), sites.points, run.index_options());

  run.enter(Phase::kSearch);
  place(run, queries, kQueries);
  Search search(run, site_file.source, queries.source,
                [&](SiteId site) { return site_file[sites.row(site)]; });
  search.add_sites(sites.points);
  Progress progress = run.progress("Searching", queries.size());
  search.answer(index, queries, 0, queries.size(), progress);
  search.finish(site_file.name, queries.name);
}

}  // namespace nearway::cli
