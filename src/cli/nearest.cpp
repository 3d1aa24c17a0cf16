#include "cli/commands.h"
#include "cli/search.h"
#include "cli/sites.h"

namespace nearway::cli {

void nearest(Run& run) {
  auto files = run.read_points();
  io::PointFile& site_file = files.first;
  io::PointFile& queries = files.second;

  run.enter(Phase::kIndex);
  const Sites sites(run, site_file);
  const Index index(run.domain(), sites.points, run.index_options());

  run.enter(Phase::kSearch);
  place(run, queries, kQueries);
  Search search(run, site_file.source, queries.source,
                [&](SiteId site) { return site_file[sites.row(site)]; });
  search.add_sites(sites.points);
  Progress progress = run.progress("Searching", queries.size());
  search.answer(index, queries, 0, queries.size(), progress);
  search.finish(site_file.name);
}

}  // namespace nearway::cli
