#include <oneapi/tbb/enumerable_thread_specific.h>

#include <array>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "index/shared_cache.h"
#include "index/wave_catalog.h"

namespace nearway {
namespace {

/// A lifetime is a pair of values to filter by. Where enough queries share a time to repay it,
/// they get a wavefront of their own.
template <class Metric>
class WaveTimeline final : public Timeline {
 public:
  WaveTimeline(const Portals& portals, const std::vector<Life>& lives, bool shortcut)
      : portals_(portals),
        shortcut_(shortcut),
        catalog_(portals, as_values(lives), shortcut),
        smallest_crowd_(32 + (portals.doors() + lives.size()) / 256) {}

  void search(Place query, Moment moment, Collector<Neighbor>& found) const override {
    const std::array<Range, 2> filter{
        {{-kInfinity, moment.time}, {std::nextafter(moment.time, kInfinity), kInfinity}}};
    if (moment.time == kInfinity) return;
    if (moment.crowd < smallest_crowd_) return catalog_.search(query, filter, found);
    auto& [time, searcher] = latest_.local();
    if (!searcher || time != moment.time) {
      searcher.reset();
      searcher = searchers_.get(std::bit_cast<std::uint64_t>(time = moment.time), false, [&] {
        return WaveSearcher<Metric>(portals_, shortcut_, catalog_.admitted(filter, Wanted::kAll));
      });
    }
    searcher->search(query, 0, found);
  }

 private:
  static ValuedSites as_values(const std::vector<Life>& lives) {
    ValuedSites sites{{1, 1}};
    for (const auto& [site, born, died] : lives) {
      sites.sites.push_back(site);
      sites.values.insert(sites.values.end(), {born, died});
    }
    return sites;
  }

  const Portals& portals_;
  bool shortcut_;
  WaveCatalog<Metric> catalog_;
  std::size_t smallest_crowd_;
  mutable SharedCache<WaveSearcher<Metric>> searchers_;
  mutable tbb::enumerable_thread_specific<
      std::pair<double, std::shared_ptr<const WaveSearcher<Metric>>>>
      latest_;
};

template <class Metric>
class OneSite final : public Goal {
 public:
  OneSite(const Portals& portals, Place place) : portals_(portals), site_{place} {
    portals.for_each_home(place, [&](TriangleId home) { homes_.push_back(home); });
  }

  void visit(TriangleId triangle, Beam& beam) const override {
    if (std::ranges::find(homes_, triangle) != homes_.end()) beam.offer(site_);
  }
  [[nodiscard]] bool may_lie_in(const Pocket& pocket) const override {
    return pocket.holds(portals_.pocket(site_.place.triangle).rank);
  }
  [[nodiscard]] double remaining(VertexId vertex) const override {
    return Metric::distance(portals_.point(vertex), site_.place.point);
  }
  [[nodiscard]] const Site* only() const override { return &site_; }

 private:
  const Portals& portals_;
  Site site_;
  std::vector<TriangleId> homes_;
};

/// The columns of a matrix. One wave reaches them all.
template <class Metric>
class EverySite final : public Goal, public Destinations {
 public:
  EverySite(const Portals& portals, std::span<const Site> sites)
      : portals_(portals),
        count_(sites.size()),
        lists_(ByTriangle<std::vector<Site>>::of_sites(
            portals, sites, [](std::vector<Site> own) { return own; })) {}

  void measure(Place from, std::span<double> row) const override {
    const Tally& tally =
        Outward<Metric>::of_this_thread().run(portals_, from, *this, Wanted{count_});
    for (const auto& [distance, column] : tally.ranked()) row[column] = distance;
  }

  void visit(TriangleId triangle, Beam& beam) const override {
    if (const std::vector<Site>* sites = lists_.find(triangle)) {
      for (const Site& site : *sites) beam.offer(site);
    }
  }
  [[nodiscard]] bool may_lie_in(const Pocket& pocket) const override {
    return lists_.meets(pocket);
  }
  [[nodiscard]] double remaining(VertexId /*vertex*/) const override { return 0; }

 private:
  const Portals& portals_;
  std::size_t count_;
  ByTriangle<std::vector<Site>> lists_;
};

template <class Metric>
class WaveEngine final : public Engine {
 public:
  explicit WaveEngine(const Component& component) : portals_(component) {}

  [[nodiscard]] double distance(Place from, Place to) const override {
    return sees(from, to) ? Metric::distance(from.point, to.point) : search(from, to);
  }

  [[nodiscard]] std::vector<Point> path(Place from, Place to) const override {
    if (sees(from, to)) return {from.point, to.point};
    search(from, to);
    std::vector<Point> bends = Outward<Metric>::of_this_thread().way_back();
    bends.push_back(from.point);
    std::vector<Point> path{to.point};
    for (std::size_t i = 0; i + 1 < bends.size(); ++i) {
      if (orientation(path.back(), bends[i], bends[i + 1]) != 0) path.push_back(bends[i]);
    }
    path.push_back(from.point);
    std::ranges::reverse(path);
    return path;
  }

  [[nodiscard]] std::unique_ptr<Destinations> destinations(std::vector<Site> sites) const override {
    // A steered search covers a small share of what a whole wave does.
    constexpr std::size_t kFew = 16;
    if (sites.size() <= kFew) return Engine::destinations(std::move(sites));
    return std::make_unique<EverySite<Metric>>(portals_, sites);
  }

  /// One structure serves both modes.
  [[nodiscard]] std::unique_ptr<Searcher> searcher(IndexOptions options) const override {
    return std::make_unique<WaveSearcher<Metric>>(portals_, options.shortcut);
  }

  [[nodiscard]] std::unique_ptr<Timeline> timeline(std::vector<Life> lives,
                                                   bool shortcut) const override {
    return std::make_unique<WaveTimeline<Metric>>(portals_, lives, shortcut);
  }

  [[nodiscard]] std::unique_ptr<Catalog> catalog(const ValuedSites& sites,
                                                 bool shortcut) const override {
    return std::make_unique<WaveCatalog<Metric>>(portals_, sites, shortcut);
  }

 private:
  [[nodiscard]] bool sees(Place from, Place to) const {
    return nearway::sees(portals_.component(), from, to, portals_.doors());
  }

  double search(Place from, Place to) const {
    const OneSite<Metric> goal(portals_, to);
    const Tally& tally = Outward<Metric>::of_this_thread().run(portals_, from, goal, Wanted{});
    if (tally.ranked().empty())
      throw std::logic_error("a wave missed a place in its own component");
    return tally.ranked().begin()->first;
  }

  Portals portals_;
};

}  // namespace

template <class Metric>
std::unique_ptr<Engine> make_wave_engine(const Component& component) {
  return std::make_unique<WaveEngine<Metric>>(component);
}

template std::unique_ptr<Engine> make_wave_engine<Plane>(const Component&);
template std::unique_ptr<Engine> make_wave_engine<Sphere>(const Component&);

}  // namespace nearway
