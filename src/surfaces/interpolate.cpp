#include <fmt/format.h>

#include <cmath>

#include "api/answers.h"
#include "nearway/surfaces.h"
#include "surfaces/bands.h"
#include "surfaces/policy.h"
#include "surfaces/sources.h"
#include "surfaces/weighted_mean.h"

namespace nearway {
namespace surfaces {
namespace {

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
        method_(
            method_for(domain.impl(), sources_.size(), points, listed_, options.k >= sites.size())),
        share_each_(share_of(1, points)) {
    for (std::size_t site = 0; site < sites.size(); ++site) {
      auto& [mean, count] = samples_[sources_.source_of(site)];
      mean = std::lerp(mean, values[site], 1 / ++count);
    }
    if (method_ == Method::kNearestWaves) find_ceilings();
  }

  std::vector<double> at(std::span<const Point> points) {
    std::vector<double> means(points.size());
    std::vector<std::size_t> open = spatial_order(points);
    for (std::size_t listed = listed_; !open.empty(); listed *= 2) {
      const std::size_t most = most_points(method_, listed);
      for (std::size_t first = 0; first < open.size(); first += most) {
        const auto some = std::span(open).subspan(first, std::min(most, open.size() - first));
        const double share = listed == listed_ ? share_each_ * static_cast<double>(some.size()) : 0;
        for (auto i = some.begin();
             const double mean : try_at(gathered(points, some), listed, share))
          means[*i++] = mean;
      }
      std::erase_if(open, [&](std::size_t i) { return means[i] != kUnsettled; });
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

  /// Stands for the mean at a point whose list of sources was too short. No true mean is infinite.
  static constexpr double kUnsettled = kInfinity;

  /// The means, from lists of at most so many sources. It adds `share` to the meter.
  std::vector<double> try_at(std::span<const Point> points, std::size_t listed, double share) {
    if (method_ == Method::kWholeWaves) return by_whole_waves(points, share);
    if (method_ == Method::kNearestWaves) return by_nearest_waves(points, listed, share);
    return by_index(points, listed, share);
  }

  void add(WeightedMean& mean, std::size_t source, double distance, double share = 1) const {
    mean.add(samples_[source].mean, share * samples_[source].count, distance, options_.power);
  }

  /// From a point's nearest sources, of which `listed` were asked for. Sites that tie for the last
  /// places share them, so the list must go on beyond those.
  [[nodiscard]] double mean_of(std::span<const Neighbor> nearest, std::size_t listed) const {
    const Margins margins{domain_.impl().scale()};
    WeightedMean mean;
    auto places = static_cast<double>(options_.k);
    for (std::size_t i = 0; i < nearest.size() && places > 0;) {
      const double tie = nearest[i].distance + margins.bound(nearest[i].distance);
      std::size_t end = i;
      double tied = 0;
      for (; end < nearest.size() && nearest[end].distance <= tie; ++end)
        tied += samples_[nearest[end].site].count;
      if (end == listed) return kUnsettled;
      for (; i < end; ++i)
        add(mean, nearest[i].site, nearest[i].distance, std::min(1.0, places / tied));
      places -= tied;
    }
    return mean.value();
  }

  std::vector<double> by_whole_waves(std::span<const Point> points, double share) {
    std::vector<WeightedMean> sums(points.size());
    Probes(sources_, points)
        .for_each_pair(any_source, meter_, share,
                       [&](std::size_t source, std::size_t point, double distance) {
                         add(sums[point], source, distance);
                       });
    std::vector<double> means(points.size());
    std::ranges::transform(sums, means.begin(), &WeightedMean::value);
    return means;
  }

  void find_ceilings() {
    constexpr double kShare = 0.2;
    share_each_ *= 1 - kShare;
    for (Sources::Part& part : sources_.parts()) {
      if (part.places.size() <= options_.k) continue;
      sources_.waves(part).keep_to_nearest(
          part.places, options_.k, [&] { meter_.add(kShare * share_of(1, sources_.size())); });
    }
  }

  /// After each round of waves, a point wants nothing beyond the end of its list.
  std::vector<double> by_nearest_waves(std::span<const Point> points, std::size_t listed,
                                       double share) {
    std::vector<double> means(points.size(), kNoDistance);
    const Probes probes(sources_, points);
    for (const Probes::Group& group : probes.groups()) {
      Sources::Part& part = *group.part;
      const std::unique_ptr<Targets> targets = sources_.waves(part).targets(group.places);
      Shortlists<Neighbor> nearest(group.places.size(), std::min(listed, part.places.size()));
      for (const std::vector<std::size_t>& round : random_rounds(part.places.size(), 8 * listed)) {
        std::vector<Place> places;
        for (const std::size_t i : round) places.push_back(part.places[i]);
        targets->lower_limits([&](std::size_t point) { return nearest.kth(point); });
        targets->send_from(places, [&](std::size_t i, std::span<const Hit> hits) {
          const auto source = static_cast<SiteId>(part.first + round[i]);
          for (const auto [point, distance] : hits) nearest.offer(point, {source, distance});
          meter_.add(share * probes.share_of(group) * share_of(1, part.places.size()));
        });
      }
      parallel_for(group.places.size(), kChunkSize, [&](std::size_t i) {
        stop_point();
        means[group.positions[i]] = mean_of(nearest[i], listed);
      });
    }
    return means;
  }

  std::vector<double> by_index(std::span<const Point> points, std::size_t listed, double share) {
    if (!index_) index_.emplace(domain_, sources_.points(), IndexOptions{.threads = threads_});
    const auto progress = [&, told = std::size_t{0}](std::size_t done) mutable {
      meter_.add(share * share_of(done - std::exchange(told, done), points.size()));
    };
    const Answers answers =
        index_->query(points, {listed, options_.max_distance}, {threads_, progress});
    std::vector<double> means(points.size());
    parallel_for(points.size(), kChunkSize, [&](std::size_t i) {
      stop_point();
      means[i] = mean_of(answers[i], listed);
    });
    return means;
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
