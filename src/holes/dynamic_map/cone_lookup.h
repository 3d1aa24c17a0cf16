// Searches among the cones in a triangle: the windows through its sides, and its own sources.
//
// A few windows are scanned, and the locator's k-d tree nearly always serves for the sources. Where
// those would be slow, the first search that finds so builds a `ConeTree`, which updates then keep
// current. Which way a search goes depends on its point alone, and not on what has been built, so
// threads change nothing.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "base/lazy.h"
#include "holes/core/site_locator.h"
#include "holes/dynamic_map/cone_tree.h"
#include "holes/dynamic_map/window_list.h"
#include "holes/policy.h"

namespace nearway {

template <class Metric>
class ConeLookup {
 public:
  /// All must outlive the lookup. `add` and `remove` must follow each change to the lists or sites.
  ConeLookup(const HalfEdges& mesh, const Policy& policy, const IdVector<EdgeId, WindowList>& lists,
             const SiteLocator<Metric>& sites)
      : mesh_(mesh),
        lists_(lists),
        sites_(sites),
        uses_trees_(policy.uses(SpeedUp::kConeTree)),
        most_measured_(policy.most_measured_sites()) {}

  void add(const Window& window) {
    const WindowTree* tree = lists_[edge_of(window.half_edge)].many();
    if (tree == nullptr || !uses_trees_) return;
    LazyTree& lazy = of_windows_[edge_of(window.half_edge)][raw(window.half_edge) % 2];
    ConeTree<Metric>* built = lazy.find();
    if (built == nullptr) return;
    // A cone tree keeps the windows that have since been cut, whose paths still exist.
    built->size() < 2 * tree->size() ? built->insert(window) : lazy.reset();
  }

  void add(TriangleId home, const Site& source) {
    if (sites_.tree(home)->size() <= most_measured_) {
      of_sources_.erase(home);
      return;
    }
    if (ConeTree<Metric>* built = of_sources_[home].find()) built->insert(cone_of(source));
  }

  /// Whether `remove` must be called for a source that has lost all its windows on the edge.
  [[nodiscard]] bool may_recall(EdgeId edge) const { return lists_[edge].many() != nullptr; }

  void remove(EdgeId edge, SourceId source) {
    const auto entry = of_windows_.find(edge);
    if (entry == of_windows_.end()) return;
    for (const LazyTree& lazy : entry->second) {
      if (ConeTree<Metric>* built = lazy.find()) built->remove(source);
    }
  }

  void remove(TriangleId home, SourceId source) {
    const auto entry = of_sources_.find(home);
    if (entry == of_sources_.end()) return;
    if (ConeTree<Metric>* built = entry->second.find()) built->remove(source);
  }

  [[nodiscard]] bool has_sources(TriangleId triangle) const {
    const KdTree<Metric>* tree = sites_.tree(triangle);
    return tree != nullptr && tree->size() > 0;
  }

  /// As `ConeTree::near`, among the windows through a half-edge.
  void windows_toward(HalfEdgeId half_edge, const Target& target, auto limit, auto visit) const {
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
    const ConeTree<Metric>& built = entry->second[raw(half_edge) % 2].get([&] {
      std::vector<Cone> cones;
      scan([&](const Cone& cone) { cones.push_back(cone); });
      return ConeTree<Metric>(std::move(cones), mesh_.largest_coordinate());
    });
    built.near(target, limit, visit);
  }

  /// Calls `visit(root)` for the windows through a half-edge that hold a point. It may leave
  /// out those whose paths are no shorter than `limit()`, which may shrink meanwhile.
  void windows_near(HalfEdgeId half_edge, Point point, auto limit, auto visit) const {
    windows_toward(half_edge, {point}, limit, [&](const Cone& cone) {
      if (holds<Metric>(cone, point)) visit(cone.root);
    });
  }

  /// The same for a triangle's own sources, some of which it may visit twice.
  void sources_near(TriangleId triangle, Point point, auto limit, auto visit) const {
    const KdTree<Metric>* tree = sites_.tree(triangle);
    const auto measure = [&](const Site& source) {
      ++work_done.windows, visit(cone_of(source).root);
    };
    if (tree == nullptr || scan_near(*tree, point, most_measured_, limit, measure)) return;
    give_up(GiveUp::kSourceScan);
    const ConeTree<Metric>& built = of_sources_.at(triangle).get([&] {
      std::vector<Cone> cones;
      for (const Site& source : tree->sites()) cones.push_back(cone_of(source));
      return ConeTree<Metric>(std::move(cones), mesh_.largest_coordinate());
    });
    built.near({point}, limit, [&](const Cone& cone) { visit(cone.root); });
  }

  void check() const {
    for (const auto& [edge, both] : of_windows_) {
      for (const LazyTree& lazy : both) {
        if (const ConeTree<Metric>* built = lazy.find()) built->check();
      }
    }
    for (const auto& [triangle, lazy] : of_sources_) {
      const ConeTree<Metric>* built = lazy.find();
      NEARWAY_CHECK(built == nullptr || built->size() == sites_.tree(triangle)->size());
      if (built != nullptr) built->check();
    }
  }

 private:
  using LazyTree = Lazy<ConeTree<Metric>>;

  static Cone cone_of(const Site& source) {
    return Cone::all_round({{source.place.point}, static_cast<SourceId>(source.id)});
  }

  const HalfEdges& mesh_;
  const IdVector<EdgeId, WindowList>& lists_;
  const SiteLocator<Metric>& sites_;
  bool uses_trees_;
  std::size_t most_measured_;
  std::map<EdgeId, std::array<LazyTree, 2>> of_windows_;
  std::map<TriangleId, LazyTree> of_sources_;
};

}  // namespace nearway
