// The k nearest sites of each corner, found when a query first turns there. Whatever path a query
// has by way of a corner goes on to one of those, so its search can end at its first bends.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/ids.h"
#include "base/lazy.h"
#include "nearway/index.h"

namespace nearway {

/// For each k that is asked: 8 bytes a vertex, and 16 k more for each corner that is used.
class CornerLists {
 public:
  static constexpr std::size_t kLargestK = 16;

  explicit CornerLists(std::size_t vertices) : vertices_(vertices) {}

  /// Lists cost a search each, so this many queries are sure to repay all that there can be.
  [[nodiscard]] std::size_t price() const { return vertices_ / 2; }

  /// `find()` returns the list, if there is none yet.
  template <class Find>
  [[nodiscard]] std::span<const Neighbor> get(std::size_t k, VertexId corner, Find find) const {
    return tables_[k].get([&] { return Table(vertices_); })[corner].get(find);
  }

  void clear() {
    for (Lazy<Table>& table : tables_) table.reset();
  }

 private:
  using Table = IdVector<VertexId, Lazy<std::vector<Neighbor>>>;

  std::size_t vertices_;
  std::array<Lazy<Table>, kLargestK + 1> tables_;
};

}  // namespace nearway
