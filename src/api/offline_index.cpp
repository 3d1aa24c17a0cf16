#include "nearway/offline_index.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <utility>

#include "api/answers.h"
#include "api/domain_impl.h"
#include "geometry/box.h"

namespace nearway {
namespace {

void check_times(std::span<const double> times, std::size_t points, std::string_view what) {
  if (times.size() != points) {
    throw Error(fmt::format("there are {} {} for {} points", times.size(), what, points));
  }
  const auto missing = std::ranges::find_if(times, [](double time) { return std::isnan(time); });
  if (missing == times.end()) return;
  throw Error(fmt::format("position {} of the {} is NaN", missing - times.begin(), what));
}

/// Puts a batch in time order, and returns how many queries share each one's time.
std::vector<std::uint32_t> sort_by_time(std::vector<std::size_t>& order,
                                        std::span<const double> times) {
  std::vector<std::pair<double, std::size_t>> timed;
  timed.reserve(order.size());
  for (const std::size_t i : order) timed.emplace_back(times[i], i);
  std::ranges::stable_sort(timed, {}, [](const auto& pair) { return stop_point(), pair.first; });

  std::vector<std::uint32_t> sharers(order.size());
  for (std::size_t first = 0, last = 0; first < timed.size(); first = last) {
    while (last < timed.size() && timed[last].first == timed[first].first) ++last;
    for (std::size_t at = first; at < last; ++at) {
      order[at] = timed[at].second;
      sharers[order[at]] = last - first;
    }
  }
  return sharers;
}

/// Queries of one component that are asked at any times, each for a few sites.
class Gathered final : public FilteredQueries {
 public:
  Gathered(const KnownAnswers::Group& queries, std::span<const double> times, Wanted wanted,
           BatchProgress& progress)
      : queries_(queries),
        times_(times),
        wanted_(wanted),
        found_(size() * wanted.k),
        progress_(progress) {}

  [[nodiscard]] std::size_t size() const override { return queries_.places.size(); }
  [[nodiscard]] Wanted wanted() const override { return wanted_; }
  [[nodiscard]] Place place(std::size_t query) const override { return queries_.places[query]; }
  [[nodiscard]] std::span<Neighbor> nearest(std::size_t query) const override {
    return std::span(found_).subspan(query * wanted_.k, wanted_.k);
  }
  void finish(std::size_t queries) const override { progress_.advance(queries); }

  [[nodiscard]] Filter filter(std::size_t query) const override {
    thread_local std::array<Range, 2> filter;
    return filter = live_at(times_[queries_.positions[query]]);
  }

  NeighborLists answered_by(const OfflineSearch& search) const {
    search.answer(*this);
    NeighborLists lists(size());
    for (std::size_t i = 0; i < size(); ++i)
      lists[i].assign(nearest(i).begin(), std::ranges::find(nearest(i), Neighbor()));
    return lists;
  }

 private:
  const KnownAnswers::Group& queries_;
  std::span<const double> times_;
  Wanted wanted_;
  mutable std::vector<Neighbor> found_;
  BatchProgress& progress_;
};

}  // namespace

class OfflineIndex::Impl {
 public:
  Impl(Domain domain, std::span<const Point> sites, std::span<const double> born,
       std::span<const double> died, OfflineOptions options)
      : domain_(std::move(domain)), sites_(sites.size()), times_(domain_.info().parts) {
    if (domain_.is_on_ellipsoid()) points_.assign(sites.begin(), sites.end());
    const Threads threads(options.threads);
    check_times(born, sites.size(), "times of birth");
    check_times(died, sites.size(), "times of death");
    IdVector<ComponentId, std::vector<Life>> lives(domain_.info().parts);
    for (std::size_t i = 0; const Located& at : domain_.impl().locate_sites(sites)) {
      if (died[i] < born[i]) {
        throw Error(
            fmt::format("site {} dies at {}, before it is born at {}", i, died[i], born[i]));
      }
      lives[at.component].push_back({{at.place, static_cast<SiteId>(i)}, born[i], died[i]});
      times_[at.component].born.push_back(born[i]);
      times_[at.component].died.push_back(died[i]);
      ++i;
    }
    searches_.resize(lives.size());
    parallel_for(lives.size(), chunk_for(lives.size(), sites.size()), [&](std::size_t i) {
      const auto id = static_cast<ComponentId>(i);
      if (lives[id].empty()) return;
      searches_[id] =
          domain_.impl().engine(id).offline_search(std::move(lives[id]), options.shortcut);
    });
  }

  [[nodiscard]] const Domain& domain() const { return domain_; }

  [[nodiscard]] auto place_of() const {
    return [this](const Neighbor& found) { return points_[static_cast<std::size_t>(found.site)]; };
  }

  void foresee(std::span<const Point> queries, std::span<const double> times, Wanted wanted) const {
    if (!needs_foresight(queries.size(), wanted, sites_)) return;
    IdVector<ComponentId, Times> sorted = times_;
    for (auto& [born, died] : sorted) {
      std::ranges::sort(born);
      std::ranges::sort(died);
    }
    foresee_results(domain_.impl(), queries, wanted.k, [&](std::size_t i, ComponentId id) {
      const auto so_far = [&](const std::vector<double>& all) {
        return std::ranges::upper_bound(all, times[i]) - all.begin();
      };
      return so_far(sorted[id].born) - so_far(sorted[id].died);
    });
  }

  /// Notes the times that a call spans, and returns whether any call has gone back in time.
  bool has_gone_back(double first, double last) const {
    if (first < latest_.exchange(last)) has_gone_back_ = true;
    return has_gone_back_;
  }

  void search(const Located& query, Moment moment, Collector<Neighbor>& found) const {
    const InUse in_use = enter();
    if (const auto& own = searches_[query.component]) own->search(query.place, moment, found);
  }

  /// The answers of those queries that their component would rather find together.
  [[nodiscard]] KnownAnswers answer_together(std::span<const Point> queries,
                                             std::span<const double> times,
                                             std::span<const std::uint32_t> sharers, Wanted wanted,
                                             const Batch& batch) const {
    constexpr std::size_t kMostGathered = 64;   // Each query has room for so many sites,
    constexpr std::size_t kMostRoom = 1 << 22;  // and a group for so many in all.
    KnownAnswers known(queries.size());
    if (domain_.info().parts_with_holes == 0) return known;
    BatchProgress progress(batch);
    const Wanted few{std::clamp<std::size_t>(sites_, 1, wanted.k), wanted.max_distance};
    std::map<ComponentId, KnownAnswers::Group> gathered;
    std::map<std::pair<double, ComponentId>, KnownAnswers::Group> at_once;
    const auto answer_gathered = [&](ComponentId id, const KnownAnswers::Group& group) {
      known.keep(group, Gathered(group, times, few, progress).answered_by(*searches_[id]));
    };
    const auto join_group = [&](std::size_t i, const Located& at) {
      if (!searches_[at.component]) return;
      if (!searches_[at.component]->gathers({times[i], sharers[i]})) {
        if (wanted.k > 1) at_once[{times[i], at.component}].add(at.place, i);
      } else if (few.k <= kMostGathered) {
        KnownAnswers::Group& group = gathered[at.component];
        if (group.places.size() * few.k >= kMostRoom)
          answer_gathered(at.component, std::exchange(group, {}));
        group.add(at.place, i);
      }
    };
    domain_.impl().for_each_inside(queries, spatial_order(queries), join_group);
    for (const auto& [component, group] : gathered) answer_gathered(component, group);
    for (const auto& [when, group] : at_once) {
      const InUse in_use = enter();
      const auto [time, component] = when;
      known.keep(group, searches_[component]->search_together(group.places, {time}, wanted));
    }
    return known;
  }

 private:
  /// Refuses a call from a callback of this thread, which may be using the sets of another time.
  [[nodiscard]] InUse enter() const {
    if (InUse::has(this)) refuse_reentry();
    return InUse(this);
  }

  struct Times {
    std::vector<double> born;
    std::vector<double> died;
  };

  Domain domain_;
  std::size_t sites_;
  std::vector<Point> points_;  ///< The sites, if their routes are to be measured on the ellipsoid.
  IdVector<ComponentId, Times> times_;
  /// Null for a component with no sites.
  IdVector<ComponentId, std::unique_ptr<const OfflineSearch>> searches_;
  mutable std::atomic<double> latest_ = -kInfinity;
  mutable std::atomic<bool> has_gone_back_ = false;
};

OfflineIndex::OfflineIndex(Domain domain, std::span<const Point> sites,
                           std::span<const double> born, std::span<const double> died,
                           OfflineOptions options)
    : impl_(std::make_unique<Impl>(std::move(domain), sites, born, died, options)) {}
OfflineIndex::OfflineIndex(OfflineIndex&&) noexcept = default;
OfflineIndex& OfflineIndex::operator=(OfflineIndex&&) noexcept = default;
OfflineIndex::~OfflineIndex() = default;

const Domain& OfflineIndex::domain() const { return impl_->domain(); }

std::optional<Neighbor> OfflineIndex::nearest(Point query, double time) const {
  return first_of(this->query(query, time, {}));
}

std::vector<Neighbor> OfflineIndex::query(Point query, double time, Wanted wanted) const {
  if (std::isnan(time)) throw Error("the time of the query is NaN");
  return answer_one(domain(), query, wanted, impl_->place_of(), [&](Collector<Neighbor>& found) {
    const bool keep = impl_->has_gone_back(time, time);
    if (const auto at = domain().impl().locate(query)) impl_->search(*at, {time, 1, keep}, found);
  });
}

Answers OfflineIndex::query(std::span<const Point> queries, std::span<const double> times,
                            Wanted wanted, const Batch& batch) const {
  check(wanted);
  check_times(times, queries.size(), "times");
  if (queries.empty()) return {};
  const double limit = wanted.max_distance;
  wanted = with_margin(wanted, domain());
  impl_->foresee(queries, times, wanted);
  const Threads threads(batch.threads);
  const BatchProgress stops_sorting(batch);
  std::vector<std::size_t> order = spatial_order(queries);
  const std::vector<std::uint32_t> sharers = sort_by_time(order, times);
  const bool keep = impl_->has_gone_back(times[order.front()], times[order.back()]);
  const Batch search = search_stage(domain(), batch);
  KnownAnswers known = impl_->answer_together(queries, times, sharers, wanted, search);
  Batch rest = search;
  if (batch.progress)
    rest.progress = [&](std::size_t done) { search.progress(std::max(done, known.count())); };
  const auto answer = [&](std::span<const std::size_t> positions, AnswersBuilder::Rows& rows) {
    rows.add_each(positions, domain().impl().locate(queries, positions), known,
                  [&](std::size_t i, const Located& at, auto& found) {
                    impl_->search(at, {times[i], sharers[i], keep}, found);
                  });
  };
  return AnswersBuilder::finished(
      AnswersBuilder::run(order, wanted, rest, domain().impl().search_chunk(), answer), domain(),
      queries, limit, batch, impl_->place_of());
}

}  // namespace nearway
