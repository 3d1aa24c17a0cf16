// A segment tree over the sites' lifetimes. The sites that are live at a time are those of one
// node at each level. Nodes are listed on demand, so the tree takes O(n) space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "search/site.h"

namespace nearway {

class SegmentTree {
 public:
  explicit SegmentTree(std::vector<Life> lives);

  /// Level 0 is the leaves. The node above a leaf is `leaf >> level`.
  [[nodiscard]] unsigned levels() const { return levels_; }

  /// The stretch between two updates that holds a time. None before the first and after the last.
  [[nodiscard]] std::optional<std::size_t> leaf_at(double time) const;

  /// Appends the sites that live throughout a node, and not throughout its parent. O(its width),
  /// counted in updates.
  void append_sites(unsigned level, std::size_t node, std::vector<Site>& sites) const;

 private:
  /// A life as the leaves from `first` up to `last`.
  struct Span {
    std::uint32_t first;
    std::uint32_t last;
    std::uint32_t site;
  };

  std::vector<Site> sites_;
  std::vector<double> times_;  ///< Where each leaf starts, and the last ends.
  std::vector<Span> by_first_;
  std::vector<Span> by_last_;
  unsigned levels_ = 0;
};

}  // namespace nearway
