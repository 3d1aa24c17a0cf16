// Sites as the engines know them: plain, with lifetimes, or with values.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/place.h"
#include "nearway/index.h"

namespace nearway {

struct Site {
  Place place;
  SiteId id = 0;
};

/// Live while `born <= time < died`.
struct Life {
  Site site;
  double born = 0;
  double died = 0;
};

/// Both ends included.
struct Range {
  double low = 0;
  double high = 0;
};

/// Admits the sites that have each of their values in its range.
using Filter = std::span<const Range>;

struct ValuedSites {
  /// For each kind of value, about how wide the filters' ranges will be.
  std::vector<double> widths;
  std::vector<Site> sites = {};
  std::vector<double> values = {};  ///< Site by site.

  [[nodiscard]] std::span<const double> values_of(std::size_t site) const {
    return std::span(values).subspan(site * widths.size(), widths.size());
  }

  void append(const ValuedSites& other, std::size_t site) {
    sites.push_back(other.sites[site]);
    values.insert(values.end(), other.values_of(site).begin(), other.values_of(site).end());
  }
};

}  // namespace nearway
