// The sites that a shared heuristic's search has reached, each with its least distance. Every
// member of the cluster then goes through them, nearest first, under its own filter.
#pragma once

#include <algorithm>
#include <iterator>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "search/value_tree.h"

namespace nearway {

template <class Metric>
class Candidates {
 public:
  struct Candidate {
    double distance = kInfinity;
    std::uint32_t position = 0;  ///< The site's position in its `ValueTree`.
  };

  /// Returns whether the site is nearer than was known.
  bool offer(std::uint32_t position, double distance) {
    double& known = distances_.try_emplace(position, kInfinity).first->second;
    return distance < std::exchange(known, std::min(known, distance));
  }

  /// Ends the offers, and keeps the sites that are within the reach.
  void sort(const ValueTree<Metric>& tree, double reach) {
    for (const auto& [position, distance] : distances_) {
      if (distance <= reach) sorted_.push_back({distance, position});
    }
    std::ranges::sort(sorted_, {}, [](Candidate c) { return std::pair(c.distance, c.position); });
    for (const Candidate& candidate : sorted_)
      std::ranges::copy(tree.values(candidate.position), std::back_inserter(values_));
  }

  /// Calls `visit(candidate)` for the sites in the filter's ranges, until that returns false.
  void for_each(Filter filter, auto visit) const {
    for (std::size_t i = 0; i < sorted_.size(); ++i) {
      const auto values = std::span(values_).subspan(i * filter.size(), filter.size());
      if (is_in_range(filter, values) && !visit(sorted_[i])) return;
    }
  }

 private:
  std::unordered_map<std::uint32_t, double> distances_;
  std::vector<Candidate> sorted_;
  std::vector<double> values_;  ///< The sorted sites' values, side by side.
};

}  // namespace nearway
