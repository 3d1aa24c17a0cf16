// A domain's distances in batches of pairs.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/domain_impl.h"
#include "geometry/spatial_order.h"

namespace nearway {

void Domain::Impl::for_each_pair(
    std::size_t pairs, const Batch& batch,
    const std::function<void(std::size_t, std::size_t)>& measure) const {
  BatchProgress progress(batch);
  // In rounds that double, so that each shows the engines what the rest will cost.
  constexpr std::size_t kFirstRound = 8;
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
  // Among holes, one search serves all the pairs that share an end.
  for (const auto& [ends, others] : {std::pair(from, to), std::pair(to, from)}) {
    if (info().parts_with_holes > 0 && ends.size() > 1 &&
        std::ranges::count(ends, ends[0]) == std::ssize(ends))
      return distance_matrix(ends.first(1), others, batch);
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

}  // namespace nearway
