#include <vector>

#include "cli/commands.h"
#include "cli/search.h"

namespace nearway::cli {

void nearest(Run& run) {
  const auto files = run.read_points();
  const io::PointFile& sites = files.first;
  const io::PointFile& queries = files.second;

  run.enter(Phase::kIndex);
  std::vector<std::size_t> rows;  // by SiteId
  Search search(run, [&](SiteId site) {
    const std::size_t row = rows[static_cast<std::size_t>(site)];
    return io::NamedPoint{sites.ids[row], sites.points[row]};
  });
  std::vector<Point> inside;
  for (std::size_t row = 0; row < sites.size(); ++row) {
    if (run.domain().contains(sites.points[row])) {
      rows.push_back(row);
      inside.push_back(sites.points[row]);
    } else {
      search.leave_out(sites.ids[row]);
    }
  }
  search.add_sites(inside);
  const Index index(run.domain(), inside, {.shortcut = !run.options().no_shortcut});

  run.enter(Phase::kSearch);
  Progress progress = run.progress("Searching", queries.size());
  search.answer(index, queries, 0, queries.size(), progress);
  search.finish(sites.name, queries.name);
}

}  // namespace nearway::cli
