// A target's values are the ends of its ranges: both ends of a past place's window, of which the
// low must not exceed the source's value, nor the high fall short of it.
#include <algorithm>
#include <utility>

#include "analogs/ball.h"
#include "analogs/shares.h"
#include "base/thread_own.h"

namespace nearway::migration {
namespace {

class Sources final : public FilteredQueries {
 public:
  Sources(const Problem& problem, std::span<const Source> sources)
      : problem_(problem), sources_(sources), ball_(problem) {}

  [[nodiscard]] std::size_t size() const override { return sources_.size(); }
  [[nodiscard]] Wanted wanted() const override { return problem_.wanted(); }
  [[nodiscard]] Place place(std::size_t query) const override { return sources_[query].place(); }
  [[nodiscard]] std::span<Neighbor> nearest(std::size_t query) const override {
    return problem_.found_for(sources_[query].position);
  }
  void finish(std::size_t queries) const override { problem_.progress.advance(queries); }

  [[nodiscard]] Filter filter(std::size_t query) const override {
    thread_local auto& filter = thread_own<std::vector<Range>>();
    filter.clear();
    for (std::size_t kind = 0; kind < problem_.variables.size(); ++kind) {
      const auto [low, high] = problem_.sources.range(sources_[query].position, kind);
      if (problem_.targets.is_past()) filter.push_back({-kInfinity, high});
      filter.push_back({low, problem_.targets.is_past() ? kInfinity : high});
    }
    Filter own = filter;
    if (problem_.options.euclidean) own.sieve = &ball_;
    own.query = sources_[query].position;
    return own;
  }

 private:
  const Problem& problem_;
  std::span<const Source> sources_;
  EuclideanBall ball_;
};

/// How wide the past's windows are in one variable, on average over a sample. It only steers.
double mean_width(const Problem& problem, const Share& share, std::size_t kind) {
  constexpr std::size_t kSample = 4096;
  const bool of_targets = problem.targets.is_past();
  const std::size_t size = of_targets ? share.targets.size() : share.sources.size();
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < size; i += 1 + size / kSample) {
    const Range window = of_targets ? problem.targets.range(share.targets[i].id, kind)
                                    : problem.sources.range(share.sources[i].position, kind);
    sum += std::max(0.0, window.high - window.low);
    ++count;
  }
  return sum / count;
}

}  // namespace

void search_by_values(const Engine& engine, const Problem& problem, Share share) {
  const Period& targets = problem.targets;
  std::vector<double> widths;
  for (std::size_t kind = 0; kind < problem.variables.size(); ++kind)
    widths.insert(widths.end(), targets.is_past() ? 2 : 1, mean_width(problem, share, kind));
  const auto value = [&](SiteId id, std::size_t kind) {
    if (!targets.is_past()) return targets.range(id, kind).low;
    const Range window = targets.range(id, kind / 2);
    return kind % 2 == 0 ? window.low : window.high;
  };
  engine.answer(Sources(problem, share.sources),
                {std::move(widths), value, std::move(share.targets)}, problem.options.shortcut);
}

}  // namespace nearway::migration
