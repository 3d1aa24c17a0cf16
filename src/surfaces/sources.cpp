#include "surfaces/sources.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "api/limit.h"

namespace nearway::surfaces {
namespace {

/// A hash of a point, by Knuth's multiplication. Adding 0 makes the two zeros one.
std::uint64_t scrambled(Point point) {
  std::uint64_t hash = 0;
  for (const double part : {point.x + 0.0, point.y + 0.0, 0.0}) {
    hash = (hash ^ std::bit_cast<std::uint64_t>(part)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return hash;
}

}  // namespace

Sources::Sources(const Domain& domain, std::span<const Point> sites, double limit)
    : domain_(domain),
      limit_(with_margin({1, limit}, domain).max_distance),
      source_of_(sites.size()) {
  const std::vector<Located> located = domain.impl().locate_sites(sites);
  std::vector<std::tuple<ComponentId, std::uint64_t, double, double, std::size_t>> order;
  order.reserve(sites.size());
  for (const auto& [component, place] : located)
    order.emplace_back(component, scrambled(place.point), place.point.x, place.point.y, order.size());
  std::ranges::sort(order);
  for (const auto& [component, hash, x, y, site] : order) {
    if (parts_.empty() || parts_.back().component != component)
      parts_.push_back({component, points_.size()});
    std::vector<Place>& places = parts_.back().places;
    if (places.empty() || places.back().point != Point{x, y}) {
      places.push_back(located[site].place);
      points_.push_back(sites[site]);
    }
    source_of_[site] = points_.size() - 1;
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
