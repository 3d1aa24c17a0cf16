// Sites as the engines know them: plain, with lifetimes, or with values.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "base/check.h"
#include "geometry/box.h"
#include "geometry/place.h"
#include "nearway/index.h"

namespace nearway {

struct Site {
  Place place;
  SiteId id = 0;
};

/// A site, and how far it is from a query in a straight line: a distance, or a squared chord.
struct NearbySite {
  const Site* site;
  double distance;
};

/// A site that is live while `born <= time < died`.
struct Life {
  Site site;
  double born = 0;
  double died = 0;
};

/// A closed interval of values.
struct Range {
  double low = 0;
  double high = 0;

  static constexpr Range none() { return {kInfinity, -kInfinity}; }
  void add(double value) { add({value, value}); }
  void add(Range other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
};

/// Widens each range to hold the other of its kind.
inline void unite(std::span<Range> ranges, std::span<const Range> others) {
  for (std::size_t kind = 0; kind < ranges.size(); ++kind) ranges[kind].add(others[kind]);
}

/// The kind of value whose range is the most filters wide, and how many that is.
inline std::pair<std::size_t, double> widest_of(std::span<const Range> ranges,
                                                std::span<const double> widths) {
  std::pair<std::size_t, double> widest{0, 0};
  for (std::size_t kind = 0; kind < ranges.size(); ++kind) {
    const double spread = (ranges[kind].high - ranges[kind].low) / widths[kind];
    if (spread > widest.second) widest = {kind, spread};
  }
  return widest;
}

/// A further test, for sites that a query's ranges admit.
class Sieve {
 public:
  [[nodiscard]] virtual bool passes(std::size_t query, SiteId site) const = 0;
  /// Whether every site with values in these ranges surely passes.
  [[nodiscard]] virtual bool passes_all(std::size_t query, std::span<const Range> ranges) const = 0;
};

/// Admits the sites that have each of their values in its range, and that pass any sieve.
struct Filter : std::span<const Range> {
  using std::span<const Range>::span;  // NOLINT(modernize-use-equals-default): it is inherited.

  const Sieve* sieve = nullptr;
  std::size_t query = 0;

  [[nodiscard]] bool passes(SiteId site) const {
    return sieve == nullptr || sieve->passes(query, site);
  }
};

inline bool is_in_range(const Filter& filter, std::span<const double> values) {
  NEARWAY_ASSERT(filter.size() == values.size());
  bool all = true;
  for (std::size_t i = 0; i < filter.size(); ++i) {
    all &= filter[i].low <= values[i];
    all &= values[i] <= filter[i].high;
  }
  return all;
}

/// Whether the filter may admit a site, of which only the ranges of the values are known.
inline bool admits_some(const Filter& filter, std::span<const Range> ranges) {
  NEARWAY_ASSERT(filter.size() == ranges.size());
  bool all = true;
  for (std::size_t i = 0; i < filter.size(); ++i) {
    all &= filter[i].low <= ranges[i].high;
    all &= ranges[i].low <= filter[i].high;
  }
  return all;
}
/// Whether the filter surely admits every site with values in these ranges.
inline bool admits_all(const Filter& filter, std::span<const Range> ranges) {
  return std::ranges::equal(filter, ranges,
                            [](Range a, Range b) { return a.low <= b.low && b.high <= a.high; }) &&
         (filter.sieve == nullptr || filter.sieve->passes_all(filter.query, ranges));
}

/// The ranges that admit the sites that are live at a time, if a site's two values are the times of
/// its birth and its death.
inline std::array<Range, 2> live_at(double time) {
  return {{{-kInfinity, time}, {std::nextafter(time, kInfinity), kInfinity}}};
}

struct ValuedSites {
  /// For each kind of value, about how wide the filters' ranges will be.
  std::vector<double> widths;
  /// A site's value of one kind. It is called only while a tree is built, from any thread.
  std::function<double(SiteId, std::size_t kind)> value;
  std::vector<Site> sites = {};
};

}  // namespace nearway
