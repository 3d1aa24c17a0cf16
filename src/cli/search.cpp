#include "cli/search.h"

#include <fmt/core.h>

#include <utility>

namespace nearway::cli {
namespace {

/// Fewer queries than this do not repay the sorting and the threads of a batch.
constexpr std::size_t kSmallestBatch = 16;
constexpr std::size_t kMostNames = 12;

Wanted wanted_by(const Run& run) {
  Wanted wanted{.k = run.options().k.value_or(1)};
  if (const auto& within = run.options().within) wanted.max_distance = within->in(run.crs());
  return wanted;
}

/// A rectangle round the domain, in which every shortest path is straight.
Domain open_ground(const Domain& domain) {
  const Box tight = bounds(domain.outline());
  return Domain(tight.grown(tight.longer_side()).ring());
}

}  // namespace

Search::Search(Run& run, std::function<io::NamedPoint(SiteId)> named)
    : run_(run),
      named_(std::move(named)),
      wanted_(wanted_by(run)),
      report_(run, "query", "site",
              {"Query", "Site",
               wanted_.k == 1 ? "Route to the nearest site" : "Routes to the nearest sites"}) {
  if (report_.map() != nullptr) straight_.emplace(open_ground(run.domain()));
}

void Search::add_sites(std::span<const Point> sites) {
  inserted_ += sites.size();
  if (!straight_) return;
  for (const SiteId id : straight_->insert(sites)) report_.map()->add_target(named_(id));
}

void Search::remove_site(SiteId site) {
  if (straight_) straight_->remove(site);
}

void Search::leave_out(std::string_view name) {
  if (++left_out_ <= kMostNames) left_out_names_.emplace_back(name);
}

void Search::answer(const Index& index, const io::Points& queries, std::size_t first,
                    std::size_t last, Progress& progress) {
  const auto points = std::span(queries.points).subspan(first, last - first);
  if (points.size() < kSmallestBatch) {
    for (std::size_t i = first; i < last; ++i) {
      const Point point = queries.points[i];
      const std::vector<Neighbor> found =
          is_finite(point) ? index.query(point, wanted_) : std::vector<Neighbor>();
      run_.enter(Phase::kWrite);
      report({queries.ids[i], point}, !found.empty() || run_.domain().contains(point), found);
      run_.enter(Phase::kSearch);
    }
    return;
  }
  const Answers answers = index.query(points, wanted_, run_.batch(progress, first));
  run_.enter(Phase::kWrite);
  progress.clear();
  Progress writing = run_.row_progress("Writing", points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    report({queries.ids[first + i], points[i]}, answers.inside(i), answers[i]);
    writing.show(i);
  }
  run_.enter(Phase::kSearch);
}

void Search::report(io::NamedPoint query, bool inside, std::span<const Neighbor> found) {
  ++queries_;
  if (!io::is_usable(query.point)) {
    report_.add({Status::kInvalid, query});
    return;
  }
  if (!inside) ++outside_;
  if (found.empty()) report_.add({inside ? Status::kNoMatch : Status::kOutside, query});
  std::int64_t rank = 0;
  for (const Neighbor& neighbor : found) {
    report_.add({Status::kOk, query, named_(neighbor.site), neighbor.distance, ++rank});
  }
  if (io::RouteMap* map = report_.map()) draw(*map, query, found);
}

void Search::draw(io::RouteMap& map, io::NamedPoint query, std::span<const Neighbor> found) const {
  const auto straight =
      found.empty() || !straight_ ? std::nullopt : straight_->nearest(query.point);
  // A site that only ties with the answer, in a straight line, is not another answer.
  const double clearly = 1 + 1e-9;
  if (straight && straight->distance * clearly <
                      run_.domain().straight_distance(query.point, named_(found[0].site).point)) {
    map.add_misled(query, named_(found[0].site), found[0].distance, named_(straight->site));
    found = found.subspan(1);
  } else {
    map.add_origin(query.point, !found.empty());
  }
  for (const Neighbor& neighbor : found) map.add_route(query.point, named_(neighbor.site).point);
}

void Search::finish(const std::string& sites_file, const std::string& queries_file) {
  run_.enter(Phase::kWrite);
  if (left_out_ > 0) {
    tell(fmt::format("{}: left out {} of {}, not in the domain: {}.", sites_file,
                     io::with_commas(left_out_), io::counted(left_out_ + inserted_, "site"),
                     io::listed(left_out_names_, left_out_)));
  } else if (inserted_ == 0 && queries_ > 0) {
    tell(sites_file + ": there are no sites, so no query has a match.");
  }
  if (outside_ > 0) {
    tell(fmt::format("{}: {} of {} {} outside the domain.", queries_file, io::with_commas(outside_),
                     io::counted(queries_, "query", "queries"), outside_ == 1 ? "lies" : "lie"));
  }
  report_.finish();
}

}  // namespace nearway::cli
