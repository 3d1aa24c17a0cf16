#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "api/answers.h"
#include "nearway/surfaces.h"
#include "surfaces/bands.h"
#include "surfaces/policy.h"
#include "surfaces/sources.h"
#include "surfaces/weighted_mean.h"

namespace nearway {
namespace surfaces {
namespace {

/// Distances that differ by this share are a tie. It is the precision that the engines promise.
constexpr double kTie = 1e-9;

void check_interpolation(std::size_t sites, std::span<const double> values,
                         const InterpolateOptions& options) {
  check(Wanted{options.k, options.max_distance});
  if (!(options.power >= 0 && options.power < kInfinity))
    throw Error(fmt::format("the power must be finite and not negative, not {}", options.power));
  if (values.size() != sites)
    throw Error(fmt::format("there are {} values for {} sites", values.size(), sites));
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i]))
      throw Error(fmt::format("the value in position {} is {}, but must be finite", i, values[i]));
  }
}

class Interpolator {
 public:
  /// `points` is how many will be asked about in all.
  Interpolator(const Domain& domain, std::span<const Point> sites, std::span<const double> values,
               std::size_t points, const InterpolateOptions& options, const Batch& batch)
      : domain_(without_ellipsoid(domain)),
        options_(options),
        threads_(batch.threads),
        meter_(batch, points),
        sources_(domain_, sites, options.max_distance),
        samples_(sources_.size()),
        listed_(std::min(options.k, sources_.size()) + 1),
        method_(method_for(domain.impl(), sources_.size(), points, listed_,
                           options.k >= sites.size())),
        share_each_(share_of(1, points)) {
    for (std::size_t site = 0; site < sites.size(); ++site) {
      auto& [mean, count] = samples_[sources_.source_of(site)];
      mean = std::lerp(mean, values[site], 1 / ++count);
    }
    if (method_ == Method::kNearestWaves) find_ceilings();
  }

  std::vector<double> at(std::span<const Point> points) {
    std::vector<double> means(points.size(), kNoDistance);
    const std::size_t most =
        method_ == Method::kWholeWaves ? kCellsInBand : std::min(kCellsInBand, most_points(listed_));
    for (std::size_t first = 0; first < points.size(); first += most) {
      const auto some = points.subspan(first, std::min(most, points.size() - first));
      const auto own = std::span(means).subspan(first, some.size());
      const double share = share_each_ * static_cast<double>(some.size());
      if (method_ == Method::kWholeWaves) {
        by_whole_waves(some, own, share);
        continue;
      }
      std::vector<std::uint8_t> is_open(some.size(), method_ == Method::kIndex ? 1 : 0);
      if (method_ == Method::kNearestWaves) {
        by_nearest_waves(some, own, is_open, share);
      } else {
        by_index(some, own, is_open, listed_, share);
      }
      for (std::size_t listed = 2 * listed_; std::ranges::count(is_open, 1) > 0; listed *= 2)
        by_index(some, own, is_open, listed, 0);
    }
    return means;
  }

  void finish() { meter_.finish(); }

 private:
  /// The sites of one source.
  struct Sample {
    double mean = 0;
    double count = 0;
  };

  static std::size_t most_points(std::size_t listed) { return 1 + kMostListed / listed; }

  void add(WeightedMean& mean, std::size_t source, double distance, double share = 1) const {
    mean.add(samples_[source].mean, share * samples_[source].count, distance, options_.power);
  }

  /// Sets the mean from a point's nearest sources, of which `listed` were asked for. Sites that tie
  /// for the last places share them. False if there may be more of those than the list has.
  bool settle(double& result, std::span<const Neighbor> nearest, std::size_t listed) const {
    WeightedMean mean;
    auto places = static_cast<double>(options_.k);
    for (std::size_t i = 0; i < nearest.size() && places > 0;) {
      std::size_t end = i;
      double tied = 0;
      while (end < nearest.size() && nearest[end].distance <= (1 + kTie) * nearest[i].distance)
        tied += samples_[nearest[end++].site].count;
      if (end == listed) return false;
      for (; i < end; ++i)
        add(mean, nearest[i].site, nearest[i].distance, std::min(1.0, places / tied));
      places -= tied;
    }
    result = mean.value();
    return true;
  }

  void by_whole_waves(std::span<const Point> points, std::span<double> results, double share) {
    std::vector<WeightedMean> means(points.size());
    Probes(sources_, points)
        .for_each_pair(meter_, share, [&](std::size_t source, std::size_t point, double distance) {
          add(means[point], source, distance);
        });
    std::ranges::transform(means, results.begin(), &WeightedMean::value);
  }

  void find_ceilings() {
    constexpr double kShare = 0.25;
    share_each_ *= 1 - kShare;
    for (Sources::Part& part : sources_.parts()) {
      if (part.places.size() <= listed_) continue;
      sources_.waves(part).keep_to_nearest(part.places, listed_, [&](std::size_t sites) {
        meter_.add(kShare * share_of(sites, sources_.size()));
      });
    }
  }

  /// Marks the points that it leaves open.
  void by_nearest_waves(std::span<const Point> points, std::span<double> results,
                        std::span<std::uint8_t> is_open, double share) {
    const Probes probes(sources_, points);
    for (const Probes::Group& group : probes.groups()) {
      Sources::Part& part = *group.part;
      const std::unique_ptr<Targets> targets = sources_.waves(part).targets(group.places);
      Shortlists<Neighbor> nearest(group.places.size(), std::min(listed_, part.places.size()));
      in_growing_rounds(part.places.size(), 4 * listed_, [&](std::size_t first, std::size_t count) {
        if (first > 0) targets->lower_limits([&](std::size_t i) { return nearest.kth(i); });
        targets->send_from(
            std::span(part.places).subspan(first, count),
            [&](std::size_t i, std::span<const Hit> hits) {
              const auto source = static_cast<SiteId>(part.first + first + i);
              for (const auto [point, distance] : hits) nearest.offer(point, {source, distance});
              meter_.add(share * probes.share_of(group) * share_of(1, part.places.size()));
            });
      });
      parallel_for(group.places.size(), kChunkSize, [&](std::size_t i) {
        stop_point();
        const std::size_t point = group.positions[i];
        is_open[point] = settle(results[point], nearest[i], listed_) ? 0 : 1;
      });
    }
  }

  /// Asks about the points that are open, and leaves open those that need a longer list.
  void by_index(std::span<const Point> points, std::span<double> results,
                std::span<std::uint8_t> is_open, std::size_t listed, double share) {
    if (!index_) index_.emplace(domain_, sources_.points(), IndexOptions{.threads = threads_});
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (is_open[i] != 0) open.push_back(i);
    }
    for (std::size_t first = 0; first < open.size(); first += most_points(listed)) {
      const auto some =
          std::span(open).subspan(first, std::min(most_points(listed), open.size() - first));
      const auto progress = [&, told = std::size_t{0}](std::size_t done) mutable {
        meter_.add(share * share_of(done - std::exchange(told, done), open.size()));
      };
      const Answers answers = index_->query(gathered(points, some), {listed, options_.max_distance},
                                            {threads_, progress});
      parallel_for(some.size(), kChunkSize, [&](std::size_t i) {
        stop_point();
        is_open[some[i]] = settle(results[some[i]], answers[i], listed) ? 0 : 1;
      });
    }
  }

  Domain domain_;
  InterpolateOptions options_;
  unsigned threads_;
  Meter meter_;
  Sources sources_;
  std::vector<Sample> samples_;
  std::size_t listed_;  ///< One more source than a point needs, which shows if there is a tie.
  Method method_;
  double share_each_;  ///< The share of the progress that a point is worth.
  std::optional<Index> index_;
};

}  // namespace
}  // namespace surfaces

std::vector<double> interpolate(const Domain& domain, std::span<const Point> sites,
                                std::span<const double> values, std::span<const Point> points,
                                const InterpolateOptions& options, const Batch& batch) {
  surfaces::check_interpolation(sites.size(), values, options);
  surfaces::Interpolator means(domain, sites, values, points.size(), options, batch);
  std::vector<double> found = means.at(points);
  means.finish();
  return found;
}

void interpolate(const Domain& domain, std::span<const Point> sites, std::span<const double> values,
                 const Grid& grid, const TakeCells& take, const InterpolateOptions& options,
                 const Batch& batch) {
  surfaces::check_interpolation(sites.size(), values, options);
  surfaces::Interpolator means(domain, sites, values, grid.size(), options, batch);
  for (const surfaces::Band band : surfaces::bands_of(grid.columns(), grid.rows()))
    take(band.first, means.at(surfaces::centres_of(grid, band)));
  means.finish();
}

}  // namespace nearway
