#include "simple/segment_tree.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <unordered_map>
#include <utility>

#include "base/check.h"
#include "base/stop.h"

namespace nearway {

SegmentTree::SegmentTree(std::vector<Life> lives) {
  // Update 2i is site i's birth, and 2i + 1 its death.
  std::vector<std::pair<double, std::size_t>> updates;
  updates.reserve(2 * lives.size());
  for (const Life& life : lives) {
    NEARWAY_ASSERT(life.born <= life.died);
    updates.emplace_back(life.born, updates.size());
    updates.emplace_back(life.died, updates.size());
  }
  // Ten million updates take a second to sort.
  std::ranges::sort(updates, [](const auto& a, const auto& b) {
    stop_point();
    return a < b;
  });

  std::vector<std::uint32_t> leaves(updates.size());
  births_before_ = deaths_before_ = {0};
  for (const auto& [time, update] : updates) {
    stop_point();
    if (times_.empty() || times_.back() != time) {
      times_.push_back(time);
      for (auto* before : {&births_before_, &deaths_before_}) before->push_back(before->back());
    }
    ++(update % 2 == 0 ? births_before_ : deaths_before_).back();
    leaves[update] = times_.size() - 1;
  }
  // In the order of their births, so that a node's are mostly together.
  std::vector<std::uint32_t> positions(lives.size());
  sites_.reserve(lives.size());
  for (const auto& [time, update] : updates) {
    stop_point();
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

/// A life that covers a node and not its parent ends, or starts, within its sibling.
auto SegmentTree::candidates(unsigned level, std::size_t node) const -> std::span<const Span> {
  NEARWAY_ASSERT(level < levels_);
  const auto between = [&](std::span<const Span> spans, std::span<const std::uint32_t> before,
                           std::size_t from, std::size_t to) {
    return spans.first(before[std::min(to, times_.size())])
        .subspan(before[std::min(from, times_.size())]);
  };
  const std::size_t width = std::size_t{1} << level;
  const std::size_t first = node * width;
  return node % 2 == 0 ? between(by_last_, deaths_before_, first + width, first + 2 * width)
                       : between(by_first_, births_before_, first - width + 1, first + 1);
}

std::vector<Site> SegmentTree::sites(unsigned level, std::size_t node) const {
  const std::span<const Span> spans = candidates(level, node);
  stop_point(spans.size());
  const auto covers = [&](const Span& span) {
    return span.first <= node << level && span.last >= (node + 1) << level;
  };
  std::vector<Site> sites;
  sites.reserve(std::ranges::count_if(spans, covers));
  for (const Span& span : spans) {
    if (covers(span)) sites.push_back(sites_[span.site]);
  }
  return sites;
}

void SegmentTree::check() const {
  NEARWAY_CHECK(std::ranges::adjacent_find(times_, std::greater_equal()) == times_.end());
  NEARWAY_CHECK(std::ranges::is_sorted(by_first_, {}, &Span::first));
  NEARWAY_CHECK(std::ranges::is_sorted(by_last_, {}, &Span::last));
  std::unordered_map<SiteId, std::size_t> leaves;
  for (unsigned level = 0; level < levels_; ++level) {
    for (std::size_t node = 0; node << level < times_.size(); ++node) {
      for (const Site& site : sites(level, node)) leaves[site.id] += std::size_t{1} << level;
    }
  }
  for (const Span& span : by_first_)
    NEARWAY_CHECK(leaves[sites_[span.site].id] == span.last - span.first);
}

}  // namespace nearway
