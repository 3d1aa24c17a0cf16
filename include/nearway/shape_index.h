// Lines and polygons as sites: the way to the nearest reserve, river or shore.
//
//   const nearway::ShapeIndex reserves(sea, shapes);
//   for (const nearway::Approach& way : reserves.query(fish)[0]) use(way.site, way.distance);
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "nearway/index.h"
#include "nearway/shapes.h"

namespace nearway {

struct Approach {
  SiteId site = -1;
  double distance = 0;  ///< 0 for a query inside one of the site's polygons.
  Point foot;           ///< Where the shortest path meets the shape.
};

struct ShapeOptions {
  /// What lies up to this far outside the domain counts at its nearest point inside.
  double snap = 0;
  /// `shortcut` and `threads` are as in `IndexOptions`.
  bool shortcut = true;
  unsigned threads = 0;
};

/// Site i is all of `sites[i]` that lies in the domain. A line of one vertex is a point.
/// Immutable: copies share one structure, and any thread may use it.
class ShapeIndex {
 public:
  /// Throws Error for an unsound coordinate or option, or for more than 20 million vertices.
  ShapeIndex(const Domain& domain, std::span<const Shapes> sites, const ShapeOptions& options = {});

  /// The distance to the nearest site is exact. Distances to other sites may be too long by this
  /// much.
  static double error_bound(const Domain& domain);

  [[nodiscard]] const Domain& domain() const;
  [[nodiscard]] std::size_t size() const;

  /// For a site below `size()`: whether any of it lies in the domain.
  [[nodiscard]] bool is_inside(SiteId site) const;

  /// For each query the wanted sites, nearest first. A query outside the domain has none.
  /// Throws Error as `Index::query` does.
  [[nodiscard]] std::vector<std::vector<Approach>> query(std::span<const Point> queries,
                                                         Wanted wanted = {},
                                                         const Batch& batch = {}) const;

 private:
  class Impl;
  std::shared_ptr<const Impl> impl_;
};

}  // namespace nearway
