#include "nearway/analogs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analogs/decimals.h"
#include "index/answers.h"
#include "index/domain_impl.h"
#include "nearway/offline_index.h"

namespace nearway {
namespace {

void check_variable(const Variable& variable, std::size_t number, std::size_t past,
                    std::size_t present) {
  const auto fail = [&](const std::string& cause) {
    throw Error(fmt::format("variable {} has {}", number, cause));
  };
  const auto check_length = [&](std::size_t length, std::size_t places, const char* what) {
    if (length != places) fail(fmt::format("{} {} for {} places", length, what, places));
  };
  check_length(variable.past.size(), past, "past values");
  check_length(variable.present.size(), present, "present values");
  if (!variable.tolerances.empty()) check_length(variable.tolerances.size(), past, "tolerances");
  if (!(variable.tolerance >= 0 && variable.tolerance < kInfinity)) {
    fail(
        fmt::format("the tolerance {}, which must be finite and not negative", variable.tolerance));
  }
  for (std::size_t i = 0; i < variable.tolerances.size(); ++i) {
    if (variable.tolerances[i] < 0) fail(fmt::format("a negative tolerance in position {}", i));
  }
}

/// The places of one period. Each stands for a range of each variable, and two are alike if their
/// ranges meet: a past place's is its window, and a present place's is its value alone.
class Period {
 public:
  Period(std::span<const Point> places, const std::vector<Variable>& variables, bool is_past,
         bool strict)
      : places_(places), variables_(variables), is_past_(is_past), strict_(strict) {}

  [[nodiscard]] std::span<const Point> places() const { return places_; }
  [[nodiscard]] std::size_t variables() const { return variables_.size(); }
  [[nodiscard]] bool is_past() const { return is_past_; }

  [[nodiscard]] bool is_valid(std::size_t place) const {
    return !std::isnan(places_[place].x) && !std::isnan(places_[place].y) &&
           std::ranges::all_of(variables_, [&](const Variable& variable) {
             return std::isfinite(value(place, variable)) &&
                    (!is_past_ || std::isfinite(tolerance(place, variable)));
           });
  }

  [[nodiscard]] double value(std::size_t place) const { return value(place, variables_[0]); }

  [[nodiscard]] Range range(std::size_t place, std::size_t kind) const {
    const double centre = value(place, variables_[kind]);
    if (!is_past_) return {centre, centre};
    return window(centre, tolerance(place, variables_[kind]), strict_);
  }

 private:
  [[nodiscard]] double value(std::size_t place, const Variable& variable) const {
    return (is_past_ ? variable.past : variable.present)[place];
  }
  static double tolerance(std::size_t place, const Variable& variable) {
    return variable.tolerances.empty() ? variable.tolerance : variable.tolerances[place];
  }

  std::span<const Point> places_;
  const std::vector<Variable>& variables_;
  bool is_past_;
  bool strict_;
};

/// The nearest alike target of each source. Invalid sources get rows too, which mean nothing.
struct Problem {
  const Domain& domain;
  Period sources;
  Period targets;
  AnalogOptions options;
  /// The targets that can be analogs. Sites are numbered as positions in this.
  std::vector<std::size_t> usable = {};

  [[nodiscard]] Wanted wanted() const { return {.max_distance = options.max_distance}; }
};

/// The paper's window sweep (Section 1). With the value as time, a target is live while it is
/// within the tolerance, and each source asks at its own value.
template <class WindowOf>
Answers sweep(const Problem& problem, WindowOf window_of, const Batch& batch) {
  std::vector<Point> sites;
  std::vector<double> born;
  std::vector<double> died;
  for (const std::size_t target : problem.usable) {
    const auto [low, high] = window_of(target);
    sites.push_back(problem.targets.places()[target]);
    born.push_back(low);
    died.push_back(std::max(low, std::nextafter(high, kInfinity)));
  }
  std::vector<double> times(problem.sources.places().size(), kInfinity);
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (problem.sources.is_valid(i)) times[i] = problem.sources.value(i);
  }
  return OfflineIndex(problem.domain, sites, born, died, {problem.options.shortcut, batch.threads})
      .query(problem.sources.places(), times, problem.wanted(), batch);
}

/// How wide the past's windows are, on average, in one variable.
double mean_width(const Period& past, std::size_t kind) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < past.places().size(); ++i) {
    if (!past.is_valid(i)) continue;
    sum += std::max(0.0, past.range(i, kind).high - past.range(i, kind).low);
    ++count;
  }
  return count > 0 ? sum / count : 0;
}

/// For when no one window serves. A target's values are the ends of its ranges: both ends of a
/// past place's window, of which the low must not exceed the source's value, nor the high fall
/// short of it.
Answers search_by_values(const Problem& problem, const Batch& batch) {
  const Domain::Impl& domain = problem.domain.impl();
  const Period& sources = problem.sources;
  const Period& targets = problem.targets;
  std::vector<double> widths;
  for (std::size_t kind = 0; kind < sources.variables(); ++kind) {
    widths.insert(widths.end(), targets.is_past() ? 2 : 1,
                  mean_width(targets.is_past() ? targets : sources, kind));
  }

  IdVector<ComponentId, ValuedSites> tables(domain.info().parts, {widths});
  for (SiteId id = 0; const std::size_t target : problem.usable) {
    const Located at = *domain.locate(targets.places()[target]);
    ValuedSites& table = tables[at.component];
    table.sites.push_back({at.place, id++});
    for (std::size_t kind = 0; kind < targets.variables(); ++kind) {
      table.values.push_back(targets.range(target, kind).low);
      if (targets.is_past()) table.values.push_back(targets.range(target, kind).high);
    }
  }
  IdVector<ComponentId, std::unique_ptr<const Catalog>> catalogs(tables.size());
  share(tables.size(), chunk_for(tables.size(), problem.usable.size()), [&](std::size_t i) {
    const auto id = static_cast<ComponentId>(i);
    const ValuedSites table = std::move(tables[id]);
    if (table.sites.empty()) return;
    catalogs[id] = domain.engine(id).catalog(table, problem.options.shortcut);
  });

  const auto search = [&](std::size_t source, Collector<Neighbor>& found) {
    const std::optional<Located> at = domain.locate(sources.places()[source]);
    if (!at || !catalogs[at->component] || !sources.is_valid(source)) return at.has_value();
    thread_local std::vector<Range> filter;
    filter.clear();
    for (std::size_t kind = 0; kind < sources.variables(); ++kind) {
      const auto [low, high] = sources.range(source, kind);
      if (targets.is_past()) filter.push_back({-kInfinity, high});
      filter.push_back({low, targets.is_past() ? kInfinity : high});
    }
    catalogs[at->component]->search(at->place, filter, found);
    return true;
  };
  return AnswersBuilder::run(sources.places(), spatial_order(sources.places()), problem.wanted(),
                             batch, domain.search_chunk(), search);
}

Answers solve(const Problem& problem, const std::vector<Variable>& variables, const Batch& batch) {
  const Variable& only = variables[0];
  if (variables.size() == 1 && problem.targets.is_past()) {
    return sweep(
        problem, [&](std::size_t target) { return problem.targets.range(target, 0); }, batch);
  }
  if (variables.size() == 1 && only.tolerances.empty()) {
    const auto window_of = [&](std::size_t target) {
      return window(only.present[target], only.tolerance, problem.options.strict);
    };
    return sweep(problem, window_of, batch);
  }
  return search_by_values(problem, batch);
}

}  // namespace

std::vector<Analog> find_analogs(const Domain& domain, std::span<const Point> past,
                                 std::span<const Point> present,
                                 const std::vector<Variable>& variables,
                                 const AnalogOptions& options, const Batch& batch) {
  if (variables.empty()) throw Error("analogs need at least one variable");
  for (std::size_t i = 0; i < variables.size(); ++i) {
    check_variable(variables[i], i + 1, past.size(), present.size());
  }
  const Threads threads(batch.threads);
  const Period before(past, variables, true, options.strict);
  const Period after(present, variables, false, options.strict);
  Problem problem{domain, options.backward ? after : before, options.backward ? before : after,
                  options};
  check(problem.wanted());
  const std::span<const Point> sources = problem.sources.places();
  const std::span<const Point> targets = problem.targets.places();
  for (const std::size_t i : spatial_order(targets)) {
    if (problem.targets.is_valid(i) && domain.contains(targets[i])) problem.usable.push_back(i);
  }

  const Answers answers = solve(problem, variables, batch);
  std::vector<Analog> analogs(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!problem.sources.is_valid(i)) {
      analogs[i].status = Analog::Status::kInvalid;
    } else if (!answers.inside(i)) {
      analogs[i].status = Analog::Status::kOutside;
    } else if (const auto nearest = first_of(answers[i])) {
      const std::size_t target = problem.usable[static_cast<std::size_t>(nearest->site)];
      analogs[i] = {
          Analog::Status::kOk, static_cast<std::int64_t>(target), nearest->distance,
          std::min(nearest->distance, domain.straight_distance(sources[i], targets[target]))};
      if (nearest->distance > 0) {
        analogs[i].bearing = domain.impl().bearing(sources[i], targets[target]);
      }
    }
  }
  return analogs;
}

}  // namespace nearway
