#include "nearway/index.h"

#include <fmt/format.h>

#include <atomic>
#include <numeric>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "geometry/point.h"
#include "index/answers.h"
#include "index/domain_impl.h"

namespace nearway {

class Index::Impl {
 public:
  Impl(Domain domain, std::span<const Point> sites, IndexOptions options)
      : domain_(std::move(domain)), options_(options), searchers_(domain_.info().parts) {
    insert(sites);
  }

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] std::size_t size() const { return live_.size(); }

  [[nodiscard]] const Located& live(SiteId id) const {
    const auto found = live_.find(id);
    if (found != live_.end()) return found->second;
    throw Error(fmt::format(fmt::runtime(id >= 0 && id < next_id_ ? "site {} was already removed"
                                                                  : "there is no site {}"),
                            id));
  }

  /// Returns the first of the new ids.
  SiteId insert(std::span<const Point> points) {
    const std::vector<Located> located = locate_sites(points);
    const SiteId first = next_id_;
    if (live_.empty()) live_.reserve(points.size());
    std::unordered_map<ComponentId, std::vector<Site>> founders;
    for (const Located& at : located) {
      const Site site = {at.place, next_id_++};
      live_.emplace(site.id, at);
      if (searchers_[at.component]) {
        searchers_[at.component]->insert(site, clock_);
      } else {
        founders[at.component].push_back(site);
      }
    }
    for (auto& [component, sites] : founders) {
      searchers_[component] = domain_.impl_->engine(component).searcher(std::move(sites), options_);
    }
    return first;
  }

  void remove(std::span<const SiteId> ids) {
    std::unordered_set<SiteId> seen;
    for (const SiteId id : ids) {
      std::ignore = live(id);
      if (ids.size() > 1 && !seen.insert(id).second) {
        throw Error(fmt::format("site {} is to be removed twice", id));
      }
    }
    for (const SiteId id : ids) {
      const Located at = live_.extract(id).mapped();
      searchers_[at.component]->remove({at.place, id}, clock_);
    }
  }

  Clock count_queries(std::size_t queries) const { return clock_ += queries; }

  /// Returns whether the query lies in the domain.
  bool search(Point query, Clock now, Collector<Neighbor>& found) const {
    const std::optional<Located> at = domain_.impl_->locate(query);
    if (at && searchers_[at->component]) searchers_[at->component]->search(at->place, now, found);
    return at.has_value();
  }

 private:
  [[nodiscard]] std::vector<Located> locate_sites(std::span<const Point> points) const {
    std::vector<Located> located;
    located.reserve(points.size());
    for (const Point point : points) {
      const std::optional<Located> at = domain_.impl_->locate(point);
      if (!at) {
        throw Error(fmt::format(
            "the site{} at ({}, {}) {}",
            points.size() > 1 ? fmt::format(" in position {}", located.size()) : "", point.x,
            point.y, is_finite(point) ? "lies outside the domain" : "is not a finite point"));
      }
      located.push_back(*at);
    }
    return located;
  }

  Domain domain_;
  IndexOptions options_;
  /// Null for a component that has never had a site.
  IdVector<ComponentId, std::unique_ptr<Searcher>> searchers_;
  std::unordered_map<SiteId, Located> live_;
  SiteId next_id_ = 0;
  mutable std::atomic<Clock> clock_ = 0;
};

Index::Index(Domain domain, std::span<const Point> sites, IndexOptions options)
    : impl_(std::make_unique<Impl>(std::move(domain), sites, options)) {}
Index::Index(Index&&) noexcept = default;
Index& Index::operator=(Index&&) noexcept = default;
Index::~Index() = default;

const Domain& Index::domain() const { return impl_->domain(); }

std::size_t Index::size() const { return impl_->size(); }

Point Index::site(SiteId id) const { return impl_->live(id).place.point; }

SiteId Index::insert(Point site) { return impl_->insert({&site, 1}); }

std::vector<SiteId> Index::insert(std::span<const Point> sites) {
  std::vector<SiteId> ids(sites.size());
  std::iota(ids.begin(), ids.end(), impl_->insert(sites));
  return ids;
}

void Index::remove(SiteId id) { impl_->remove({&id, 1}); }

void Index::remove(std::span<const SiteId> ids) { impl_->remove(ids); }

std::optional<Neighbor> Index::nearest(Point query) const {
  const std::vector<Neighbor> found = this->query(query, {});
  if (found.empty()) return std::nullopt;
  return found[0];
}

std::vector<Neighbor> Index::query(Point query, Wanted wanted) const {
  check(wanted);
  if (!is_finite(query)) {
    throw Error(fmt::format("the query at ({}, {}) is not a finite point", query.x, query.y));
  }
  thread_local Collector<Neighbor> found;
  found.start(wanted);
  impl_->search(query, impl_->count_queries(1), found);
  const std::span<const Neighbor> nearest = found.finish();
  return {nearest.begin(), nearest.end()};
}

Answers Index::query(std::span<const Point> queries, Wanted wanted, const Batch& batch) const {
  check(wanted);
  const Clock now = impl_->count_queries(queries.size());
  return AnswersBuilder::run(spatial_order(queries), wanted, batch,
                             [&](std::size_t i, Collector<Neighbor>& found) {
                               return impl_->search(queries[i], now, found);
                             });
}

std::vector<Point> Index::route(Point from, SiteId to) const {
  return domain().path(from, site(to));
}

}  // namespace nearway
