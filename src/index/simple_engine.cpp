#include <array>
#include <utility>

#include "geometry/plane.h"
#include "index/engine.h"
#include "index/forest_search.h"
#include "index/shortcut.h"

namespace nearway {
namespace {

/// The one query path: the shortcut, and the forests where it gives up.
template <class Metric>
void search_sets(const SimplePolygon<Metric>& polygon, SiteSets<Metric> sets, bool try_shortcut,
                 Place query, Clock now, Collector<Neighbor>& found) {
  thread_local Shortcut<Metric> shortcut;
  thread_local ForestSearch<Metric> forests;
  if (try_shortcut && shortcut.run(polygon, sets, query, found)) return;
  found.restart();
  forests.run(polygon, sets, query, now, found);
}

/// The fully dynamic index (Theorem 23): one set, which groups its own sites.
template <class Metric>
class DynamicSearcher final : public Searcher {
 public:
  DynamicSearcher(const SimplePolygon<Metric>& polygon, std::vector<Site> sites, bool shortcut)
      : polygon_(polygon), set_(polygon, std::move(sites)), shortcut_(shortcut) {}

  void insert(const Site& site, Clock now) override { set_.insert(site, now); }
  void remove(const Site& site, Clock now) override { set_.remove(site, now); }

  void search(Place query, Clock now, Collector<Neighbor>& found) const override {
    search_sets<Metric>(polygon_, std::array{&set_}, shortcut_, query, now, found);
  }

 private:
  const SimplePolygon<Metric>& polygon_;
  SiteSet<Metric> set_;
  bool shortcut_;
};

template <class Metric>
class SimpleEngine final : public Engine {
 public:
  explicit SimpleEngine(const Component& component) : polygon_(component) {}

  [[nodiscard]] double distance(Place from, Place to) const override {
    return polygon_.distance(from, to);
  }

  [[nodiscard]] std::vector<Point> path(Place from, Place to) const override {
    return polygon_.path(from, to).vertices();
  }

  [[nodiscard]] std::unique_ptr<Searcher> searcher(std::vector<Site> sites,
                                                   IndexOptions options) const override {
    return std::make_unique<DynamicSearcher<Metric>>(polygon_, std::move(sites), options.shortcut);
  }

 private:
  SimplePolygon<Metric> polygon_;
};

}  // namespace

template <class Metric>
std::unique_ptr<Engine> make_simple_engine(const Component& component) {
  return std::make_unique<SimpleEngine<Metric>>(component);
}

template std::unique_ptr<Engine> make_simple_engine<Plane>(const Component&);

}  // namespace nearway
