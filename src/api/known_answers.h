// The answers that a batch has found ahead of the rest, where some of its queries cost less
// together.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "search/engine.h"

namespace nearway {

class KnownAnswers {
 public:
  /// Some of a batch's queries, in one component.
  struct Group {
    std::vector<Place> places;
    std::vector<std::size_t> positions;

    void add(Place place, std::size_t position) {
      places.push_back(place);
      positions.push_back(position);
    }
  };

  explicit KnownAnswers(std::size_t queries) : queries_(queries) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] bool has(std::size_t query) const { return count_ > 0 && lists_[query]; }

  /// Keeps a group's answers, if its component has given them.
  void keep(const Group& group, std::optional<NeighborLists> lists) {
    if (!lists) return;
    lists_.resize(queries_);
    count_ += lists->size();
    for (std::size_t i = 0; i < lists->size(); ++i)
      lists_[group.positions[i]] = std::move((*lists)[i]);
  }

  /// Threads may take different queries' answers at once.
  std::vector<Neighbor> take(std::size_t query) { return *std::exchange(lists_[query], {}); }

 private:
  std::size_t queries_;
  std::size_t count_ = 0;
  std::vector<std::optional<std::vector<Neighbor>>> lists_;
};

}  // namespace nearway
