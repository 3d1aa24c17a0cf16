#include "properties/subject.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstddef>
#include <optional>

namespace nearway::testing {
namespace {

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
    const Answers answers = index_.query(step.queries, step.wanted, {.threads = threads});
    for (std::size_t i = 0; i < answers.size(); ++i) {
      EXPECT_EQ(answers.inside(i), index_.domain().contains(step.queries.at(i)));
      rows.emplace_back(answers[i].begin(), answers[i].end());
    }
    return rows;
  }

 private:
  [[nodiscard]] std::vector<Neighbor> answer_one(Point query, Wanted wanted) const {
    if (wanted.k > 1 || std::isfinite(wanted.max_distance)) return index_.query(query, wanted);
    const std::optional<Neighbor> found = index_.nearest(query);
    return found ? std::vector{*found} : std::vector<Neighbor>{};
  }

  Index index_;
};

}  // namespace

std::vector<IndexKind> index_kinds() {
  const auto dynamic = [](const Domain& domain, const History& history, IndexOptions options) {
    return std::make_unique<OnlineSubject>(domain, history, options);
  };
  return {{.name = "dynamic", .make = dynamic}};
}

}  // namespace nearway::testing
