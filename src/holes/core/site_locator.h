// The sites of an index as they come and go, in a k-d tree for each triangle. The on-demand search
// and the dynamic map share it.
//
// The sites at one point are one *source*. A source is passed round as a Site whose id is its
// SourceId, and that id is used again once the source has gone.
#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "holes/core/by_triangle.h"
#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"
#include "search/site_tree.h"

namespace nearway {

template <class Metric>
class SiteLocator {
 public:
  struct Source {
    Place place;
    std::vector<SiteId> sites = {};  ///< Empty if the source has gone.
  };

  SiteLocator(const MeasuredMesh<Metric>& mesh, std::span<const Site> sites)
      : mesh_(mesh), trees_(mesh, add_all(sites)) {}

  [[nodiscard]] const IdVector<SourceId, Source>& sources() const { return sources_; }

  /// The sources in a triangle, or null if it has never had any.
  [[nodiscard]] const KdTree<Metric>* tree(TriangleId id) const { return trees_.find(id); }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return trees_.may_lie_in(mouth); }

  /// Returns the site's source, if that is new.
  std::optional<Site> insert(const Site& site) {
    const std::optional<Site> source = add(site);
    if (!source) return source;
    mesh_.for_each_home(source->place, [&](TriangleId home) {
      KdTree<Metric>* tree = trees_.find(home);
      (tree != nullptr ? *tree : trees_.add(home, KdTree<Metric>({}))).insert(*source);
    });
    return source;
  }

  /// Returns the site's source, if that has gone with it.
  std::optional<Site> remove(const Site& site) {
    const auto entry = at_point_.find({site.place.point.x, site.place.point.y});
    NEARWAY_ASSERT(entry != at_point_.end());
    auto& [place, ids] = sources_[entry->second];
    const auto known = positions_.extract(site.id);
    const std::size_t at = known ? known.mapped() : 0;
    NEARWAY_ASSERT(ids[at] == site.id);
    ids[at] = ids.back();
    ids.pop_back();
    if (at < ids.size()) positions_[ids[at]] = at;
    if (!ids.empty()) return std::nullopt;

    const Site source{place, raw(entry->second)};
    free_ids_.push_back(entry->second);
    at_point_.erase(entry);
    mesh_.for_each_home(place, [&](TriangleId home) { trees_.find(home)->remove(source); });
    return source;
  }

  /// Offers to a `KBest` the sites of a triangle that the cone holds, at least all that it wants.
  void offer(TriangleId triangle, const ConeView<Metric>& cone, auto& best) const {
    const KdTree<Metric>* own = tree(triangle);
    if (own == nullptr || own->size() == 0) return;
    const ConeSides<Metric> sides(cone, mesh_.margin(0));
    own->buckets_near(
        cone.root.embedded,
        [&](double square) {
          return cone.root.offset + Metric::distance_of(std::sqrt(square)) <= best.limit();
        },
        [&](std::span<const Site> bucket) {
          stop_point(bucket.size());
          for (const auto& [place, source] : bucket) {
            if (!holds<Metric>(cone, place.point)) continue;
            const double distance = distance_via<Metric>(cone.root, place.point);
            const auto& ids = sources_[static_cast<SourceId>(source)].sites;
            for (std::size_t i = 0; best.wants(distance) && i < ids.size(); ++i)
              best.offer(ids[i], distance);
          }
        },
        [&](const auto& box) { return sides.may_meet(box); });
  }

  void check() const {
    NEARWAY_CHECK(at_point_.size() + free_ids_.size() == sources_.size());
    IdVector<TriangleId, std::size_t> counts(mesh_.triangles());
    for (const auto& [point, id] : at_point_) {
      const auto& [place, ids] = sources_[id];
      NEARWAY_CHECK(place.point == Point{point.first, point.second} && !ids.empty());
      for (std::size_t i = 1; i < ids.size(); ++i) NEARWAY_CHECK(positions_.at(ids[i]) == i);
      mesh_.for_each_home(place, [&](TriangleId home) { ++counts[home]; });
    }
    for (TriangleId id{0}; raw(id) < counts.size(); id = TriangleId{raw(id) + 1}) {
      NEARWAY_CHECK(counts[id] == (tree(id) == nullptr ? 0 : tree(id)->size()));
      if (tree(id) != nullptr) tree(id)->check();
      NEARWAY_CHECK(counts[id] == 0 || may_lie_in(id));
    }
  }

 private:
  /// Adds a site to the source at its point, and returns that source if it is new.
  std::optional<Site> add(const Site& site) {
    const auto [entry, is_new] = at_point_.try_emplace({site.place.point.x, site.place.point.y});
    if (!is_new) {
      std::vector<SiteId>& ids = sources_[entry->second].sites;
      positions_[site.id] = ids.size();
      ids.push_back(site.id);
      return std::nullopt;
    }
    if (free_ids_.empty()) free_ids_.push_back(sources_.add({}));
    entry->second = free_ids_.back();
    free_ids_.pop_back();
    sources_[entry->second] = {site.place, {site.id}};
    return Site{site.place, raw(entry->second)};
  }

  std::vector<Site> add_all(std::span<const Site> sites) {
    std::vector<Site> added;
    for (const Site& site : sites) {
      stop_point();
      if (const std::optional<Site> source = add(site)) added.push_back(*source);
    }
    return added;
  }

  const MeasuredMesh<Metric>& mesh_;
  IdVector<SourceId, Source> sources_;
  std::vector<SourceId> free_ids_;
  std::map<std::pair<double, double>, SourceId> at_point_;
  /// A site's position among the sites of its source, unless it has always been the first.
  std::unordered_map<SiteId, std::size_t> positions_;
  ByTriangle<KdTree<Metric>> trees_;
};

}  // namespace nearway
