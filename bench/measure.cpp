#include "measure.h"

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <nanoflann.hpp>

#include "nearway/offline_index.h"
#include "support/random.h"

namespace nearway::bench {
namespace {

/// nanoflann with its default settings.
class StraightIndex {
 public:
  explicit StraightIndex(std::span<const Point> sites) : cloud_{sites}, tree_(2, cloud_) {}

  void query(std::span<const Point> queries, std::size_t k) const {
    std::vector<std::uint32_t> sites(k);
    std::vector<double> squares(k);
    // Keeps the compiler from dropping the searches.
    [[maybe_unused]] volatile std::uint32_t sink = 0;
    for (const Point query : queries) {
      tree_.knnSearch(std::array{query.x, query.y}.data(), k, sites.data(), squares.data());
      sink = sites[0];
    }
  }

 private:
  struct Cloud {
    std::span<const Point> points;

    [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
    [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
      return axis == 0 ? points[i].x : points[i].y;
    }
    static bool kdtree_get_bbox(auto& /*box*/) { return false; }
  };

  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> tree_;
};

double time_per(std::size_t items, auto work) {
  const std::clock_t start = std::clock();
  work();
  return 1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
         static_cast<double>(items);
}

double heap_in_use() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

Costs both_ways(double floor, auto cost) {
  return {floor, cost(IndexOptions{.shortcut = true}), cost(IndexOptions{.shortcut = false})};
}

double floor_time(const Workload& workload, std::size_t k = 1) {
  const StraightIndex index(workload.sites);
  return time_per(workload.queries.size(), [&] { index.query(workload.queries, k); });
}

void run_batch(const Index& index, const Workload& workload, std::size_t k = 1) {
  std::ignore = index.query(workload.queries, {.k = k}, {.threads = 1});
}

}  // namespace

Costs query_time(const Workload& workload, std::size_t k) {
  return both_ways(floor_time(workload, k), [&](IndexOptions options) {
    const Index index(workload.domain, workload.sites, options);
    return time_per(workload.queries.size(), [&] { run_batch(index, workload, k); });
  });
}

Costs churn_time(const Workload& workload) {
  return both_ways(floor_time(workload), [&](IndexOptions options) {
    Index index(workload.domain, workload.sites, options);
    std::vector<SiteId> live(workload.sites.size());
    std::iota(live.begin(), live.end(), 0);
    testing::Random random(6);
    return time_per(3 * workload.queries.size(), [&] {
      for (std::size_t i = 0; i < workload.queries.size(); ++i) {
        const SiteId added = index.insert(workload.arrivals[i]);
        index.remove(std::exchange(live[random.index(live.size())], added));
        std::ignore = index.nearest(workload.queries[i]);
      }
    });
  });
}

Costs life_time(const Workload& workload, Kind kind) {
  const std::size_t alive = workload.sites.size();
  std::vector<Point> sites = workload.sites;
  if (kind != Kind::kInsertOnly) {
    sites.insert(sites.end(), workload.arrivals.begin(),
                 workload.arrivals.begin() + std::ssize(sites));
  }
  const auto live = [&](IndexOptions options, std::span<const Point> queries) {
    if (kind == Kind::kOffline) {
      std::vector<double> born(sites.size());
      std::vector<double> died(sites.size());
      std::iota(born.begin(), born.end(), 0);
      std::iota(died.begin(), died.end(), alive);
      const OfflineIndex index(workload.domain, sites, born, died, {options.shortcut});
      std::ignore = index.query(queries, born, {}, {.threads = 1});
      return;
    }
    options.mode = kind == Kind::kDynamic ? Mode::kDynamic : Mode::kInsertOnly;
    Index index(workload.domain, {}, options);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const SiteId added = index.insert(sites[i]);
      if (i >= alive) index.remove(added - static_cast<SiteId>(alive));
      std::ignore = index.nearest(queries[i]);
    }
  };
  // Short lives are repeated, on new queries.
  const std::size_t lives = std::clamp<std::size_t>(workload.queries.size() / sites.size(), 1, 10);
  return both_ways(floor_time(workload), [&](IndexOptions options) {
    return time_per(lives * (3 * sites.size() - alive), [&] {
      for (std::size_t life = 0; life < lives; ++life) {
        live(options, std::span(workload.queries).subspan(life * sites.size(), sites.size()));
      }
    });
  });
}

Costs distance_time(const Workload& workload) {
  const std::span<const Point> points = workload.queries;
  const std::size_t pairs = points.size() - 1;
  const double time = time_per(pairs, [&] {
    std::ignore =
        workload.domain.distances(points.first(pairs), points.last(pairs), {.threads = 1});
  });
  return {floor_time(workload), time, time};
}

Costs build_time(const Workload& workload) {
  const std::size_t sites = workload.sites.size();
  std::optional<StraightIndex> straight;
  const double floor = time_per(sites, [&] { straight.emplace(workload.sites); });
  return both_ways(floor, [&](IndexOptions options) {
    std::optional<Index> index;
    return time_per(sites, [&] { index.emplace(workload.domain, workload.sites, options); });
  });
}

Costs memory(const Workload& workload) {
  const auto held_by = [&](auto make) {
    const double before = heap_in_use();
    const auto index = make();
    return (heap_in_use() - before) / static_cast<double>(workload.sites.size());
  };
  // nanoflann leaves the coordinates with its caller.
  const double floor = sizeof(Point) + held_by([&] { return StraightIndex(workload.sites); });
  return both_ways(floor, [&](IndexOptions options) {
    return held_by([&] {
      Index index(workload.domain, workload.sites, options);
      run_batch(index, workload);
      return index;
    });
  });
}

}  // namespace nearway::bench
