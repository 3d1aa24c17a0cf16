#include "nearway/index.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "api/answers.h"
#include "api/domain_impl.h"
#include "api/live_sites.h"
#include "base/lazy.h"

namespace nearway {

class Index::Impl {
 public:
  Impl(Domain domain, std::span<const Point> sites, IndexOptions options)
      : domain_(std::move(domain)), options_(options) {
    insert(sites);
  }

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] std::size_t size() const { return live_.size(); }

  [[nodiscard]] const LiveSites::Entry& live(SiteId id) const {
    if (const LiveSites::Entry* found = live_.find(id)) return *found;
    throw Error(fmt::format(fmt::runtime(id >= 0 && id < next_id_ ? "site {} was already removed"
                                                                  : "there is no site {}"),
                            id));
  }

  [[nodiscard]] auto place_of() const {
    return [this](const Neighbor& found) { return live(found.site).point; };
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
    live_.for_each([&](SiteId id, const LiveSites::Entry& site) {
      snapshot.ids.push_back(id);
      snapshot.sites.push_back(site.point);
    });
    return snapshot;
  }

  template <class IdOf>
  void insert(std::span<const Point> points, IdOf id_of) {
    const Threads threads(options_.threads);
    const std::vector<Located> located = domain_.impl().locate_sites(points);
    live_.make_room(points.size());
    update([&](Searches& searches) {
      Arrivals arrivals;
      for (std::size_t i = 0; i < located.size(); ++i)
        arrivals[located[i].component].push_back({located[i].place, id_of(i)});
      add(searches, arrivals, points.size(), clock_);
    });
    for (std::size_t i = 0; i < located.size(); ++i) live_.add(id_of(i), {points[i], located[i]});
  }

  void remove(std::span<const SiteId> ids) {
    if (options_.mode == Mode::kInsertOnly && !ids.empty()) {
      throw Error("an insert-only index cannot remove sites: use the dynamic mode");
    }
    const bool may_repeat = std::ranges::adjacent_find(ids, std::greater_equal()) != ids.end();
    std::unordered_set<SiteId> seen;
    for (const SiteId id : ids) {
      std::ignore = live(id);
      if (may_repeat && !seen.insert(id).second) {
        throw Error(fmt::format("site {} is to be removed twice", id));
      }
    }
    update([&](Searches& searches) {
      for (const SiteId id : ids) {
        stop_point(8);
        const Located& at = live(id).at;
        searches[at.component]->remove({at.place, id}, clock_);
      }
    });
    for (const SiteId id : ids) live_.remove(id);
  }

  void foresee(std::span<const Point> queries, Wanted wanted) const {
    if (!needs_foresight(queries.size(), wanted, size())) return;
    IdVector<ComponentId, std::size_t> sizes(domain_.info().parts);
    live_.for_each([&](SiteId, const LiveSites::Entry& site) { ++sizes[site.at.component]; });
    foresee_results(domain_.impl(), queries, wanted.k,
                    [&](std::size_t /*query*/, ComponentId id) { return sizes[id]; });
  }

  Clock count_queries(std::size_t queries) const { return clock_ += queries; }

  void search(const Located& query, Clock now, Collector<Neighbor>& found) const {
    if (const auto& own = searches()[query.component]) own->search(query.place, now, found);
  }
  void search(Point query, Clock now, Collector<Neighbor>& found) const {
    if (const std::optional<Located> at = domain_.impl().locate(query)) search(*at, now, found);
  }

  /// Hands a component each run of queries that lie in it.
  void answer_nearest(std::span<const std::optional<Located>> queries, double max_distance,
                      Clock now, AnswersBuilder::Rows& rows) const {
    std::vector<Place> run;
    for (auto query = queries.begin(); query != queries.end();) {
      if (!*query) {
        rows.add_outside();
        ++query;
        continue;
      }
      const ComponentId component = (*query)->component;
      for (run.clear(); query != queries.end() && *query && (*query)->component == component;
           ++query)
        run.push_back((*query)->place);
      const std::span<Neighbor> nearest = rows.add_nearest(run.size());
      if (const auto& own = searches()[component])
        own->search_each(run, max_distance, now, nearest);
    }
  }

  /// The answers of the queries whose components would rather find them together.
  [[nodiscard]] KnownAnswers answer_together(std::span<const Point> queries,
                                             std::span<const std::size_t> order,
                                             Wanted wanted) const {
    KnownAnswers known(queries.size());
    if (wanted.k == 1 || domain_.info().parts_with_holes == 0) return known;
    std::map<ComponentId, KnownAnswers::Group> groups;
    domain_.impl().for_each_inside(queries, order, [&](std::size_t i, const Located& at) {
      if (searches()[at.component]) groups[at.component].add(at.place, i);
    });
    for (const auto& [component, group] : groups)
      known.keep(group, searches()[component]->search_together(group.places, wanted));
    return known;
  }

  /// Asks a few queries of a large batch ahead of the rest. They build most of what it needs, and
  /// meanwhile the other threads are free to help, where later they could only wait.
  void ask_ahead(std::span<const Point> queries, std::span<const std::size_t> order, Wanted wanted,
                 Clock now) const {
    const std::size_t step = std::max<std::size_t>(order.size() / 128, 2048);
    Collector<Neighbor> found;
    for (std::size_t at = step; at < order.size(); at += step) {
      found.start(wanted);
      search(queries[order[at]], now, found);
    }
  }

 private:
  /// Null for a component that has never had a site.
  using Searches = IdVector<ComponentId, std::unique_ptr<OnlineSearch>>;
  using Arrivals = std::map<ComponentId, std::vector<Site>>;

  void add(Searches& searches, const Arrivals& arrivals, std::size_t total, Clock now) const {
    std::vector<const Arrivals::value_type*> tasks;
    for (const auto& arrival : arrivals) tasks.push_back(&arrival);
    parallel_for(tasks.size(), chunk_for(tasks.size(), total), [&](std::size_t i) {
      const auto& [component, sites] = *tasks[i];
      std::unique_ptr<OnlineSearch>& own = searches[component];
      if (!own) own = domain_.impl().engine(component).online_search(options_);
      own->insert(sites, now);
    });
  }

  Searches& searches() const {
    return searches_.get([&] {
      Searches searches(domain_.info().parts);
      Arrivals all;
      live_.for_each([&](SiteId id, const LiveSites::Entry& site) {
        all[site.at.component].push_back({site.at.place, id});
      });
      add(searches, all, size(), updated_at_);
      return searches;
    });
  }

  /// An update that fails midway, as when it is stopped, may leave the searches in any state. So
  /// they are dropped, and the next call builds them again from the live sites.
  template <class Change>
  void update(Change change) {
    try {
      change(searches());
      updated_at_ = clock_;
    } catch (...) {
      searches_.reset();
      throw;
    }
  }

  Domain domain_;
  IndexOptions options_;
  LiveSites live_;
  Lazy<Searches> searches_;
  SiteId next_id_ = 0;
  Clock updated_at_ = 0;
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

Point Index::site(SiteId id) const { return impl_->live(id).point; }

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
  return answer_one(domain(), query, wanted, impl_->place_of(), [&](Collector<Neighbor>& found) {
    impl_->search(query, impl_->count_queries(1), found);
  });
}

Answers Index::query(std::span<const Point> queries, Wanted wanted, const Batch& batch) const {
  check(wanted);
  const double limit = wanted.max_distance;
  wanted = with_margin(wanted, domain());
  impl_->foresee(queries, wanted);
  const Threads threads(batch.threads);
  const Clock now = impl_->count_queries(queries.size());
  const BatchProgress stops_preparing(batch);
  const std::vector<std::size_t> order = spatial_order(queries);
  KnownAnswers known = impl_->answer_together(queries, order, wanted);
  if (known.count() == 0) impl_->ask_ahead(queries, order, wanted, now - 1);
  const auto answer = [&](std::span<const std::size_t> positions, AnswersBuilder::Rows& rows) {
    const auto located = domain().impl().locate(queries, positions);
    if (wanted.k == 1) return impl_->answer_nearest(located, wanted.max_distance, now, rows);
    rows.add_each(positions, located, known, [&](std::size_t, const Located& at, auto& found) {
      impl_->search(at, now, found);
    });
  };
  const std::size_t chunk = wanted.k > 1 ? domain().impl().search_chunk() : kChunkSize;
  return AnswersBuilder::finished(
      AnswersBuilder::run(order, wanted, search_stage(domain(), batch), chunk, answer), domain(),
      queries, limit, batch, impl_->place_of());
}

std::vector<Point> Index::route(Point from, SiteId to) const {
  return domain().path(from, site(to));
}

}  // namespace nearway
