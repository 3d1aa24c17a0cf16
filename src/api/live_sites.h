// The sites of an index, by id. Ids only grow, so they stay sorted in one array.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "mesh/component.h"
#include "nearway/index.h"

namespace nearway {

class LiveSites {
 public:
  struct Entry {
    Point point;  ///< In the user's coordinates.
    Located at;
  };

  [[nodiscard]] std::size_t size() const { return ids_.size() - removed_; }

  /// Null if no live site has that id.
  [[nodiscard]] const Entry* find(SiteId id) const {
    const std::size_t i = position(id);
    return i < ids_.size() && ids_[i] == id && is_live(entries_[i]) ? &entries_[i] : nullptr;
  }

  /// Calls `visit(id, entry)`, in the order of the ids.
  void for_each(auto visit) const {
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      if (is_live(entries_[i])) visit(ids_[i], entries_[i]);
    }
  }

  /// Reserves room, so that so many calls of `add` cannot fail.
  void make_room(std::size_t more) {
    if (ids_.size() + more <= ids_.capacity()) return;
    entries_.reserve(std::max(more, ids_.size()) + ids_.size());
    ids_.reserve(entries_.capacity());
  }

  /// The id must be above all that have been added.
  void add(SiteId id, const Entry& entry) {
    ids_.push_back(id);
    entries_.push_back(entry);
  }

  /// The site must be live. Its entry stays until a quarter of all are dead. Amortised O(log n).
  void remove(SiteId id) noexcept {
    entries_[position(id)].at.component = kNo<ComponentId>;
    if (4 * ++removed_ <= ids_.size()) return;
    std::size_t kept = 0;
    for_each([&](SiteId live, Entry entry) {
      ids_[kept] = live;
      entries_[kept++] = entry;
    });
    ids_.resize(kept);
    entries_.resize(kept);
    removed_ = 0;
  }

 private:
  static bool is_live(const Entry& entry) { return entry.at.component != kNo<ComponentId>; }

  /// Where the id is, if it is there. Ids differ by at least 1, so its difference from the first
  /// and the last bounds the search. Where no id between those is missing, that leaves no choice.
  [[nodiscard]] std::size_t position(SiteId id) const {
    if (ids_.empty() || id < ids_.front() || id > ids_.back()) return ids_.size();
    const SiteId last = std::ssize(ids_) - 1;
    const auto from = ids_.begin() + std::max<SiteId>(last - (ids_.back() - id), 0);
    const auto to = ids_.begin() + std::min(id - ids_.front(), last);
    return std::lower_bound(from, to, id) - ids_.begin();
  }

  std::vector<SiteId> ids_;
  std::vector<Entry> entries_;
  std::size_t removed_ = 0;
};

}  // namespace nearway
