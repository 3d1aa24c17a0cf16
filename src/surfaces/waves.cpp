#include "surfaces/waves.h"

#include "geometry/globe.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "surfaces/ceilings.h"
#include "surfaces/target_trees.h"

namespace nearway::surfaces {
namespace {

template <class Metric>
struct ToTargets : EveryPlace<Metric> {
  static constexpr Pacing kPacing = Pacing::kExhaustive;

  const Ceilings& ceilings;
  const TargetTrees<Metric>& trees;
  const CoverSet& covers;
  Row& row;

  [[nodiscard]] double limit() const {
    if (!ceilings.heights.empty()) return ceilings.highest;
    return std::min(ceilings.highest, EveryPlace<Metric>::limit());
  }
  [[nodiscard]] double remaining(VertexId vertex) const { return ceilings.remaining(vertex); }
  [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return trees.may_lie_in(mouth); }
  [[nodiscard]] bool may_lie_under(CoverId cover) const { return covers.has(cover); }

  [[gnu::flatten]] void visit(TriangleId triangle, const ConeView<Metric>& cone) {
    trees.for_each(triangle, cone, [&](std::uint32_t target, Point point) {
      if (this->offer(cone, point, row.distances[target])) row.reached.push_back(target);
    });
  }
};

template <class Metric>
class WavesIn final : public Waves {
 public:
  WavesIn(const Component& component, const Switches& switches, double limit)
      : covered_(component.is_simple() ? cover_smooth_shores(component, switches) : nullptr),
        space_(covered_ ? covered_->component() : component, switches),
        ceilings_{std::min(limit, longest_path())} {}

  [[nodiscard]] std::unique_ptr<Targets> targets(std::span<const Place> places) const override {
    return std::make_unique<OwnTargets>(*this, placed(places));
  }

  void keep_to_nearest(std::span<const Place> sites, std::size_t k,
                       const std::function<void()>& after_site) override {
    CeilingFinder<Metric>(space_, placed(sites), ceilings_).run(k, after_site);
  }

 private:
  class OwnTargets final : public Targets {
   public:
    OwnTargets(const WavesIn& waves, std::span<const Place> places)
        : waves_(waves),
          limits_(waves.ceilings_at(places)),
          trees_(waves.space_.mesh, places, [&](std::size_t target) { return limits_[target]; }),
          covers_(waves.space_.covers, places) {}

    void send_from(std::span<const Place> sources, const TakeHits& take) const override {
      send_in_order(
          sources.size(), [&](std::size_t i, auto& hits) { return wave(sources[i], hits); }, take);
    }

    void lower_limits(const std::function<double(std::size_t)>& limit) override {
      for (std::size_t i = 0; i < limits_.size(); ++i) limits_[i] = std::min(limits_[i], limit(i));
      trees_.set_limits([&](std::size_t target) { return limits_[target]; });
    }

   private:
    std::size_t wave(Place source, std::vector<Hit>& hits) const {
      if (!trees_.may_want(source.point)) return 0;
      const auto row = waves_.rows_.borrow();
      row->start(limits_.size());
      ToTargets<Metric> goal{{{}, limits_.size()}, waves_.ceilings_, trees_, covers_, *row};
      const std::size_t steps = *search_from(waves_.space_, waves_.placed(source), goal);
      stop_point(row->reached.size());
      hits.reserve(row->reached.size());
      for (const std::uint32_t target : row->reached) {
        const double distance = row->distances[target];
        if (distance <= limits_[target]) hits.push_back({target, distance});
      }
      return steps;
    }

    const WavesIn& waves_;
    std::vector<double> limits_;
    TargetTrees<Metric> trees_;
    CoverSet covers_;
  };

  /// A bound: a shortest path crosses each triangle once, and no arc is twice its chord.
  [[nodiscard]] double longest_path() const {
    return 2 * space_.mesh.width() * static_cast<double>(space_.mesh.triangles());
  }

  /// They leave room for the sites that tie.
  [[nodiscard]] std::vector<double> ceilings_at(std::span<const Place> places) const {
    const MeasuredMesh<Metric>& mesh = space_.mesh;
    std::vector<double> heights(places.size(), ceilings_.highest);
    if (ceilings_.heights.empty()) return heights;
    parallel_for(places.size(), 8 * kChunkSize, [&](std::size_t i) {
      for (const VertexId vertex : mesh.vertices_of(places[i].triangle)) {
        const double height =
            ceilings_.heights[vertex] + Metric::distance(mesh.point(vertex), places[i].point);
        heights[i] = std::min(heights[i], height + mesh.margin(ceilings_.highest));
      }
    });
    return heights;
  }

  /// Converts a place of the engine's mesh to one of this mesh.
  [[nodiscard]] Place placed(Place place) const {
    return covered_ ? covered_->placed(place) : place;
  }
  [[nodiscard]] std::vector<Place> placed(std::span<const Place> places) const {
    std::vector<Place> own(places.size());
    parallel_for(own.size(), 8 * kChunkSize, [&](std::size_t i) { own[i] = placed(places[i]); });
    return own;
  }

  std::unique_ptr<const CoveredMesh> covered_;  ///< With holes, the domain has covered the shores.
  SearchSpace<Metric> space_;
  Ceilings ceilings_;
  Pool<Row> rows_;
};

}  // namespace

std::unique_ptr<Waves> Waves::over(const Domain::Impl& domain, ComponentId component,
                                   double limit) {
  const Component& own = domain.component(component);
  const Switches& switches = domain.switches();
  if (own.is_global) return std::make_unique<WavesIn<Globe>>(own, switches, limit);
  if (domain.is_spherical()) return std::make_unique<WavesIn<Sphere>>(own, switches, limit);
  return std::make_unique<WavesIn<Plane>>(own, switches, limit);
}

}  // namespace nearway::surfaces
