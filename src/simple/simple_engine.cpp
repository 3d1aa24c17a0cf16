#include <memory>
#include <utility>

#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "search/engine.h"
#include "simple/dynamic_index.h"
#include "simple/insert_only_index.h"
#include "simple/segment_tree_index.h"
#include "simple/value_tree_index.h"

namespace nearway {
namespace {

template <class Metric>
class SimpleEngine final : public Engine {
 public:
  SimpleEngine(const Component& component, const Switches& switches)
      : polygon_(component, switches) {}

  [[nodiscard]] double distance(Place from, Place to) const override {
    return polygon_.distance(from, to);
  }

  [[nodiscard]] std::vector<Point> path(Place from, Place to) const override {
    return polygon_.path(from, to).vertices();
  }

  [[nodiscard]] std::unique_ptr<OnlineSearch> online_search(IndexOptions options) const override {
    if (options.mode == Mode::kDynamic)
      return std::make_unique<DynamicIndex<Metric>>(polygon_, options.shortcut);
    return std::make_unique<InsertOnlyIndex<Metric>>(polygon_, options.shortcut);
  }

  [[nodiscard]] std::unique_ptr<OfflineSearch> offline_search(std::vector<Life> lives,
                                                              bool shortcut) const override {
    return std::make_unique<SegmentTreeIndex<Metric>>(polygon_, shortcut, std::move(lives));
  }

  void answer(const FilteredQueries& queries, ValuedSites sites, bool shortcut) const override {
    ValueTreeIndex<Metric>(polygon_, shortcut, queries).answer(sites);
  }

 private:
  SimplePolygon<Metric> polygon_;
};

}  // namespace

template <class Metric>
std::unique_ptr<Engine> make_simple_engine(const Component& component, const Switches& switches) {
  return std::make_unique<SimpleEngine<Metric>>(component, switches);
}

template std::unique_ptr<Engine> make_simple_engine<Plane>(const Component&, const Switches&);
template std::unique_ptr<Engine> make_simple_engine<Sphere>(const Component&, const Switches&);

}  // namespace nearway
