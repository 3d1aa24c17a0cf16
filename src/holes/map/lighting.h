// Searches among what lights a triangle: the windows through its sides, and its own sources.
//
// A few windows are scanned, and a k-d tree nearly always serves for the sources. Where they do
// not, the first search that finds so builds a crowd, which updates then keep current. Which way a
// search goes depends on its point alone, and not on what has been built, so threads change
// nothing.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "base/lazy.h"
#include "holes/by_triangle.h"
#include "holes/map/crowd.h"
#include "holes/map/window_list.h"
#include "search/site_tree.h"

namespace nearway {

template <class Metric>
class Lighting {
 public:
  /// These must outlive it, and it must be told of each change to them once that is made. A source
  /// is a Site whose id is its SourceId.
  Lighting(const HalfEdges& mesh, const IdVector<EdgeId, WindowList>& lists,
           const ByTriangle<KdTree<Metric>>& trees)
      : mesh_(mesh), lists_(lists), trees_(trees) {}

  void add(const Window& window) {
    const WindowTree* tree = lists_[edge_of(window.half_edge)].many();
    if (tree == nullptr) return;
    LazyCrowd& lazy = of_windows_[edge_of(window.half_edge)][raw(window.half_edge) % 2];
    Crowd<Metric>* crowd = lazy.find();
    if (crowd == nullptr) return;
    // A crowd keeps the windows that have since been cut, whose paths still exist.
    crowd->size() < 2 * tree->size() ? crowd->insert(window) : lazy.reset();
  }

  void add(TriangleId home, const Site& source) {
    if (trees_.find(home)->size() <= kMostMeasured) {
      of_sources_.erase(home);
      return;
    }
    if (Crowd<Metric>* crowd = of_sources_[home].find()) crowd->insert(cone_of(source));
  }

  /// Whether `remove` must be called for a source that has lost all its windows on the edge.
  [[nodiscard]] bool may_recall(EdgeId edge) const { return lists_[edge].many() != nullptr; }

  void remove(EdgeId edge, SourceId source) {
    const auto entry = of_windows_.find(edge);
    if (entry == of_windows_.end()) return;
    for (const LazyCrowd& lazy : entry->second) {
      if (Crowd<Metric>* crowd = lazy.find()) crowd->remove(source);
    }
  }

  void remove(TriangleId home, SourceId source) {
    const auto entry = of_sources_.find(home);
    if (entry == of_sources_.end()) return;
    if (Crowd<Metric>* crowd = entry->second.find()) crowd->remove(source);
  }

  [[nodiscard]] bool has_sources(TriangleId triangle) const {
    const KdTree<Metric>* tree = trees_.find(triangle);
    return tree != nullptr && tree->size() > 0;
  }

  /// As `ConeTree::near`, among the windows through a half-edge.
  template <class Reach, class Visit>
  void windows_toward(HalfEdgeId half_edge, const Target& target, Reach reach, Visit visit) const {
    const WindowList& list = lists_[edge_of(half_edge)];
    const auto scan = [&](auto take) {
      list.for_each([&](const Window& window) {
        if (window.half_edge == half_edge) take(window);
      });
    };
    const auto entry = list.many() ? of_windows_.find(edge_of(half_edge)) : of_windows_.end();
    if (entry == of_windows_.end()) {
      work_done.windows += list.size();
      return scan(visit);
    }
    const Crowd<Metric>& crowd = entry->second[raw(half_edge) % 2].get([&] {
      std::vector<Cone> cones;
      scan([&](const Cone& cone) { cones.push_back(cone); });
      return Crowd<Metric>(std::move(cones), mesh_.largest_coordinate());
    });
    crowd.near(target, reach, visit);
  }

  /// Calls `visit(anchor)` for the windows through a half-edge that shine on a point. It may leave
  /// out those whose paths are no shorter than `reach()`, which may shrink meanwhile.
  template <class Reach, class Visit>
  void windows_near(HalfEdgeId half_edge, Point point, Reach reach, Visit visit) const {
    windows_toward(half_edge, {point}, reach, [&](const Cone& cone) {
      if (shines_on<Metric>(cone, point)) visit(cone.anchor);
    });
  }

  /// The same for a triangle's own sources, some of which it may visit twice.
  template <class Reach, class Visit>
  void sources_near(TriangleId triangle, Point point, Reach reach, Visit visit) const {
    const KdTree<Metric>* tree = trees_.find(triangle);
    if (tree == nullptr) return;
    std::size_t measured = 0;
    tree->near(
        point, [&](double distance) { return distance < reach() && measured <= kMostMeasured; },
        [&](const Site& source) {
          ++measured;
          visit(cone_of(source).anchor);
        });
    work_done.windows += measured;
    if (measured <= kMostMeasured) return;
    const Crowd<Metric>& crowd = of_sources_.at(triangle).get([&] {
      std::vector<Cone> cones;
      for (const Site& source : tree->sites()) cones.push_back(cone_of(source));
      return Crowd<Metric>(std::move(cones), mesh_.largest_coordinate());
    });
    crowd.near({point}, reach, [&](const Cone& cone) { visit(cone.anchor); });
  }

 private:
  using LazyCrowd = Lazy<Crowd<Metric>>;

  /// By a k-d tree, before it gives way to a crowd.
  static constexpr std::size_t kMostMeasured = 128;

  static Cone cone_of(const Site& source) {
    return Cone::all_round({{source.place.point}, static_cast<SourceId>(source.id)});
  }

  const HalfEdges& mesh_;
  const IdVector<EdgeId, WindowList>& lists_;
  const ByTriangle<KdTree<Metric>>& trees_;
  std::map<EdgeId, std::array<LazyCrowd, 2>> of_windows_;
  std::map<TriangleId, LazyCrowd> of_sources_;
};

}  // namespace nearway
