// Random sequences of updates and queries. They are made whole in advance, so that any kind of
// index can replay them, even one that must know its updates from the start.
#pragma once

#include <cstddef>
#include <vector>

#include "nearway/index.h"
#include "support/stage.h"

namespace nearway::testing {

/// Insertions, then removals, then queries. Sites are numbered in the order of insertion.
struct Step {
  std::vector<Point> inserted = {};
  std::vector<SiteId> removed = {};
  std::vector<Point> queries = {};  ///< A few may lie outside the domain.
  Wanted wanted = {};
  bool batched = true;  ///< Otherwise each item has a call of its own.
};

struct History {
  std::vector<Point> first_sites;
  std::vector<Step> steps;
};

struct HistoryOptions {
  int most_sites = 100;
  int phases = 6;  ///< Each grows or shrinks the sites, or churns them, and then asks a burst.
  int longest_burst = 300;
  bool removals = true;
};

History random_history(Stage& scene, const HistoryOptions& options);

}  // namespace nearway::testing
