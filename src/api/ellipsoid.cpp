#include "api/ellipsoid.h"

#include "api/domain_impl.h"

namespace nearway {
namespace {

/// Whether a path's vertex is only the middle of a stretch between nearly opposite points.
bool is_mere_middle(Point before, Point vertex, Point after) {
  constexpr double kRounding = 1e-6;  // In metres, and far above that of three such lengths.
  const double straight = great_circle_distance(before, after);
  return straight > 3 * kEarthRadius &&
         great_circle_distance(before, vertex) + great_circle_distance(vertex, after) <
             straight + kRounding;
}

}  // namespace

double length_on_ellipsoid(const Domain& domain, Point from, Point to) {
  const std::vector<Point> path = domain.path(from, to);
  if (path.empty()) return domain.contains(from) && domain.contains(to) ? kInfinity : kNoDistance;
  double length = 0;
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    if (!is_mere_middle(from, path[i], path[i + 1]))
      length += geodesic_course(std::exchange(from, path[i]), path[i]).length;
  }
  return length + geodesic_course(from, to).length;
}

std::vector<double> matrix_on_ellipsoid(const Domain& domain, std::span<const Point> from,
                                        std::span<const Point> to, const Batch& batch) {
  const Threads threads(batch.threads);
  const std::size_t width = to.size();
  const bool is_symmetric = std::ranges::equal(from, to, same_place);
  std::vector<double> lengths(from.size() * width);
  domain.impl().for_each_pair(lengths.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t pair = begin; pair < end; ++pair) {
      const std::size_t i = pair / width;
      const std::size_t j = pair % width;
      if (is_symmetric && j < i) continue;
      lengths[pair] = length_on_ellipsoid(domain, from[i], to[j]);
      if (is_symmetric) lengths[j * width + i] = lengths[pair];
    }
  });
  return lengths;
}

Batch search_stage(const Domain& domain, const Batch& batch) {
  Batch stage = batch;
  if (batch.progress && domain.is_on_ellipsoid())
    stage.progress = [&batch](std::size_t done) { batch.progress(done / 4); };
  return stage;
}

void measure_each_again(const Domain& domain, std::size_t queries, const Batch& batch,
                        const std::function<void(std::size_t)>& measure) {
  Batch stage = batch;
  if (batch.progress)
    stage.progress = [&](std::size_t done) { batch.progress((queries + 3 * done) / 4); };
  domain.impl().for_each_pair(queries, stage, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) measure(i);
  });
}

}  // namespace nearway
