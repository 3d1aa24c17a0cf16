#include "index/wavefront.h"

#include <algorithm>
#include <bit>

#include "geometry/plane.h"
#include "geometry/sphere.h"

namespace nearway {
namespace {

Origin origin_of(const Site& source) {
  return {source.place.point, 0, static_cast<SourceId>(source.id)};
}

/// Notes where a wave has been. Now and then it forgets what the wave no longer holds, so that the
/// list follows the size of the cell and not its history.
template <class Id>
void remember(std::vector<Id>& ids, Id id, auto is_held) {
  if (ids.size() == ids.capacity() && ids.size() >= 32) {
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    std::erase_if(ids, [&](Id old) { return !is_held(old); });
    ids.reserve(2 * ids.size());
  }
  ids.push_back(id);
}

}  // namespace

template <class Metric>
Wavefront<Metric>::Wavefront(const Portals& portals, std::span<const Site> sites)
    : portals_(portals),
      trees_(ByTriangle<KdTree<Metric>>::of_sites(
          portals, add_sites(sites),
          [](std::vector<Site> own) { return KdTree<Metric>(std::move(own), nullptr); })) {
  wave_.start(portals, *this);
  for (std::uint32_t id = 0; id < sources_.size(); ++id) {
    wave_.add_source(sources_[SourceId{id}].place, SourceId{id});
  }
  wave_.run();
}

template <class Metric>
std::vector<Site> Wavefront<Metric>::add_sites(std::span<const Site> sites) {
  std::vector<Site> added;
  for (const Site& site : sites) {
    const auto [entry, is_new] = at_point_.try_emplace({site.place.point.x, site.place.point.y});
    if (is_new) {
      if (free_sources_.empty()) free_sources_.push_back(sources_.add({}));
      entry->second = free_sources_.back();
      free_sources_.pop_back();
      sources_[entry->second] = {site.place};
      added.push_back({site.place, raw(entry->second)});
    }
    sources_[entry->second].sites.push_back(site.id);
  }
  return added;
}

template <class Metric>
void Wavefront<Metric>::on_window(const Window& window) {
  const SourceId id = window.origin.source;
  remember(sources_[id].doors, door_of(window.portal), [&](DoorId door) {
    return std::ranges::any_of(wave_.list(door),
                               [&](const Window& w) { return w.origin.source == id; });
  });
}

template <class Metric>
void Wavefront<Metric>::on_label(VertexId vertex, SourceId source) {
  remember(sources_[source].vertices, vertex,
           [&](VertexId v) { return wave_.label(v).source == source; });
}

template <class Metric>
void Wavefront<Metric>::update(std::span<const Site> removed, std::span<const Site> inserted) {
  Gaps gaps;
  std::vector<std::pair<DoorId, Origin>> along_doors;
  for (const Site& site : removed) {
    const auto entry = at_point_.find({site.place.point.x, site.place.point.y});
    std::erase(sources_[entry->second].sites, site.id);
    if (!sources_[entry->second].sites.empty()) continue;
    withdraw(entry->second, gaps, along_doors);
    at_point_.erase(entry);
  }
  // A path along a door has no window, so find where it would have had one.
  for (const auto& [id, origin] : along_doors) {
    const Door<Metric> door = wave_.door(id);
    const Window along{.lit = {0, door.ruler().length()},
                       .sight = door.ruler().sight(origin.point),
                       .origin = origin,
                       .left = {},
                       .right = {}};
    for (const Stretch stretch : door.unbeaten(wave_.list(id), along)) gaps.add(id, stretch);
  }

  for (const Site& source : add_sites(inserted)) {
    portals_.for_each_home(source.place, [&](TriangleId home) {
      KdTree<Metric>* tree = trees_.find(home);
      (tree != nullptr ? *tree : trees_.add(home, {{}, nullptr})).insert(source);
    });
    wave_.add_source(source.place, static_cast<SourceId>(source.id));
  }
  for (const VertexId vertex : gaps.vertices) relight(vertex);
  for (const auto& [door, gap] : gaps.doors) {
    relight(forward(door), gap);
    relight(reverse(forward(door)), gap);
  }
  wave_.run();
}

template <class Metric>
void Wavefront<Metric>::Gaps::add(DoorId door, Stretch stretch) {
  Stretch& gap = doors.try_emplace(door, stretch).first->second;
  gap = {std::min(gap.from, stretch.from), std::max(gap.to, stretch.to)};
}

template <class Metric>
void Wavefront<Metric>::withdraw(SourceId id, Gaps& gaps,
                                 std::vector<std::pair<DoorId, Origin>>& along_doors) {
  const Source source = std::exchange(sources_[id], {});
  free_sources_.push_back(id);
  const auto note_doors_in_line = [&](TriangleId triangle, const Origin& origin) {
    for (const PortalId exit : portals_.exits(triangle)) {
      if (exit != kNo<PortalId> &&
          orientation(portals_.point(portals_[exit].left), portals_.point(portals_[exit].right),
                      origin.point) == 0) {
        along_doors.emplace_back(door_of(exit), origin);
      }
    }
  };
  portals_.for_each_home(source.place, [&](TriangleId home) {
    trees_.find(home)->remove({source.place, raw(id)});
    note_doors_in_line(home, {source.place.point});
  });
  for (const VertexId vertex : source.vertices) {
    if (wave_.label(vertex).source != id) continue;
    portals_.for_each_at(vertex,
                         [&](TriangleId at) { note_doors_in_line(at, wave_.origin(vertex)); });
    wave_.label(vertex) = {};
    gaps.vertices.push_back(vertex);
  }
  for (const DoorId door : source.doors) {
    std::erase_if(wave_.list(door), [&](const Window& window) {
      if (window.origin.source == id) gaps.add(door, window.lit);
      return window.origin.source == id;
    });
  }
}

template <class Metric>
void Wavefront<Metric>::relight(VertexId vertex) {
  const Point point = portals_.point(vertex);
  portals_.for_each_at(vertex, [&](TriangleId triangle) {
    if (const auto origin = nearest_in(triangle, point, kInfinity)) wave_.relax(vertex, *origin);
    for (const VertexId other : portals_.component().triangles[triangle].vertices) {
      wave_.relax(vertex, wave_.origin(other));
    }
    for (const PortalId exit : portals_.exits(triangle)) {
      if (exit == kNo<PortalId> || portals_[reverse(exit)].ahead != vertex) continue;
      for (const Window& window : wave_.list(door_of(exit))) {
        if (window.portal != exit && window.shines_on(point)) wave_.relax(vertex, window.origin);
      }
    }
  });
}

/// From everything in the triangle behind the exit.
template <class Metric>
void Wavefront<Metric>::relight(PortalId exit, Stretch gap) {
  const Door<Metric> door = wave_.door(door_of(exit));
  const auto take = [&](PortalId portal, const Origin& origin, Point left, Point right) {
    if (portal != exit) return;
    const Window window = door.window(exit, origin, left, right);
    if (window.lit.from <= gap.to && gap.from <= window.lit.to) wave_.enqueue(door, window);
  };
  const Portal& behind = portals_[reverse(exit)];
  for (const PortalId side : {behind.left_exit, behind.right_exit}) {
    if (side == kNo<PortalId>) continue;
    for (const Window& window : wave_.list(door_of(side))) {
      if (window.portal != side) wave_.cross(window, take);
    }
  }
  if (portals_.is_reflex(behind.ahead) && wave_.label(behind.ahead).distance < kInfinity) {
    wave_.light(exit, wave_.origin(behind.ahead), take);
  }
  // A site that is nearest anywhere in the gap is within its width of being nearest to its middle.
  const Point middle = door.ruler().at((gap.from + gap.to) / 2);
  const std::optional<Origin> nearest = nearest_in(behind.triangle, middle, kInfinity);
  if (!nearest) return;
  const double reach = Metric::distance(nearest->point, middle) + (gap.to - gap.from);
  trees_.find(behind.triangle)
      ->near(
          middle, [&](double distance) { return distance <= reach + door.margin(reach); },
          [&](const Site& source) { wave_.light(exit, origin_of(source), take); });
}

template <class Metric>
std::optional<Origin> Wavefront<Metric>::nearest_in(TriangleId triangle, Point point,
                                                    double limit) const {
  std::optional<Origin> nearest;
  if (const KdTree<Metric>* tree = trees_.find(triangle)) {
    tree->near(
        point, [&](double distance) { return distance < limit; },
        [&](const Site& source) {
          const double distance = Metric::distance(source.place.point, point);
          if (distance >= limit) return;
          limit = distance;
          nearest = origin_of(source);
        });
  }
  return nearest;
}

template <class Metric>
void Wavefront<Metric>::search(Place query, Collector<Neighbor>& found) const {
  if (found.wanted().k > 1)
    return Outward<Metric>::of_this_thread()
        .run(portals_, query, *this, found.wanted())
        .offer_to(found);
  Label best;
  const auto consider = [&](const Origin& origin) {
    if (origin.offset >= best.distance) return;
    const double distance = origin.offset + Metric::distance(origin.point, query.point);
    if (distance < best.distance) best = {distance, origin.source};
  };
  for (const PortalId exit : portals_.exits(query.triangle)) {
    if (exit == kNo<PortalId>) continue;
    for (const Window& window : wave_.list(door_of(exit))) {
      if (window.portal != exit && window.shines_on(query.point)) consider(window.origin);
    }
  }
  for (const VertexId vertex : portals_.component().triangles[query.triangle].vertices) {
    consider(wave_.origin(vertex));
  }
  if (const auto origin = nearest_in(query.triangle, query.point, best.distance)) consider(*origin);
  if (best.distance < kInfinity) found.offer({sources_[best.source].sites.front(), best.distance});
}

template <class Metric>
void Wavefront<Metric>::visit(TriangleId triangle, Beam& beam) const {
  const KdTree<Metric>* tree = trees_.find(triangle);
  if (tree == nullptr) return;
  tree->near(
      beam.centre(), [&](double distance) { return beam.wants(distance); },
      [&](const Site& source) {
        for (const SiteId id : sources_[static_cast<SourceId>(source.id)].sites)
          beam.offer({source.place, id});
      });
}

template class Wavefront<Plane>;
template class Wavefront<Sphere>;

}  // namespace nearway
