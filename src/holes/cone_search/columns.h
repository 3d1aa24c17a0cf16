// Many fixed places, and one cone search that measures the distance to each: a row of a matrix.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "holes/cone_search/cone_search.h"
#include "holes/cone_search/places.h"
#include "holes/core/by_triangle.h"
#include "search/site_tree.h"

namespace nearway {

/// Each place with its position for an id.
inline std::vector<Site> numbered(std::span<const Place> places) {
  std::vector<Site> sites;
  sites.reserve(places.size());
  for (const Place place : places) sites.push_back({place, std::ssize(sites)});
  return sites;
}

/// The distances to the columns from one place. Its space is kept from row to row.
struct Row {
  std::vector<double> distances;  ///< Infinite for a column that was not reached.
  std::vector<std::uint32_t> reached;

  void start(std::size_t columns) {
    for (const std::uint32_t column : reached) distances[column] = kInfinity;
    reached.clear();
    distances.resize(columns, kInfinity);
  }
};

template <class Metric>
class Columns {
 public:
  /// The goal of a row. It wants the columns from `first` on, as far as `most`.
  struct ToColumns : EveryPlace<Metric> {
    static constexpr Pacing kPacing = Pacing::kExhaustive;

    const Columns& columns;
    Row& row;
    std::size_t first;
    double most;
    std::span<const Ball<Metric>> round_all = {};

    [[nodiscard]] double limit() const { return std::min(most, EveryPlace<Metric>::limit()); }
    [[nodiscard]] std::span<const Ball<Metric>> balls() const { return round_all; }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const {
      return columns.trees_.may_lie_in(mouth);
    }
    [[nodiscard]] bool may_lie_under(CoverId cover) const { return columns.covers_.has(cover); }

    void visit(TriangleId triangle, const ConeView<Metric>& cone) {
      const KdTree<Metric>* tree = columns.trees_.find(triangle);
      if (tree == nullptr) [[likely]]
        return;
      const auto scan = [&](std::span<const Site> bucket) {
        stop_point(bucket.size());
        for (const auto& [place, column] : bucket) {
          if (std::cmp_less(column, first)) continue;
          if (this->offer(cone, place.point, row.distances[column])) row.reached.push_back(column);
        }
      };
      const auto& root = (*tree)[KdTree<Metric>::kRoot];
      if (root.is_bucket()) return scan(root.bucket);
      const ConeSides<Metric> sides(cone, columns.margin_);
      // A chord is no longer than its distance.
      const double rest = most - cone.root.offset + columns.margin_;
      tree->buckets_near(
          cone.root.embedded, [&](double square) { return square <= rest * rest; }, scan,
          [&](const auto& box) { return sides.may_meet(box); });
    }
  };

  Columns(const SearchSpace<Metric>& space, std::span<const Place> places)
      : size_(places.size()),
        margin_(space.mesh.margin(0)),
        trees_(space.mesh, numbered(places)),
        covers_(space.covers, places) {}

  /// Starts the row, and returns the goal that fills it.
  [[nodiscard]] ToColumns goal(Row& row, std::size_t first, double most = kInfinity) const {
    row.start(size_);
    return {{{}, size_ - first}, *this, row, first, most};
  }

 private:
  std::size_t size_;
  double margin_;
  ByTriangle<KdTree<Metric>> trees_;
  CoverSet covers_;
};

}  // namespace nearway
