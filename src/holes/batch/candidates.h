// The sites that a shared heuristic's search has reached, each with its least distance. Every
// member of the cluster then goes through them, nearest first, under its own filter.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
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
    if (2 * size_ >= slots_.size()) grow();
    Candidate& known = slot(position);
    if (distance >= known.distance) return false;
    size_ += known.distance == kInfinity ? 1 : 0;
    known = {distance, position};
    return true;
  }

  /// Ends the offers, and keeps the sites that are within the horizon.
  void sort(const ValueTree<Metric>& tree, double horizon) {
    std::erase_if(slots_, [&](const Candidate& c) {
      return c.distance > horizon || c.distance == kInfinity;
    });
    std::ranges::sort(slots_, {}, &Candidate::distance);
    const std::size_t kinds = tree.kinds();
    blocks_.assign(chunk_count(slots_.size(), kBlock) * kinds, Range::none());
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      for (std::size_t kind = 0; kind < kinds; ++kind)
        blocks_[i / kBlock * kinds + kind].add(
            values_.emplace_back(tree.values(slots_[i].position)[kind]));
    }
  }

  /// Calls `visit(candidate)` for the sites in the filter's ranges, until that returns false.
  void for_each(Filter filter, auto visit) const {
    const std::size_t kinds = filter.size();
    for (std::size_t first = 0; first < slots_.size(); first += kBlock) {
      if (!admits_some(filter, std::span(blocks_).subspan(first / kBlock * kinds, kinds))) continue;
      for (std::size_t i = first; i < std::min(first + kBlock, slots_.size()); ++i) {
        if (is_in_range(filter, std::span(values_).subspan(i * kinds, kinds)) && !visit(slots_[i]))
          return;
      }
    }
  }

 private:
  static constexpr std::size_t kBlock = 32;

  /// Fibonacci hashing, with linear probing.
  Candidate& slot(std::uint32_t position) {
    std::size_t at = position * 0x9E3779B97F4A7C15U >> (64 - std::countr_zero(slots_.size()));
    while (slots_[at].distance < kInfinity && slots_[at].position != position)
      at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  void grow() {
    for (const Candidate& old : std::exchange(
             slots_, std::vector<Candidate>(std::max<std::size_t>(256, 4 * slots_.size())))) {
      if (old.distance < kInfinity) slot(old.position) = old;
    }
  }

  /// A hash table, until `sort` makes it a list.
  std::vector<Candidate> slots_;
  std::size_t size_ = 0;
  std::vector<double> values_;
  std::vector<Range> blocks_;  ///< The ranges of the values in each block of the list.
};

}  // namespace nearway
