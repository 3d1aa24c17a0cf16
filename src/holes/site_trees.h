// Sites that come and go, in a k-d tree for each triangle.
#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "holes/by_triangle.h"
#include "holes/outward/beam.h"
#include "search/site_tree.h"

namespace nearway {

template <class Metric>
class SiteTrees : public ByTriangle<KdTree<Metric>> {
 public:
  SiteTrees(const HalfEdges& mesh, std::span<const Site> sites)
      : ByTriangle<KdTree<Metric>>(ByTriangle<KdTree<Metric>>::of_sites(
            mesh, sites, [](std::vector<Site> own) { return KdTree<Metric>(std::move(own)); })) {}

  void insert(const Site& site) {
    this->mesh().for_each_home(site.place, [&](TriangleId home) {
      KdTree<Metric>* tree = this->find(home);
      (tree != nullptr ? *tree : this->add(home, KdTree<Metric>({}))).insert(site);
    });
  }

  void remove(const Site& site) {
    this->mesh().for_each_home(site.place,
                               [&](TriangleId home) { this->find(home)->remove(site); });
  }

  /// Calls `offer(id, distance)` for the sites of a triangle that the beam reaches, at least for
  /// all within `limit()`.
  template <class Limit, class Offer>
  void visit(TriangleId triangle, const Beam<Metric>& beam, Limit limit, Offer offer) const {
    const KdTree<Metric>* tree = this->find(triangle);
    if (tree == nullptr || tree->size() == 0) return;
    const auto sides = beam.sides();
    tree->buckets_near(
        beam.from.embedded,
        [&](double square) {
          return beam.from.offset + Metric::distance_of(std::sqrt(square)) <= limit();
        },
        [&](std::span<const Site> bucket) {
          for (const auto& [place, id] : bucket) {
            if (beam.shines_on(place.point))
              offer(id, distance_via<Metric>(beam.from, place.point));
          }
        },
        [&](const auto& box) { return sides.may_hold(box); });
  }
};

}  // namespace nearway
