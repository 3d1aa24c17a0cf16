// A domain's distances in batches of pairs.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/domain_impl.h"
#include "api/ellipsoid.h"
#include "geometry/spatial_order.h"

namespace nearway {
namespace {

/// The pairs that share one end, by their positions. Among holes, one search serves them all.
struct Fan {
  Point end;
  std::vector<std::size_t> positions = {};
};
using Fans = std::vector<Fan>;

/// None unless there is one fan, or a few wide ones. Fans take turns, and narrow ones would leave
/// the threads idle for little gain.
Fans fans_of(std::span<const Point> ends) {
  constexpr std::size_t kMostFans = 32;     // Each pair is compared with all. 16 to 128.
  constexpr std::size_t kPairsInFan = 128;  // On average. 64 to 512.
  const std::size_t most = std::clamp<std::size_t>(ends.size() / kPairsInFan, 1, kMostFans);
  Fans fans;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    auto own =
        std::ranges::find_if(fans, [&](const Fan& fan) { return same_place(fan.end, ends[i]); });
    if (own == fans.end() && fans.size() == most) return {};
    if (own == fans.end()) own = fans.insert(own, {ends[i]});
    own->positions.push_back(i);
  }
  return fans;
}

/// Measures each fan as a matrix of one row.
std::vector<double> by_rows(const Domain& domain, const Fans& fans, std::span<const Point> others,
                            const Batch& batch) {
  std::vector<double> results(others.size());
  std::size_t done = 0;
  Batch own = batch;
  if (batch.progress) own.progress = [&](std::size_t more) { batch.progress(done + more); };
  for (const auto& [end, positions] : fans) {
    const std::vector<double> row =
        domain.distance_matrix({&end, 1}, gathered(others, positions), own);
    for (std::size_t i = 0; i < row.size(); ++i) results[positions[i]] = row[i];
    done += row.size();
  }
  return results;
}

}  // namespace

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
  if (info().parts_with_holes > 0 && from.size() > 1 && !is_on_ellipsoid_) {
    const Fans starts = fans_of(from);
    const Fans ends = fans_of(to);
    if (!ends.empty() && (starts.empty() || ends.size() < starts.size()))
      return by_rows(*this, ends, from, batch);
    if (!starts.empty()) return by_rows(*this, starts, to, batch);
  }
  const Threads threads(batch.threads);
  const BatchProgress stops_sorting(batch);
  const std::vector<std::size_t> order = spatial_order(from);
  std::vector<double> results(from.size());
  impl_->for_each_pair(order.size(), batch, [&](std::size_t begin, std::size_t end) {
    const auto positions = std::span(order).subspan(begin, end - begin);
    if (is_on_ellipsoid_) {
      for (const std::size_t i : positions) results[i] = length_on_ellipsoid(*this, from[i], to[i]);
      return;
    }
    const auto starts = impl_->locate(from, positions);
    const auto ends = impl_->locate(to, positions);
    for (std::size_t i = 0; i < positions.size(); ++i)
      results[positions[i]] = impl_->distance(starts[i], ends[i]);
  });
  return results;
}

}  // namespace nearway
