#include "api/properties/history.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nearway::testing {
namespace {

class HistoryMaker {
 public:
  HistoryMaker(Stage& scene, const HistoryOptions& options)
      : scene_(scene), random_(scene.random()), options_(options) {}

  History make() && {
    history_.first_sites = add_sites(random_.chance(0.2) ? 0 : random_size(options_.most_sites));
    for (int phase = 0; phase < options_.phases; ++phase) {
      victim_ = static_cast<Victim>(random_.integer(0, 3));
      if (phase > 0 && random_.chance(0.3)) churn();
      if (phase > 0) resize(random_.chance(0.1) ? 0 : random_size(options_.most_sites));
      add_step(0, 0, random_size(options_.longest_burst));
    }
    return std::move(history_);
  }

 private:
  /// Removing the site nearest the last query is the likeliest to expose a stale structure.
  enum class Victim { kAny, kOldest, kNewest, kNearLastQuery };

  /// From 1 to `most`, often of a smaller order of magnitude.
  int random_size(int most) {
    if (random_.chance(0.5)) return random_.integer(1, most);
    return static_cast<int>(std::pow(most, random_.uniform(0, 1)));
  }

  void churn() {
    for (int i = random_size(100); i > 0; --i) add_step(1, 1, 1);
  }

  /// In one step or in many, with a few queries after each.
  void resize(int target) {
    const int change = target - static_cast<int>(live_.size());
    for (int left = std::abs(change), steps = random_size(30); left > 0; --steps) {
      const int count = std::max(1, left / steps);
      add_step(change > 0 ? count : 0, change > 0 ? 0 : count, random_.integer(0, 4));
      left -= count;
    }
  }

  void add_step(int insertions, int removals, int queries) {
    Step step{.inserted = add_sites(insertions), .batched = random_.chance(0.5)};
    for (int i = 0; options_.removals && i < removals; ++i) step.removed.push_back(remove_site());
    step.wanted = random_wanted();
    // Long answers are slow to check.
    if (step.wanted.k > kFew) queries = std::min(queries, 10);
    for (int i = 0; i < queries; ++i) step.queries.push_back(next_query());
    history_.steps.push_back(std::move(step));
  }

  std::vector<Point> add_sites(int count) {
    std::vector<Point> added =
        random_.chance(0.9) ? scene_.sites(count) : scene_.points(Scatter::kMixed, count);
    for (const Point site : added) {
      live_.push_back(std::ssize(sites_));
      sites_.push_back(site);
    }
    return added;
  }

  SiteId remove_site() {
    const auto chosen = choose_victim();
    const SiteId id = *chosen;
    live_.erase(chosen);
    return id;
  }

  std::vector<SiteId>::iterator choose_victim() {
    switch (victim_) {
      case Victim::kOldest:
        return live_.begin();
      case Victim::kNewest:
        return live_.end() - 1;
      case Victim::kNearLastQuery:
        return std::ranges::min_element(
            live_, {}, [&](SiteId id) { return straight_distance(sites_[id], last_query_); });
      default:
        return live_.begin() + static_cast<std::ptrdiff_t>(random_.index(live_.size()));
    }
  }

  Point next_query() {
    if (random_.chance(0.02)) {
      const Point anywhere = scene_.candidate(Scatter::kMixed);
      if (!scene_.is_moot(anywhere)) return anywhere;
    }
    if (random_.chance(0.02) && !sites_.empty()) return sites_[random_.index(sites_.size())];
    if (random_.chance(0.95)) last_query_ = scene_.queries(1)[0];
    return last_query_;
  }

  Wanted random_wanted() {
    Wanted wanted;
    if (random_.chance(0.3)) wanted.k = random_.integer(2, kFew);
    if (random_.chance(0.1)) wanted.k = random_.chance(0.7) ? Wanted::kAll : live_.size() + 1;
    if (random_.chance(wanted.k == Wanted::kAll ? 0.9 : 0.2)) {
      // On a lattice, many sites lie at exactly such a distance.
      const std::vector<Point> ends = scene_.sites(2);
      wanted.max_distance = random_.chance(0.5) ? scene_.reference().length(ends[0], ends[1])
                                                : scene_.reference().length(ends[0], last_query_) *
                                                      random_.uniform(0, 1.5);
    }
    return wanted;
  }

  static constexpr int kFew = 12;

  Stage& scene_;
  Random& random_;
  HistoryOptions options_;
  History history_;
  std::vector<Point> sites_;
  std::vector<SiteId> live_;  ///< Oldest first.
  Victim victim_ = Victim::kAny;
  Point last_query_ = scene_.queries(1)[0];
};

}  // namespace

History random_history(Stage& scene, const HistoryOptions& options) {
  return HistoryMaker(scene, options).make();
}

}  // namespace nearway::testing
