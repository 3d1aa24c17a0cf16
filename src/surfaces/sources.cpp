#include "surfaces/sources.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "api/limit.h"

namespace nearway::surfaces {

Sources::Sources(const Domain& domain, std::span<const Point> sites, double limit)
    : domain_(domain),
      limit_(with_margin({1, limit}, domain).max_distance),
      source_of_(sites.size()) {
  const std::vector<Located> located = domain.impl().locate_sites(sites);
  const auto key = [&](std::size_t site) {
    const auto [component, place] = located[site];
    return std::tuple(component, place.point.x, place.point.y);
  };
  std::vector<std::size_t> sorted(sites.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::stable_sort(sorted, {}, key);

  for (std::size_t end = 0; end < sorted.size();) {
    // Where each run of twins starts in `sorted`, for one component.
    const ComponentId component = located[sorted[end]].component;
    std::vector<std::size_t> runs;
    for (; end < sorted.size() && located[sorted[end]].component == component; ++end) {
      if (runs.empty() || key(sorted[end]) != key(sorted[end - 1])) runs.push_back(end);
    }
    const auto place_of = [&](std::size_t run) { return located[sorted[runs[run]]].place; };
    Part& part = parts_.emplace_back(Part{component, points_.size()});
    for (const std::size_t run :
         spatial_order(runs.size(), [&](std::size_t i) { return place_of(i).point; })) {
      for (std::size_t i = runs[run]; i < (run + 1 < runs.size() ? runs[run + 1] : end); ++i)
        source_of_[sorted[i]] = points_.size();
      part.places.push_back(place_of(run));
      points_.push_back(sites[sorted[runs[run]]]);
    }
  }
}

Waves& Sources::waves(Part& part) const {
  if (!part.waves) part.waves = Waves::over(domain_.impl(), part.component, limit_);
  return *part.waves;
}

Probes::Probes(Sources& sources, std::span<const Point> points)
    : sources_(sources), is_inside_(points.size()) {
  const Domain::Impl& domain = sources.domain().impl();
  std::vector<std::vector<std::optional<Located>>> chunks(chunk_count(points.size(), kChunkSize));
  parallel_for_chunks(points.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
    stop_point(end - begin);
    chunks[begin / kChunkSize] = domain.locate_each(points.subspan(begin, end - begin));
  });

  IdVector<ComponentId, Group*> group_of(domain.info().parts);
  groups_.reserve(sources.parts().size());
  for (Sources::Part& part : sources.parts())
    group_of[part.component] = &groups_.emplace_back(Group{&part});
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const std::optional<Located>& at = chunks[i / kChunkSize][i % kChunkSize];
    is_inside_[i] = at.has_value();
    if (Group* group = at ? group_of[at->component] : nullptr) {
      group->places.push_back(at->place);
      group->positions.push_back(i);
      ++grouped_;
    }
  }
  std::erase_if(groups_, [](const Group& group) { return group.places.empty(); });
}

}  // namespace nearway::surfaces
