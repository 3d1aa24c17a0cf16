// A domain that is large enough for the policy to call for each speed-up, and a test that one pays.
// The property tests force them on and off, against the reference, on small domains.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "api/domain_on.h"
#include "base/work.h"
#include "nearway/index.h"
#include "support/seeds.h"
#include "support/shapes.h"
#include "support/speed_ups.h"

namespace nearway::testing {

/// A square of side 40 with a triangular lake in most unit cells, and a bay nearly across it.
inline std::vector<Polygon> lakeland(double lake_size = 0.7) {
  Random random(1);
  Polygon land{{{0, 0}, {20, 0}, {20, 36}, {21, 36}, {21, 0}, {40, 0}, {40, 40}, {0, 40}}};
  for (double x = 0; x < 40; ++x) {
    for (double y = 0; y < 40 && x != 20; ++y) {
      const Point at{x + random.uniform(0.05, 0.95 - lake_size),
                     y + random.uniform(0.05, 0.95 - lake_size)};
      land.holes.push_back(
          {at, {at.x + lake_size, at.y}, {at.x + random.uniform(0, lake_size), at.y + lake_size}});
    }
  }
  return {land};
}

/// A corridor round an island, with 200 inlets off it.
inline std::vector<Polygon> inlets() {
  Polygon water{{{400, 0}, {400, 3}}, {{{1, 1}, {1, 2}, {399, 2}, {399, 1}}}};
  for (double x = 399; x > 0; x -= 2) {
    for (double y = 3; y < 20; ++y) water.outer.push_back({x + 0.1 * std::fmod(y, 2), y});
    for (double y = 19; y >= 3; --y) water.outer.push_back({x - 1 + 0.1 * std::fmod(y, 2), y});
  }
  water.outer.push_back({0, 0});
  return {water};
}

inline constexpr Extent kWestShore{{14, 2}, {19, 7}};
inline constexpr Extent kEast{{22, 0}, {40, 20}};
inline constexpr Extent kAnywhere{{0, 0}, {40, 40}};

inline std::vector<Point> places_in(Extent box, std::size_t count,
                                    const std::vector<Polygon>& shape = lakeland()) {
  const Domain domain(shape);
  Random random(count);
  std::vector<Point> points;
  while (points.size() < count) {
    const Point point{random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
    if (domain.contains(point)) points.push_back(point);
  }
  return points;
}

inline std::vector<double> distances_of(const Answers& answers) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    for (const Neighbor& neighbor : answers[i]) distances.push_back(neighbor.distance);
  }
  return distances;
}

inline void expect_close(const std::vector<double>& given, const std::vector<double>& right) {
  ASSERT_EQ(given.size(), right.size());
  for (std::size_t i = 0; i < given.size(); ++i)
    ASSERT_NEAR(given[i], right[i], 1e-9 * right[i]) << i;
}

inline std::uint64_t all_steps(const Work& work) { return work.triangles + work.windows; }

inline const Batch kOneThread{.threads = 1};

/// All the steps that a job takes. Only those of this thread are counted.
double steps_of(auto job) {
  work_done = {};
  job();
  return static_cast<double>(all_steps(work_done) + work_done.graph_vertices);
}

/// `job(domain, batch)` returns distances. They must be the same to the last bit on two threads.
/// Without the speed-up they must be the same too, but take `gain` times the steps.
void expect_pays(SpeedUp speed_up, double gain, auto job,
                 const std::vector<Polygon>& shape = lakeland(),
                 std::uint64_t (*steps_in)(const Work&) = all_steps) {
  const auto counted = [&](const Switches& switches, unsigned threads) {
    const Domain domain = domain_on(shape, Surface::kPlane, switches);
    work_done = {};
    const std::vector<double> distances = job(domain, Batch{threads});
    return std::pair(distances, static_cast<double>(steps_in(work_done)));
  };
  const auto [distances, steps] = counted({}, 1);
  ASSERT_FALSE(distances.empty());
  EXPECT_EQ(counted({}, 2).first, distances);
  // The rest takes most of the time, and is on one thread, so a sanitizer's short run omits it.
  if (seed_scale() < 1) return;
  const auto [right, more_steps] = counted(only(speed_up, Use::kNever), 1);
  expect_close(distances, right);
  EXPECT_LT(gain * steps, more_steps);
}

/// A job that asks a new index for the k nearest sites. Threads must not change which are named.
inline auto asking(const std::vector<Point>& sites, const std::vector<Point>& queries,
                   std::size_t k = 1) {
  return [=](const Domain& domain, const Batch& batch) {
    const Index index(domain, sites, {.threads = batch.threads});
    const Answers answers = index.query(queries, {k}, batch);
    if (batch.threads > 1) {
      const Answers alone = Index(domain, sites).query(queries, {k}, {1});
      for (std::size_t i = 0; i < queries.size(); ++i)
        EXPECT_TRUE(std::ranges::equal(answers[i], alone[i])) << i;
    }
    return distances_of(answers);
  };
}

}  // namespace nearway::testing
