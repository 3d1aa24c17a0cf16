// A shortest path to a line ends at a vertex, where it meets the shore, or at the foot of a
// perpendicular from where it last turns or starts. The first two are samples in an `Index`, and so
// are the feet from each corner of the domain. That leaves the feet from the query itself, and
// samples between the vertices leave few of those to try. So the nearest site is exact.
#include "nearway/shape_index.h"

#include <set>
#include <variant>

#include "api/answers.h"
#include "api/domain_impl.h"
#include "base/round.h"
#include "mesh/line_of_sight.h"
#include "mesh/sphere/strip.h"
#include "shapes/feet.h"
#include "shapes/interiors.h"
#include "shapes/ranks.h"

namespace nearway {

using namespace shapes;

namespace {

/// The vertices that a shortest path can turn at.
std::vector<Point> corners_of(const Component& part) {
  std::vector<Point> corners;
  for (std::size_t first = 0; const std::size_t end : part.ring_ends) {
    const auto ring = std::span(part.points).first(end).subspan(std::exchange(first, end));
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point middle = ring[(i + 1) % ring.size()];
      if (part.turn(ring[i], middle, ring[(i + 2) % ring.size()]) < 0) corners.push_back(middle);
    }
  }
  return corners;
}

}  // namespace

class ShapeIndex::Impl {
 public:
  Impl(Domain domain, std::span<const Shapes> sites, const ShapeOptions& options,
       std::vector<std::vector<Line>> lines)
      : given_(std::move(domain)),
        domain_(without_ellipsoid(given_)),
        shortcut_(options.shortcut),
        bound_(error_bound(domain_)),
        interiors_(sites, domain_.info().lonlat, lines),
        samples_(sample(domain_, lines, 2 * bound_, options.snap)),
        feet_(make_feet()),
        index_(domain_, samples_.points, {.shortcut = shortcut_, .threads = options.threads}),
        is_inside_(sites.size()) {
    add_feet_of_corners({options.threads});
    for (const double site : samples_.sites) is_inside_[static_cast<std::size_t>(site)] = true;
    // A polygon may also hold a whole part.
    for (const std::span<const Point> ring : domain_.impl().atlas().outer_rings()) {
      for (const SiteId site : interiors_.holding(ring[0]))
        is_inside_[static_cast<std::size_t>(site)] = true;
    }
  }

  [[nodiscard]] const Domain& domain() const { return given_; }
  [[nodiscard]] const std::vector<bool>& is_inside() const { return is_inside_; }

  [[nodiscard]] std::vector<std::vector<Approach>> query(std::span<const Point> queries,
                                                         Wanted wanted, const Batch& batch) const {
    foresee(queries, wanted);
    BatchProgress progress(batch);
    const Batch pulsed{batch.threads, [&](std::size_t /*done*/) { progress.advance(0); }};
    const double reach = wanted.max_distance + bound_;
    const Answers nearest = index_.query(queries, {.max_distance = reach}, pulsed);
    std::vector<std::vector<Approach>> found(queries.size());
    if (wanted.k > 1)
      found = nearest_samples(domain_, samples_, queries, {wanted.k, reach}, shortcut_, pulsed);
    const std::vector<std::size_t> order = spatial_order(queries);
    parallel_for_chunks(order.size(), wanted.k > 1 ? 8 : kChunkSize,
                        [&](std::size_t begin, std::size_t end) {
                          for (const std::size_t i : std::span(order).subspan(begin, end - begin)) {
                            if (nearest.inside(i))
                              complete(found[i], queries[i], nearest[i], wanted);
                          }
                          progress.advance(end - begin);
                        });
    return found;
  }

 private:
  using AnyFeet = std::variant<Feet<Plane>, Feet<Globe>>;

  void foresee(std::span<const Point> queries, Wanted wanted) const {
    if (!needs_foresight(queries.size(), wanted, is_inside_.size())) return;
    IdVector<ComponentId, std::set<double>> sites(domain_.info().parts);
    for (std::size_t i = 0; const Located& at : domain_.impl().locate_sites(samples_.points))
      sites[at.component].insert(samples_.sites[i++]);
    foresee_results(domain_.impl(), queries, wanted.k,
                    [&](std::size_t /*query*/, ComponentId id) { return sites[id].size(); });
  }

  AnyFeet make_feet() {
    if (domain_.info().lonlat) return Feet<Globe>(std::move(samples_.chords), 2 * bound_);
    return Feet<Plane>(std::move(samples_.chords), 2 * bound_);
  }

  [[nodiscard]] std::vector<Approach> feet_just_within(Point point, double most) const {
    std::vector<Approach> feet =
        std::visit([&](const auto& own) { return own.just_within(point, most); }, feet_);
    for (Approach& way : feet) way.foot = domain_.nearest_point(way.foot);
    return feet;
  }

  void add_feet_of_corners(const Batch& batch) {
    const Atlas& atlas = domain_.impl().atlas();
    std::vector<Point> corners;
    for (ComponentId id{0}; raw(id) < atlas.components().size(); id = ComponentId{raw(id) + 1}) {
      for (const Point point : corners_of(*atlas.components()[id]))
        corners.push_back(atlas.restored(point, id));
    }
    std::ignore = domain_.snap(corners, kInfinity, batch);
    const Answers nearest = index_.query(corners, {}, batch);
    std::vector<std::vector<Approach>> feet(corners.size());
    for_each_chunk(corners.size(), batch, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        for (const Neighbor& sample : nearest[i])
          feet[i] = feet_just_within(corners[i], sample.distance);
      }
    });
    const std::size_t known = samples_.points.size();
    for (const std::vector<Approach>& own : feet) {
      for (const Approach& way : own) {
        samples_.points.push_back(way.foot);
        samples_.sites.push_back(static_cast<double>(way.site));
      }
    }
    index_.insert(std::span(samples_.points).subspan(known));
  }

  /// The length of the shortest path, or infinity if that is surely not straight.
  [[nodiscard]] double length_if_straight(Point from, Point to) const {
    const std::optional<Located> start = domain_.impl().locate(from);
    const std::optional<Located> end = domain_.impl().locate(to);
    if (!start || !end || start->component != end->component) return kInfinity;
    const Component& part = domain_.impl().component(start->component);
    const Sight seen = part.is_global
                           ? sight<Globe>(part, start->place, end->place, part.triangles.size())
                           : sight<Plane>(part, start->place, end->place, part.triangles.size());
    return seen == Sight::kClear     ? domain_.straight_distance(from, to)
           : seen == Sight::kBlocked ? kInfinity
                                     : domain_.impl().distance(start, end);
  }

  /// Makes a way end at the foot of a perpendicular from its last `turn`, if that is shorter.
  /// `rest` is the way's length from the turn.
  void refine(Approach& way, Point turn, double rest, bool keeps_site) const {
    const Approach old = way;
    for (const Approach& other : feet_just_within(turn, rest)) {
      if (other.distance >= way.distance - (old.distance - rest)) return;
      if (keeps_site && other.site != old.site) continue;
      const double distance = old.distance - rest + length_if_straight(turn, other.foot);
      if (distance < way.distance) way = {other.site, distance, other.foot};
    }
  }

  /// Turns a query's nearest samples into its final answers. `ways` starts with the nearest samples
  /// of several sites, if several are wanted, and is otherwise empty.
  void complete(std::vector<Approach>& ways, Point query, std::span<const Neighbor> nearest,
                Wanted wanted) const {
    for (Approach& way : ways) {
      const std::vector<Point> path = domain_.path(query, way.foot);
      const Point turn =
          domain_.nearest_point(path[path.size() - std::min<std::size_t>(2, path.size())]);
      const Approach old = way;
      refine(way, turn, domain_.straight_distance(turn, way.foot), true);
      if (way.foot != old.foot) way.distance = domain_.distance(query, way.foot).value();
    }
    const std::vector<SiteId> holding = interiors_.holding(query);
    for (const SiteId site : holding) ways.push_back({site, 0, query});
    if (holding.empty() && !nearest.empty()) {
      const auto at = static_cast<std::size_t>(nearest[0].site);
      ways.push_back(
          {static_cast<SiteId>(samples_.sites[at]), nearest[0].distance, samples_.points[at]});
      refine(ways.back(), query, nearest[0].distance, false);
    }
    std::ranges::sort(ways, {},
                      [](const Approach& way) { return std::pair(way.site, way.distance); });
    ways.erase(std::unique(ways.begin(), ways.end(),
                           [](const Approach& a, const Approach& b) { return a.site == b.site; }),
               ways.end());
    const double farthest = with_margin(wanted, domain_).max_distance;
    std::erase_if(ways, [&](const Approach& way) { return way.distance > farthest; });
    std::ranges::sort(ways, {},
                      [](const Approach& way) { return std::pair(way.distance, way.site); });
    ways.resize(std::min(ways.size(), wanted.k));
    for (Approach& way : ways) way.distance = std::min(way.distance, wanted.max_distance);
  }

  Domain given_;
  Domain domain_;  ///< The given domain, without its ellipsoid.
  bool shortcut_;
  double bound_;  ///< Half the spacing of the samples.
  Interiors interiors_;
  Samples samples_;
  AnyFeet feet_;
  Index index_;
  std::vector<bool> is_inside_;
};

ShapeIndex::ShapeIndex(const Domain& domain, std::span<const Shapes> sites,
                       const ShapeOptions& options) {
  if (!(options.snap >= 0)) throw Error("the distance to snap must be a number, and not negative");
  const Threads threads(options.threads);
  std::vector<std::vector<Line>> lines;
  for (const Shapes& site : sites) {
    for (Line& line : lines.emplace_back(site.lines)) check_and_unwrap(line, domain.info().lonlat);
  }
  impl_ = std::make_shared<const Impl>(domain, sites, options, std::move(lines));
}

double ShapeIndex::error_bound(const Domain& domain) {
  return round_below(domain.impl().atlas().size() / 20'000);
}

const Domain& ShapeIndex::domain() const { return impl_->domain(); }

std::size_t ShapeIndex::size() const { return impl_->is_inside().size(); }

bool ShapeIndex::is_inside(SiteId site) const {
  return impl_->is_inside().at(static_cast<std::size_t>(site));
}

std::vector<std::vector<Approach>> ShapeIndex::query(std::span<const Point> queries, Wanted wanted,
                                                     const Batch& batch) const {
  check(wanted);
  const Threads threads(batch.threads);
  if (!domain().is_on_ellipsoid()) return impl_->query(queries, wanted, batch);
  std::vector<std::vector<Approach>> found =
      impl_->query(queries, with_margin(wanted, domain()), search_stage(domain(), batch));
  measure_each_again(domain(), queries.size(), batch, [&](std::size_t i) {
    found[i].resize(measure_again(domain(), queries[i], std::span(found[i]), wanted.max_distance,
                                  std::mem_fn(&Approach::foot)));
  });
  return found;
}

}  // namespace nearway
