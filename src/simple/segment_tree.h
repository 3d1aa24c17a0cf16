// A segment tree (Bentley 1977) over the sites' lifetimes. The sites that are live at a time are
// those of one node at each level. A node's sites are listed on demand, so the tree takes O(n)
// space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/site.h"

namespace nearway {

class SegmentTree {
 public:
  explicit SegmentTree(std::vector<Life> lives);

  /// Level 0 is the leaves. The node above a leaf is `leaf >> level`.
  [[nodiscard]] unsigned levels() const { return levels_; }

  /// The leaf for a time, which is the stretch between two updates. None before the first update,
  /// and from the last one on.
  [[nodiscard]] std::optional<std::size_t> leaf_at(double time) const;

  /// The sites that live throughout a node, and not throughout its parent. O(`most_sites`).
  [[nodiscard]] std::vector<Site> sites(unsigned level, std::size_t node) const;

  /// A bound on the number of a node's sites: the updates within its sibling. O(1).
  [[nodiscard]] std::size_t most_sites(unsigned level, std::size_t node) const {
    return candidates(level, node).size();
  }

  /// Reports a fault unless the nodes that list a site add up to its life. O(n log n).
  void check() const;

 private:
  /// A life, as the leaves from `first` up to but not including `last`.
  struct Span {
    std::uint32_t first;
    std::uint32_t last;
    std::uint32_t site;
  };

  [[nodiscard]] std::span<const Span> candidates(unsigned level, std::size_t node) const;

  std::vector<Site> sites_;
  std::vector<double> times_;  ///< Where each leaf starts, and the last ends.
  std::vector<Span> by_first_;
  std::vector<Span> by_last_;
  /// How many births, and how many deaths, come before each of `times_`. The last entries are the
  /// totals.
  std::vector<std::uint32_t> births_before_;
  std::vector<std::uint32_t> deaths_before_;
  unsigned levels_ = 0;
};

}  // namespace nearway
