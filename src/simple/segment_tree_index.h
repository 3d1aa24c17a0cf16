// The offline index of a simple polygon (Corollary 25): a set that never changes for each node of
// a segment tree. A query searches the sets above its time, which are built when it needs them.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "base/per_thread.h"
#include "base/shared_cache.h"
#include "simple/segment_tree.h"
#include "simple/set_search.h"

namespace nearway {

template <class Metric>
class SegmentTreeIndex final : public OfflineSearch {
 public:
  SegmentTreeIndex(const SimplePolygon<Metric>& polygon, bool shortcut, std::vector<Life> lives)
      : search_(polygon, shortcut), tree_(std::move(lives)) {
    if (polygon.switches().checks_invariants) tree_.check();
  }

  void search(Place query, Moment moment, Collector<Neighbor>& found) const override {
    const std::optional<std::size_t> leaf = tree_.leaf_at(moment.time);
    if (!leaf) return;
    Cursor& cursor = cursors_.local();
    if (cursor.leaf != leaf) move(cursor, *leaf, moment.keep);
    search_(cursor.listed, query, 0, found);
  }

 private:
  using Set = SiteSet<Metric>;

  /// The sets above the leaf of a thread's last query.
  struct Cursor {
    std::optional<std::size_t> leaf;
    std::vector<std::shared_ptr<const Set>> sets;  ///< By level.
    std::vector<const Set*> listed;
  };

  /// The cursor has no leaf while it moves, so after an exception the next query starts afresh.
  void move(Cursor& cursor, std::size_t leaf, bool keep) const {
    const std::optional<std::size_t> from = std::exchange(cursor.leaf, std::nullopt);
    cursor.sets.resize(tree_.levels());
    cursor.listed.clear();
    for (unsigned level = tree_.levels(); level-- > 0;) {
      const std::size_t node = leaf >> level;
      std::shared_ptr<const Set>& set = cursor.sets[level];
      if (!from || *from >> level != node) {
        set.reset();
        set = set_of(level, node, keep);
      }
      if (set && set->size() > 0) cursor.listed.push_back(set.get());
    }
    cursor.leaf = leaf;
  }

  /// The set of a node. It may be null if the node has no site.
  std::shared_ptr<const Set> set_of(unsigned level, std::size_t node, bool keep) const {
    const std::size_t most = tree_.most_sites(level, node);
    if (most == 0) return nullptr;
    const auto build = [&] { return Set(search_.polygon(), tree_.sites(level, node)); };
    // Most nodes are so small that sharing one costs more than building it.
    if (!keep && most <= kLargestBucket) return std::make_shared<const Set>(build());
    return cache_.get(node * tree_.levels() + level, keep, build);
  }

  SetSearch<Metric> search_;
  SegmentTree tree_;
  mutable SharedCache<Set> cache_;
  mutable PerThread<Cursor> cursors_;
};

}  // namespace nearway
