#include "cli/search.h"

#include <algorithm>
#include <utility>

#include "cli/placement.h"
#include "mesh/sphere/strip.h"

namespace nearway::cli {
namespace {

/// Fewer queries than this do not repay the sorting and the threads of a batch.
constexpr std::size_t kSmallestBatch = 16;
/// A batch holds about this many results, at most.
constexpr std::size_t kMostResults = std::size_t{1} << 23;

/// A box round the domain, in which every shortest path is straight.
Domain open_ground(const Run& run) {
  if (!run.domain().info().lonlat) {
    const Box box = run.extent();
    return Domain(box.grown(box.longer_side()).ring());
  }
  const Box box = lonlat_surroundings(run.domain().outline(), {});
  return Domain(Ring(), {.lonlat = true, .barrier = true, .extent = Extent{box.min, box.max}});
}

}  // namespace

Search::Search(Run& run, const io::PointSource& sites, const io::PointSource& queries,
               std::function<io::Record(SiteId)> site)
    : run_(run),
      site_(std::move(site)),
      wanted_(run.wanted()),
      report_(run, {"query", queries.kept}, {"site", sites.kept},
              {"Query", "Site",
               wanted_.k == 1 ? "Route to the nearest site" : "Routes to the nearest sites"}),
      groups_(run.checker()) {
  if (report_.map() != nullptr)
    straight_.emplace(open_ground(run), std::span<const Point>(), run.index_options());
}

void Search::add_sites(std::span<const Point> sites) {
  if (straight_) straight_->insert(sites);
  for (std::size_t i = 0; i < sites.size() && report_.map() != nullptr; ++i) {
    report_.map()->add_target(site_(static_cast<SiteId>(added_ + i)));
  }
  groups_.add(sites,
              [&](std::size_t i) { return std::string(site_(static_cast<SiteId>(added_ + i)).id); },
              {run_.options().threads});
  added_ += sites.size();
}

void Search::remove_site(SiteId site) {
  if (straight_) straight_->remove(site);
}

void Search::report(std::size_t count, auto query, auto found) {
  has_queries_ = true;
  std::size_t results = 0;
  for (std::size_t i = 0; i < count && wanted_.k > 1; ++i) results += found(i).size();
  report_.write(
      count, results / count, [&](std::vector<Row>& rows, std::size_t begin, std::size_t end) {
        // Sites are scattered through memory. Fetching them in a loop of its own overlaps
        // the waits.
        thread_local std::vector<io::Record> sites;
        sites.clear();
        for (std::size_t i = begin; i < end; ++i) {
          for (const Neighbor& neighbor : found(i)) sites.push_back(site_(neighbor.site));
        }
        for (std::size_t i = begin, next = 0; i < end; ++i) {
          const io::Record from = query(i);
          if (found(i).empty())
            rows.push_back({status_of_query(from.point, from.placement.is_inside, 0), from});
          for (std::int64_t rank = 1; const Neighbor& neighbor : found(i)) {
            __builtin_prefetch(sites[next].id.data());
            rows.push_back({Status::kOk, from, sites[next++], neighbor.distance, rank++});
          }
        }
      });
  std::vector<std::size_t> unanswered;
  std::vector<Point> points;
  for (std::size_t i = 0; i < count; ++i) {
    if (!found(i).empty()) continue;
    unanswered.push_back(i);
    points.push_back(query(i).point);
  }
  groups_.add(points, [&](std::size_t i) { return std::string(query(unanswered[i]).id); },
              {run_.options().threads});
  for (std::size_t i = 0; i < count && report_.map() != nullptr; ++i) {
    if (io::has_coordinates(query(i).point)) draw(*report_.map(), query(i), found(i));
  }
}

void Search::answer(const Index& index, const io::Points& queries, std::size_t first,
                    std::size_t last, Progress& progress) {
  if (last - first < kSmallestBatch) {
    for (std::size_t i = first; i < last; ++i) {
      const auto found =
          queries.is_inside(i) ? index.query(queries.points[i], wanted_) : std::vector<Neighbor>();
      run_.enter(Phase::kWrite);
      report(queries[i], found);
      run_.enter(Phase::kSearch);
    }
    return;
  }
  const std::size_t step = kSmallestBatch + kMostResults / (std::min(wanted_.k, index.size()) + 1);
  for (; first < last; first += step) {
    const auto points = std::span(queries.points).subspan(first, std::min(step, last - first));
    const Answers answers = index.query(points, wanted_, run_.batch(progress, first));
    run_.enter(Phase::kWrite);
    progress.clear();
    report(
        points.size(), [&](std::size_t i) { return queries[first + i]; },
        [&](std::size_t i) { return answers[i]; });
    run_.enter(Phase::kSearch);
  }
}

void Search::report(const io::Record& query, std::span<const Neighbor> found) {
  report(
      1, [&](std::size_t /*i*/) { return query; }, [&](std::size_t /*i*/) { return found; });
}

void Search::draw(io::RouteMap& map, const io::Record& query,
                  std::span<const Neighbor> found) const {
  const auto straight = found.empty() ? std::nullopt : straight_->nearest(query.point);
  // A site that only ties with the answer, in a straight line, is not another answer.
  const double clearly = 1 + 1e-9;
  if (straight && straight->site != found[0].site &&
      straight->distance * clearly <
          run_.domain().straight_distance(query.point, site_(found[0].site).point)) {
    map.add_misled(query, site_(found[0].site), found[0].distance, site_(straight->site));
    found = found.subspan(1);
  } else {
    map.add_origin(query, !found.empty());
  }
  for (const Neighbor& neighbor : found) map.add_route(query.point, site_(neighbor.site).point);
}

void Search::finish(const std::string& sites_file, const std::string& queries_file) {
  run_.enter(Phase::kWrite);
  if (added_ == 0 && has_queries_) warn(no_sites(sites_file));
  if (added_ > 0) conclude(groups_, sites_file, queries_file);
  report_.finish();
}

}  // namespace nearway::cli
