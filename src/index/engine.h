// What serves one component of a domain, whatever its shape and metric.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "index/collector.h"
#include "index/site.h"
#include "mesh/component.h"

namespace nearway {

/// The number of queries that an index has been asked. A batch counts in full before it starts, so
/// what depends on this does not depend on threads.
using Clock = std::uint64_t;

/// The sites of one component.
class Searcher {
 public:
  virtual ~Searcher() = default;

  virtual void insert(const Site& site, Clock now) = 0;
  virtual void remove(const Site& site, Clock now) = 0;

  /// Offers the wanted sites to a collector that has just been started.
  virtual void search(Place query, Clock now, Collector<Neighbor>& found) const = 0;
};

class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual double distance(Place from, Place to) const = 0;
  [[nodiscard]] virtual std::vector<Point> path(Place from, Place to) const = 0;

  /// The engine must outlive the searcher.
  [[nodiscard]] virtual std::unique_ptr<Searcher> searcher(std::vector<Site> sites,
                                                           IndexOptions options) const = 0;
};

/// The paper's structure, for a component with no holes, which must outlive it.
template <class Metric>
std::unique_ptr<Engine> make_simple_engine(const Component& component);

}  // namespace nearway
