// The sites that a shared heuristic's search has reached, each with its least distance. Every
// member of the cluster then goes through them, nearest first, under its own filter.
#pragma once

#include <algorithm>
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

  /// Ends the offers, and keeps the sites that are within the horizon.
  void sort(const ValueTree<Metric>& tree, double horizon) {
    for (const auto& [position, distance] : distances_) {
      if (distance <= horizon) sorted_.push_back({distance, position});
    }
    std::ranges::sort(sorted_, {}, [](Candidate c) { return std::pair(c.distance, c.position); });
    const std::size_t kinds = tree.kinds();
    blocks_.assign(chunk_count(sorted_.size(), kBlock) * kinds, Range::none());
    for (std::size_t i = 0; i < sorted_.size(); ++i) {
      for (std::size_t kind = 0; kind < kinds; ++kind)
        blocks_[i / kBlock * kinds + kind].add(
            values_.emplace_back(tree.values(sorted_[i].position)[kind]));
    }
  }

  /// Calls `visit(candidate)` for the sites in the filter's ranges, until that returns false.
  void for_each(Filter filter, auto visit) const {
    const std::size_t kinds = filter.size();
    for (std::size_t first = 0; first < sorted_.size(); first += kBlock) {
      if (!admits_some(filter, std::span(blocks_).subspan(first / kBlock * kinds, kinds))) continue;
      for (std::size_t i = first; i < std::min(first + kBlock, sorted_.size()); ++i) {
        if (is_in_range(filter, std::span(values_).subspan(i * kinds, kinds)) && !visit(sorted_[i]))
          return;
      }
    }
  }

 private:
  static constexpr std::size_t kBlock = 32;

  std::unordered_map<std::uint32_t, double> distances_;
  std::vector<Candidate> sorted_;
  std::vector<double> values_;
  std::vector<Range> blocks_;  ///< The ranges of the values in each block of the list.
};

}  // namespace nearway
