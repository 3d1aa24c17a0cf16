#include "simple/segment_tree.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace nearway {

SegmentTree::SegmentTree(std::vector<Life> lives) {
  // Update 2i is site i's birth, and 2i + 1 its death.
  std::vector<std::pair<double, std::size_t>> updates;
  updates.reserve(2 * lives.size());
  for (const Life& life : lives) {
    updates.emplace_back(life.born, updates.size());
    updates.emplace_back(life.died, updates.size());
  }
  std::ranges::sort(updates);

  std::vector<std::uint32_t> leaves(updates.size());
  for (const auto& [time, update] : updates) {
    if (times_.empty() || times_.back() != time) times_.push_back(time);
    leaves[update] = times_.size() - 1;
  }
  // In the order of their births, so that a node's are mostly together.
  std::vector<std::uint32_t> positions(lives.size());
  sites_.reserve(lives.size());
  for (const auto& [time, update] : updates) {
    if (update % 2 == 0) {
      positions[update / 2] = sites_.size();
      sites_.push_back(lives[update / 2].site);
    }
    const Span span{leaves[update & ~std::size_t{1}], leaves[update | 1U], positions[update / 2]};
    (update % 2 == 0 ? by_first_ : by_last_).push_back(span);
  }
  levels_ = std::bit_width(times_.size());
}

std::optional<std::size_t> SegmentTree::leaf_at(double time) const {
  const auto after = std::ranges::upper_bound(times_, time);
  if (after == times_.begin() || after == times_.end()) return std::nullopt;
  return after - times_.begin() - 1;
}

void SegmentTree::append_sites(unsigned level, std::size_t node, std::vector<Site>& sites) const {
  const std::size_t width = std::size_t{1} << level;
  const std::size_t first = node * width;
  const std::size_t last = first + width;
  // A life that covers this node and not its parent ends, or starts, within its sibling.
  if (node % 2 == 0) {
    auto span = std::ranges::lower_bound(by_last_, last, {}, &Span::last);
    for (; span != by_last_.end() && span->last < last + width; ++span) {
      if (span->first <= first) sites.push_back(sites_[span->site]);
    }
  } else {
    auto span = std::ranges::upper_bound(by_first_, first - width, {}, &Span::first);
    for (; span != by_first_.end() && span->first <= first; ++span) {
      if (span->last >= last) sites.push_back(sites_[span->site]);
    }
  }
}

}  // namespace nearway
