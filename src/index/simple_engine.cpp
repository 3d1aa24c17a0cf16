#include <utility>

#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "index/engine.h"
#include "index/searchers.h"
#include "index/set_catalog.h"
#include "index/set_timeline.h"

namespace nearway {
namespace {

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

  [[nodiscard]] std::unique_ptr<Searcher> searcher(IndexOptions options) const override {
    const SetSearch<Metric> search{polygon_, options.shortcut};
    if (options.mode == Mode::kDynamic) return std::make_unique<DynamicSearcher<Metric>>(search);
    return std::make_unique<InsertOnlySearcher<Metric>>(search);
  }

  [[nodiscard]] std::unique_ptr<Timeline> timeline(std::vector<Life> lives,
                                                   bool shortcut) const override {
    return std::make_unique<SetTimeline<Metric>>(SetSearch<Metric>{polygon_, shortcut},
                                                 std::move(lives));
  }

  [[nodiscard]] std::unique_ptr<Catalog> catalog(const ValuedSites& sites,
                                                 bool shortcut) const override {
    return std::make_unique<SetCatalog<Metric>>(SetSearch<Metric>{polygon_, shortcut}, sites);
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
template std::unique_ptr<Engine> make_simple_engine<Sphere>(const Component&);

}  // namespace nearway
