// What serves one component of a domain, whatever its shape and metric.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "index/collector.h"
#include "index/site.h"
#include "mesh/component.h"

namespace nearway {

/// The number of queries that an index has been asked. A batch counts in full before it starts, so
/// what depends on this does not depend on threads.
using Clock = std::uint64_t;

/// The sites of one component, as they come and go.
class Searcher {
 public:
  virtual ~Searcher() = default;

  virtual void insert(std::span<const Site> sites, Clock now) = 0;
  virtual void remove(const Site& site, Clock now) = 0;

  /// Offers the wanted sites to a collector that has just been started.
  virtual void search(Place query, Clock now, Collector<Neighbor>& found) const = 0;
};

/// When an offline query is asked.
struct Moment {
  double time = 0;
  /// How many queries of its batch are at that time.
  std::size_t crowd = 1;
  /// Whether queries have gone back in time, so that what this one builds should be kept.
  bool keep = false;
};

/// The sites of one component, with their lifetimes known in advance.
class Timeline {
 public:
  virtual ~Timeline() = default;

  virtual void search(Place query, Moment moment, Collector<Neighbor>& found) const = 0;
};

/// The sites of one component, of which each query admits only some.
class Catalog {
 public:
  virtual ~Catalog() = default;

  /// For a collector that wants one site.
  virtual void search(Place query, Filter filter, Collector<Neighbor>& found) const = 0;
};

/// Fixed sites of one component, whose ids are columns of a matrix.
class Destinations {
 public:
  virtual ~Destinations() = default;

  /// Puts each site's distance at `row[id]`.
  virtual void measure(Place from, std::span<double> row) const = 0;
};

class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual double distance(Place from, Place to) const = 0;
  [[nodiscard]] virtual std::vector<Point> path(Place from, Place to) const = 0;

  /// The engine must outlive what these return.
  [[nodiscard]] virtual std::unique_ptr<Destinations> destinations(std::vector<Site> sites) const;
  [[nodiscard]] virtual std::unique_ptr<Searcher> searcher(IndexOptions options) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Timeline> timeline(std::vector<Life> lives,
                                                           bool shortcut) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Catalog> catalog(const ValuedSites& sites,
                                                         bool shortcut) const = 0;
};

/// The paper's structure, for a component with no holes, which must outlive it.
template <class Metric>
std::unique_ptr<Engine> make_simple_engine(const Component& component);

/// The wavefront, for any component, which must outlive it.
template <class Metric>
std::unique_ptr<Engine> make_wave_engine(const Component& component);

}  // namespace nearway
