// A domain's distances in batches: of pairs, and as a matrix.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "api/domain_impl.h"
#include "base/limits.h"
#include "geometry/spatial_order.h"

namespace nearway {
namespace {

/// Points of a matrix's side, located. One that repeats is measured once.
struct Side {
  Side(const Domain::Impl& domain, std::span<const Point> points, bool finds_repeats) {
    std::map<std::pair<double, double>, std::size_t> seen;
    for (std::size_t i = 0; i < points.size(); ++i) {
      stop_point(4);
      const std::optional<Located>& at = located.emplace_back(domain.locate(points[i]));
      firsts.push_back(
          at && finds_repeats ? seen.try_emplace({points[i].x, points[i].y}, i).first->second : i);
      if (at && firsts[i] == i) sites[at->component].push_back({at->place, static_cast<SiteId>(i)});
    }
  }

  std::vector<std::optional<Located>> located;
  std::vector<std::size_t> firsts;  ///< Where each point first occurs.
  std::map<ComponentId, std::vector<Site>> sites;
};

/// Copies the upper half of a square matrix to the lower, in tiles that fit the cache.
void mirror(std::span<double> matrix, std::size_t size) {
  parallel_for_chunks(size, 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = 0; j < end; ++j) {
      for (std::size_t i = std::max(begin, j + 1); i < end; ++i)
        matrix[i * size + j] = matrix[j * size + i];
    }
  });
}

}  // namespace

void Domain::Impl::for_each_pair(
    std::size_t pairs, const Batch& batch,
    const std::function<void(std::size_t, std::size_t)>& measure) const {
  BatchProgress progress(batch);
  // In rounds that double, so that each shows the engines what the rest will cost.
  constexpr std::size_t kFirstRound = 64;
  const bool has_rounds = info().parts_with_holes > 0;
  if (has_rounds) review_pairs(0);
  for (std::size_t done = 0; done < pairs;) {
    const std::size_t round = has_rounds ? std::min(pairs - done, done + kFirstRound) : pairs;
    parallel_for_chunks(round, search_chunk(), [&](std::size_t begin, std::size_t end) {
      measure(done + begin, done + end);
      progress.advance(end - begin);
    });
    done += round;
    if (has_rounds) review_pairs(static_cast<double>(pairs - done) / static_cast<double>(round));
  }
}

std::vector<double> Domain::distances(std::span<const Point> from, std::span<const Point> to,
                                      const Batch& batch) const {
  if (from.size() != to.size()) {
    throw Error(fmt::format("cannot pair {} points with {}", from.size(), to.size()));
  }
  const Threads threads(batch.threads);
  const BatchProgress stops_sorting(batch);
  const std::vector<std::size_t> order = spatial_order(from);
  std::vector<double> results(from.size());
  impl_->for_each_pair(order.size(), batch, [&](std::size_t begin, std::size_t end) {
    const auto positions = std::span(order).subspan(begin, end - begin);
    const auto starts = impl_->locate(from, positions);
    const auto ends = impl_->locate(to, positions);
    for (std::size_t i = 0; i < positions.size(); ++i)
      results[positions[i]] = impl_->distance(starts[i], ends[i]);
  });
  return results;
}

std::vector<double> Domain::distance_matrix(std::span<const Point> from, std::span<const Point> to,
                                            const Batch& batch) const {
  if (!from.empty() && to.size() > limits::kMatrixPairs / from.size()) {
    throw Error(fmt::format("{} by {} points make more than {} pairs, which is the limit",
                            from.size(), to.size(), limits::kMatrixPairs));
  }
  const Threads threads(batch.threads);
  BatchProgress progress(batch);
  // With no holes, a distance costs about what looking a point up does.
  const Side rows(*impl_, from, info().parts_with_holes > 0);
  const Side columns(*impl_, to, info().parts_with_holes > 0);
  std::map<ComponentId, std::unique_ptr<const Destinations>> destinations;
  for (const auto& [component, sites] : columns.sites) {
    const auto asking = rows.sites.find(component);
    if (asking != rows.sites.end())
      destinations[component] = impl_->engine(component).destinations(sites, asking->second.size());
  }

  std::vector<double> results(from.size() * to.size(), kNoDistance);
  const auto row_at = [&](std::size_t i) {
    return std::span(results).subspan(i * to.size(), to.size());
  };
  const auto measure = [&](const Located& at, std::span<double> row) {
    for (std::size_t j = 0; j < row.size(); ++j)
      row[j] = columns.located[j] ? kInfinity : kNoDistance;
    const auto own = destinations.find(at.component);
    if (own != destinations.end()) own->second->measure(at.place, row);
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = row[columns.firsts[j]];
  };
  parallel_for_chunks(from.size(), 1 + kChunkSize / (16 * to.size() + 1),
                      [&](std::size_t begin, std::size_t end) {
                        for (std::size_t i = begin; i < end; ++i) {
                          if (rows.located[i] && rows.firsts[i] == i)
                            measure(*rows.located[i], row_at(i));
                        }
                        progress.advance((end - begin) * to.size());
                      });
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (rows.firsts[i] != i) std::ranges::copy(row_at(rows.firsts[i]), row_at(i).begin());
  }
  // The two ways may round differently, and clustering programs want an exactly symmetric matrix.
  const auto is_same = [](Point a, Point b) { return a == b || (!is_finite(a) && !is_finite(b)); };
  if (std::ranges::equal(from, to, is_same)) mirror(results, to.size());
  return results;
}

}  // namespace nearway
