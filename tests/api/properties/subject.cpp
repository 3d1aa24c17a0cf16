#include "api/properties/subject.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <tuple>

#include "nearway/offline_index.h"

namespace nearway::testing {
namespace {

Rows rows_of(const Answers& answers, const Domain& domain, const Step& step) {
  Rows rows;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    EXPECT_EQ(answers.inside(i), domain.contains(step.queries.at(i)));
    rows.emplace_back(answers[i].begin(), answers[i].end());
  }
  return rows;
}

class OnlineSubject : public Subject {
 public:
  OnlineSubject(const Domain& domain, const History& history, IndexOptions options)
      : index_(domain, history.first_sites, options) {}

  void update(const Step& step) override {
    const std::size_t size = index_.size() + step.inserted.size() - step.removed.size();
    if (step.batched) {
      if (!step.inserted.empty()) index_.insert(step.inserted);
      if (!step.removed.empty()) index_.remove(step.removed);
    } else {
      for (const Point site : step.inserted) index_.insert(site);
      for (const SiteId id : step.removed) index_.remove(id);
    }
    EXPECT_EQ(index_.size(), size);
  }

  [[nodiscard]] Rows answer(const Step& step, unsigned threads) const override {
    Rows rows;
    if (!step.batched) {
      for (const Point query : step.queries) rows.push_back(answer_one(query, step.wanted));
      return rows;
    }
    return rows_of(index_.query(step.queries, step.wanted, {.threads = threads}), index_.domain(),
                   step);
  }

 private:
  [[nodiscard]] std::vector<Neighbor> answer_one(Point query, Wanted wanted) const {
    if (wanted.k > 1 || std::isfinite(wanted.max_distance)) return index_.query(query, wanted);
    const std::optional<Neighbor> found = index_.nearest(query);
    return found ? std::vector{*found} : std::vector<Neighbor>{};
  }

  Index index_;
};

/// Step i happens at time i + 1. Steps that are not batched first ask at an earlier time, so that
/// the index meets times out of order too.
class OfflineSubject : public Subject {
 public:
  OfflineSubject(const Domain& domain, const History& history, IndexOptions options)
      : index_(make_index(domain, history, options)) {}

  void update(const Step& /*step*/) override { ++now_; }

  [[nodiscard]] Rows answer(const Step& step, unsigned threads) const override {
    if (step.batched) {
      const std::vector<double> times(step.queries.size(), now_);
      return rows_of(index_.query(step.queries, times, step.wanted, {.threads = threads}),
                     index_.domain(), step);
    }
    Rows rows;
    for (const Point query : step.queries) {
      if (rows.size() % 8 == 7) std::ignore = index_.nearest(query, now_ * 0.7);
      rows.push_back(index_.query(query, now_ + 0.5, step.wanted));
    }
    return rows;
  }

 private:
  static OfflineIndex make_index(const Domain& domain, const History& history,
                                 IndexOptions options) {
    constexpr double kNever = std::numeric_limits<double>::infinity();
    std::vector<Point> sites = history.first_sites;
    std::vector<double> born(sites.size(), -kNever);
    std::vector<double> died(sites.size(), kNever);
    for (double time = 1; const Step& step : history.steps) {
      sites.insert(sites.end(), step.inserted.begin(), step.inserted.end());
      born.resize(sites.size(), time);
      died.resize(sites.size(), kNever);
      for (const SiteId id : step.removed) died[id] = time;
      ++time;
    }
    return {domain, sites, born, died, {options.shortcut}};
  }

  OfflineIndex index_;
  double now_ = 0;
};

}  // namespace

std::vector<IndexKind> index_kinds() {
  const auto online = [](Mode mode) {
    return [mode](const Domain& domain, const History& history, IndexOptions options) {
      return std::make_unique<OnlineSubject>(domain, history, IndexOptions{mode, options.shortcut});
    };
  };
  const auto offline = [](const Domain& domain, const History& history, IndexOptions options) {
    return std::make_unique<OfflineSubject>(domain, history, options);
  };
  return {{.name = "dynamic", .make = online(Mode::kDynamic)},
          {.name = "insert_only", .removals = false, .make = online(Mode::kInsertOnly)},
          {.name = "offline", .make = offline}};
}

}  // namespace nearway::testing
