#include "nearway/index.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>
#include <unordered_map>
#include <unordered_set>
#include <utility>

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

  [[nodiscard]] Point live(SiteId id) const {
    const auto found = live_.find(id);
    if (found != live_.end()) return found->second;
    throw Error(fmt::format(fmt::runtime(id >= 0 && id < next_id_ ? "site {} was already removed"
                                                                  : "there is no site {}"),
                            id));
  }

  /// Returns the first of the new ids.
  SiteId insert(std::span<const Point> points) {
    const SiteId first = next_id_;
    insert(points, [&](std::size_t i) { return first + static_cast<SiteId>(i); });
    next_id_ += std::ssize(points);
    return first;
  }

  void restore(const Snapshot& snapshot) {
    const auto& [ids, sites, next_id] = snapshot;
    if (ids.size() != sites.size() ||
        std::ranges::adjacent_find(ids, std::greater_equal()) != ids.end() ||
        next_id <= (ids.empty() ? -1 : ids.back()) || (!ids.empty() && ids[0] < 0)) {
      throw Error(
          "a snapshot needs an id for each site, in increasing order, from 0 to below the next id");
    }
    insert(sites, [&](std::size_t i) { return snapshot.ids[i]; });
    next_id_ = next_id;
  }

  [[nodiscard]] Snapshot snapshot() const {
    Snapshot snapshot{{}, {}, next_id_};
    for (const auto& [id, site] : live_) snapshot.ids.push_back(id);
    std::ranges::sort(snapshot.ids);
    for (const SiteId id : snapshot.ids) snapshot.sites.push_back(live_.at(id));
    return snapshot;
  }

  template <class IdOf>
  void insert(std::span<const Point> points, IdOf id_of) {
    const Threads threads(options_.threads);
    std::map<ComponentId, std::vector<Site>> by_component;
    for (std::size_t i = 0; const Located& at : domain_.impl().locate_sites(points)) {
      by_component[at.component].push_back({at.place, id_of(i++)});
    }
    const std::vector arrivals(std::move_iterator(by_component.begin()),
                               std::move_iterator(by_component.end()));
    // One task for each component, and one for the list of all.
    share(arrivals.size() + 1, chunk_for(arrivals.size() + 1, points.size()),
          [&](std::size_t task) {
            if (task < arrivals.size()) {
              searcher(arrivals[task].first).insert(arrivals[task].second, clock_);
              return;
            }
            if (live_.empty()) live_.reserve(points.size());
            for (std::size_t i = 0; i < points.size(); ++i) live_.emplace(id_of(i), points[i]);
          });
  }

  void remove(std::span<const SiteId> ids) {
    if (options_.mode == Mode::kInsertOnly && !ids.empty()) {
      throw Error("an insert-only index cannot remove sites: use the dynamic mode");
    }
    std::unordered_set<SiteId> seen;
    for (const SiteId id : ids) {
      std::ignore = live(id);
      if (ids.size() > 1 && !seen.insert(id).second) {
        throw Error(fmt::format("site {} is to be removed twice", id));
      }
    }
    for (const SiteId id : ids) {
      const Located at = *domain_.impl().locate(live_.extract(id).mapped());
      searchers_[at.component]->remove({at.place, id}, clock_);
    }
  }

  Clock count_queries(std::size_t queries) const { return clock_ += queries; }

  /// Returns whether the query lies in the domain.
  bool search(Point query, Clock now, Collector<Neighbor>& found) const {
    const std::optional<Located> at = domain_.impl().locate(query);
    if (at && searchers_[at->component]) searchers_[at->component]->search(at->place, now, found);
    return at.has_value();
  }

  /// Asks a few queries of a large batch ahead of the rest. They build most of what it needs, and
  /// meanwhile the other threads are free to help, where later they could only wait.
  void scout(std::span<const Point> queries, std::span<const std::size_t> order, Wanted wanted,
             Clock now) const {
    const std::size_t step = std::max<std::size_t>(order.size() / 128, 2048);
    Collector<Neighbor> found;
    for (std::size_t at = step; at < order.size(); at += step) {
      found.start(wanted);
      search(queries[order[at]], now, found);
    }
  }

 private:
  Searcher& searcher(ComponentId component) {
    std::unique_ptr<Searcher>& searcher = searchers_[component];
    if (!searcher) searcher = domain_.impl().engine(component).searcher(options_);
    return *searcher;
  }

  Domain domain_;
  IndexOptions options_;
  /// Null for a component that has never had a site.
  IdVector<ComponentId, std::unique_ptr<Searcher>> searchers_;
  std::unordered_map<SiteId, Point> live_;
  SiteId next_id_ = 0;
  mutable std::atomic<Clock> clock_ = 0;
};

Index::Index(Domain domain, std::span<const Point> sites, IndexOptions options)
    : impl_(std::make_unique<Impl>(std::move(domain), sites, options)) {}
Index::Index(Index&&) noexcept = default;
Index& Index::operator=(Index&&) noexcept = default;
Index::~Index() = default;

Index Index::restore(Domain domain, const Snapshot& snapshot, IndexOptions options) {
  Index index(std::move(domain), {}, options);
  index.impl_->restore(snapshot);
  return index;
}

Snapshot Index::snapshot() const { return impl_->snapshot(); }

const Domain& Index::domain() const { return impl_->domain(); }

std::size_t Index::size() const { return impl_->size(); }

Point Index::site(SiteId id) const { return impl_->live(id); }

SiteId Index::insert(Point site) { return impl_->insert({&site, 1}); }

std::vector<SiteId> Index::insert(std::span<const Point> sites) {
  std::vector<SiteId> ids(sites.size());
  std::iota(ids.begin(), ids.end(), impl_->insert(sites));
  return ids;
}

void Index::remove(SiteId id) { impl_->remove({&id, 1}); }

void Index::remove(std::span<const SiteId> ids) { impl_->remove(ids); }

std::optional<Neighbor> Index::nearest(Point query) const {
  return first_of(this->query(query, {}));
}

std::vector<Neighbor> Index::query(Point query, Wanted wanted) const {
  return answer_one(query, wanted, [&](Collector<Neighbor>& found) {
    impl_->search(query, impl_->count_queries(1), found);
  });
}

Answers Index::query(std::span<const Point> queries, Wanted wanted, const Batch& batch) const {
  check(wanted);
  const Threads threads(batch.threads);
  const Clock now = impl_->count_queries(queries.size());
  const std::vector<std::size_t> order = spatial_order(queries);
  impl_->scout(queries, order, wanted, now - 1);
  return AnswersBuilder::run(queries, order, wanted, batch,
                             wanted.k > 1 ? domain().impl().search_chunk() : kChunkSize,
                             [&](std::size_t i, Collector<Neighbor>& found) {
                               return impl_->search(queries[i], now, found);
                             });
}

std::vector<Point> Index::route(Point from, SiteId to) const {
  return domain().path(from, site(to));
}

}  // namespace nearway
