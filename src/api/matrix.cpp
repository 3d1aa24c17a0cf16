// A domain's distances as a matrix: each component measures the block of its own points.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "api/domain_impl.h"
#include "api/ellipsoid.h"
#include "base/limits.h"

namespace nearway {
namespace {

/// The points of one side of a matrix that lie in one component, and their positions in that side.
struct Block {
  std::vector<Place> places;
  std::vector<std::size_t> positions;
};

/// The points of one side of a matrix, located. Among holes, one that repeats is measured once.
struct Side {
  Side(const Domain::Impl& domain, std::span<const Point> points,
       std::span<const std::size_t> order, bool is_spatial = false)
      : is_inside(points.size()) {
    constexpr std::size_t kRecent =
        256;  // In a spatial order, a point's repeats follow it closely.
    std::map<std::pair<double, double>, std::size_t> seen;
    domain.for_each_inside(points, order, [&](std::size_t i, const Located& at) {
      is_inside[i] = true;
      if (!domain.component(at.component).is_simple()) {
        if (is_spatial && seen.size() == kRecent) seen.clear();
        const auto [first, is_new] = seen.try_emplace({points[i].x, points[i].y}, i);
        if (!is_new) repeats.emplace_back(i, first->second);
        if (!is_new) return;
      }
      blocks[at.component].places.push_back(at.place);
      blocks[at.component].positions.push_back(i);
    });
  }

  std::vector<bool> is_inside;
  std::map<ComponentId, Block> blocks;
  std::vector<std::pair<std::size_t, std::size_t>>
      repeats;  ///< Each with the one that is measured.
};

std::vector<std::size_t> as_given(std::size_t count) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// A row of a symmetric matrix wants only the later points. So with the outliers first, the later
/// rows stay within ever smaller regions.
std::vector<std::size_t> outliers_first(const Domain& domain, std::span<const Point> points) {
  std::vector<double> remoteness(points.size());
  for (std::size_t j = 0; j < points.size(); j += 1 + points.size() / 32) {
    stop_point(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double distance = domain.straight_distance(points[i], points[j]);
      if (std::isfinite(distance)) remoteness[i] += distance;
    }
  }
  std::vector<std::size_t> order = as_given(points.size());
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return remoteness[i]; });
  return order;
}

/// Gives both of each two opposite entries the one that was measured, in tiles that fit the cache.
void mirror(std::span<double> matrix, std::size_t size) {
  parallel_for_chunks(size, 16, [&](std::size_t begin, std::size_t end) {
    stop_point(end);
    for (std::size_t j = 0; j < end; ++j) {
      for (std::size_t i = std::max(begin, j + 1); i < end; ++i)
        matrix[i * size + j] = matrix[j * size + i] =
            std::min(matrix[i * size + j], matrix[j * size + i]);
    }
  });
}

}  // namespace

std::vector<double> Domain::distance_matrix(std::span<const Point> from, std::span<const Point> to,
                                            const Batch& batch) const {
  if (!from.empty() && to.size() > limits::kMatrixPairs / from.size()) {
    throw Error(fmt::format("{} by {} points make more than {} pairs, which is the limit",
                            from.size(), to.size(), limits::kMatrixPairs));
  }
  if (is_on_ellipsoid_) return matrix_on_ellipsoid(*this, from, to, batch);
  const Threads threads(batch.threads);
  BatchProgress progress(batch);
  const bool is_symmetric = std::ranges::equal(from, to, same_place);
  const auto side_of = [&](std::span<const Point> own, std::size_t others) {
    if (info().parts_with_holes == 0) return Side(*impl_, own, as_given(own.size()));
    if (own.size() > others) return Side(*impl_, own, spatial_order(own), true);
    return Side(*impl_, own, is_symmetric ? outliers_first(*this, own) : as_given(own.size()));
  };
  const Side rows = side_of(from, to.size());
  const Side columns = is_symmetric ? rows : side_of(to, from.size());

  const std::size_t width = to.size();
  std::vector<double> results;
  results.reserve(from.size() * width);
  for (const bool has_start : rows.is_inside) {
    stop_point(width / 8);
    for (const bool has_end : columns.is_inside)
      results.push_back(has_start && has_end ? kInfinity : kNoDistance);
  }

  std::atomic<std::size_t> pairs_left = results.size();
  const auto measure = [&](ComponentId id, const Block& starts, const Block& ends) {
    // Among holes one search serves a whole row, so the side with fewer points searches.
    const bool is_turned =
        !impl_->component(id).is_simple() && starts.places.size() > ends.places.size();
    const Block& near = is_turned ? ends : starts;
    const Block& far = is_turned ? starts : ends;
    const auto take = [&](std::size_t row, std::span<const double> distances) {
      const std::size_t first = is_symmetric ? row : 0;
      double* const line = &results[near.positions[row] * (is_turned ? 1 : width)];
      for (std::size_t i = first; i < distances.size(); ++i)
        line[far.positions[i] * (is_turned ? width : 1)] = distances[i];
      pairs_left -= distances.size();
      progress.advance(distances.size());
    };
    impl_->engine(id).measure({near.places, far.places, is_symmetric, take});
  };
  // A large block shares the threads among its rows, and the small ones share them as wholes.
  constexpr std::size_t kLargeBlock = 64;
  std::vector<ComponentId> small;
  for (const auto& [id, starts] : rows.blocks) {
    const auto ends = columns.blocks.find(id);
    if (ends == columns.blocks.end()) continue;
    if (starts.places.size() * ends->second.places.size() < kLargeBlock) {
      small.push_back(id);
    } else {
      measure(id, starts, ends->second);
    }
  }
  parallel_for(small.size(), 1, [&](std::size_t i) {
    measure(small[i], rows.blocks.at(small[i]), columns.blocks.at(small[i]));
  });

  if (is_symmetric) mirror(results, width);
  for (std::size_t i = 0; i < from.size() && !columns.repeats.empty(); ++i) {
    for (const auto& [copy, first] : columns.repeats)
      results[i * width + copy] = results[i * width + first];
  }
  for (const auto& [copy, first] : rows.repeats)
    std::copy_n(&results[first * width], width, &results[copy * width]);
  if (pairs_left > 0) progress.advance(pairs_left);
  return results;
}

}  // namespace nearway
