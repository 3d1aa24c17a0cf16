#include "api/properties/worlds.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "api/domain_impl.h"
#include "api/domain_on.h"
#include "geometry/octahedron.h"
#include "support/globe/globe_scene.h"
#include "support/globe/tiles.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

constexpr std::size_t kShortCoast = 2000;
constexpr std::size_t kAnyArcs = std::numeric_limits<std::size_t>::max();

std::size_t check_globe(std::uint64_t seed, const Random& random, GlobeScene::Layout layout,
                        const DomainMaker& make, const Property& property) {
  GlobeScene scene(seed, random, std::move(layout));
  return check_on(scene, [&] { return property(scene, make); });
}

std::unique_ptr<const GlobeChart> chart_of(const std::vector<Facet>& sea) {
  ByOctant<std::vector<Polygon>> parts;
  for (const Facet& facet : sea) {
    const Ray within = facet[0] + facet[1] + facet[2];
    const std::size_t index = Octant::index_of({within.x, within.y, within.z});
    Ring& ring = parts[index].emplace_back().outer;
    for (const auto [x, y, z] : facet) ring.push_back(Octant(index).point_of({x, y, z}));
  }
  return std::make_unique<const GlobeChart>(std::move(parts));
}

/// Takes points in the coordinates of `Octahedron`, so that shapes on the globe stay exact.
class AtlasOfRays final : public Atlas {
 public:
  explicit AtlasOfRays(std::unique_ptr<const GlobeChart> globe)
      : Atlas(globe->components()), globe_(std::move(globe)) {
    globe_->check();
  }

  [[nodiscard]] std::optional<Located> locate(Point point) const override {
    const Vector3 ray = Octahedron::ray(point);
    const Located at = globe_->nearest(ray);
    return norm(Octahedron::ray(at.place.point) - ray) == 0 ? std::optional(at) : std::nullopt;
  }

  [[nodiscard]] std::vector<std::optional<Located>> locate_each(
      std::span<const Point> points) const override {
    std::vector<std::optional<Located>> found;
    for (const Point point : points) found.push_back(locate(point));
    return found;
  }

 private:
  std::unique_ptr<const GlobeChart> globe_;
};

/// As the sea, or as a barrier.
DomainMaker in_degrees(const std::vector<Ring>& rings, bool is_land, double west) {
  std::vector<Polygon> polygons;
  for (const Ring& ring : rings) polygons.push_back({ring});
  DomainOptions options{.lonlat = true, .barrier = is_land};
  if (is_land) options.extent = {{west, -90}, {west + 360, 90}};
  return [=](const Switches& switches) {
    return Domain(std::make_shared<Domain::Impl>(polygons, options, switches));
  };
}

struct Rotation {
  Ray x{1, 0, 0};
  Ray y{0, 1, 0};
  Ray z{0, 0, 1};

  /// One ray goes to the north pole, and another to the antimeridian.
  static Rotation of(Ray pole, Ray seam) {
    const Ray y = unit(cross(seam, pole));
    return {cross(y, unit(pole)), y, unit(pole)};
  }

  Ray operator()(Ray ray) const { return unit(Ray{dot(ray, x), dot(ray, y), dot(ray, z)}); }
  [[nodiscard]] Ray undone(Ray ray) const { return ray.x * x + ray.y * y + ray.z * z; }
};

/// None, one with a vertex on the pole, one with a vertex on the antimeridian, and any.
Rotation random_rotation(Random& random, std::uint64_t kind, const std::vector<Facet>& facets) {
  const Ray vertex = random.pick(random.pick(facets));
  const auto has_side_opposite = [&](const Facet& f) {
    return std::ranges::count(f, -vertex) == 0 &&
           std::ranges::any_of(std::array{Arc{f[0], f[1]}, Arc{f[1], f[2]}, Arc{f[2], f[0]}},
                               [&](Arc side) { return distance_between(-vertex, side) < kStray; });
  };
  const Ray any = random_ray(random);
  if (kind == 0) return {};
  if (kind == 1 && std::ranges::none_of(facets, has_side_opposite))
    return Rotation::of(vertex, any);
  return Rotation::of(any, kind == 2 ? vertex : random_ray(random));
}

/// The cells of a seed, and a layout that lacks only what depends on the coast.
struct Raster {
  explicit Raster(std::uint64_t seed, Tiles<Ring> (*draw)(Random&) = random_cells)
      : random(seed), cells(draw(random)) {
    const bool is_land = random.chance(0.5);
    make = in_degrees(is_land ? cells.land : cells.sea, is_land,
                      random.pick(std::array{-180.0, -180.0, 0.0, 33.3}));
    layout.name = cells.name + (is_land ? ", as a barrier" : "");
    layout.ray_of = ray_at;
    layout.point_of = [middle = random.pick(std::array{0, 180}),
                       at_poles = 15.0 * random.integer(-12, 12)](Ray ray) {
      const auto [x, y] = lonlat_of(ray);
      return Point{std::abs(y) == 90 ? at_poles : middle + std::remainder(x - middle, 360), y};
    };
  }

  Random random;
  Tiles<Ring> cells;
  DomainMaker make;
  GlobeScene::Layout layout;
};

void append_rings(const Component& component, std::vector<Arc>& arcs) {
  const Point* points = component.points.data();
  for (std::size_t begin = 0; const std::size_t end : component.ring_ends) {
    for (std::size_t i = begin; i < end; ++i)
      arcs.push_back({unflattened(points[i]), unflattened(points[i + 1 < end ? i + 1 : begin])});
    begin = end;
  }
}

/// The arcs of the parts that are on the globe. None if no part is.
std::optional<std::vector<Arc>> global_arcs(const Domain& domain) {
  std::optional<std::vector<Arc>> arcs;
  for (const Component* component : domain.impl().atlas().components()) {
    if (component->is_global) append_rings(*component, arcs ? *arcs : arcs.emplace());
  }
  return arcs;
}

Tiles<Ring> cells_with_long_coast(Random& random) {
  for (;;) {
    Tiles<Ring> cells = random_cells(random);
    const auto arcs = global_arcs(in_degrees(cells.sea, false, 0)({}));
    if (arcs && arcs->size() > kShortCoast) return cells;
  }
}

/// Skips the coasts with more arcs.
void check_cells(int seeds, std::size_t most_arcs, const Property& property,
                 Tiles<Ring> (*draw)(Random&) = random_cells) {
  for_each_seed(seeds, [&](std::uint64_t seed) -> std::size_t {
    Raster raster(seed, draw);
    const Domain domain = raster.make({});
    const auto& components = domain.impl().atlas().components();
    std::optional<std::vector<Arc>> arcs = global_arcs(domain);
    if (!arcs || arcs->size() > most_arcs) return 0;
    const auto coast = std::make_shared<Coast>(std::move(*arcs));
    raster.layout.coast = coast;
    raster.layout.ray_of = [&](Point point) {
      const std::optional<Located> at = domain.impl().locate(point);
      return at && components[at->component]->is_global ? unflattened(at->place.point)
                                                        : ray_at(point);
    };
    // Small parts have charts of their own, and arcs may bulge over the land.
    raster.layout.is_moot = [&](Point point) {
      const std::optional<Located> at = domain.impl().locate(point);
      return at ? !components[at->component]->is_global
                : !coast->wedges_at(flattened(ray_at(point))).empty();
    };
    return check_globe(seed, raster.random, raster.layout, raster.make, property);
  });
}

}  // namespace

Domain domain_of(const Scene& scene, const Switches& switches) {
  return domain_on(scene.polygons(), scene.surface(), switches);
}

std::vector<Switches> settings_to_try(Random& random) {
  std::vector settings{all_set_to(Use::kNever), all_set_to(Use::kAlways), Switches(),
                       mixed_switches(random)};
  for (Switches& switches : settings)
    switches.checks_invariants = random.chance(0.125) || always_checks_invariants();
  return settings;
}

Switches any_setting(Random& random) {
  const std::vector<Switches> settings = settings_to_try(random);
  return settings[std::min(random.index(2 * (settings.size() - 1)), settings.size() - 1)];
}

std::vector<Domain> domains_of(const DomainMaker& make, Random& random) {
  std::vector<Domain> domains;
  for (const Switches& switches : settings_to_try(random)) domains.push_back(make(switches));
  return domains;
}

void on_charts(int seeds, const Property& property) {
  for_each_world(seeds, [&](Scene& scene) {
    return property(scene, [&](const Switches& switches) { return domain_of(scene, switches); });
  });
}

void on_smooth_shores(int seeds, const Property& property) {
  for_each_seed(seeds, [&](std::uint64_t seed) {
    const Surface surface = seed % 3 == 2 ? Surface::kSphere : Surface::kPlane;
    Scene scene(seed, seed % 4 == 3 ? 600 : 200, {.surface = surface, .is_smooth = true});
    const auto make = [&](const Switches& switches) { return domain_of(scene, switches); };
    return check_on(scene, [&] { return property(scene, make); });
  });
}

void on_facets(int seeds, const Property& property) {
  for_each_seed(seeds, [&](std::uint64_t seed) {
    Random random(seed);
    const Tiles<Facet> facets = random_facets(random,
                                              seed % 4 == 0     ? 8
                                              : seed % 17 == 15 ? 200
                                                                : 60,
                                              true);
    const auto make = [&](const Switches& switches) {
      return Domain(std::make_shared<Domain::Impl>(
          std::make_unique<const AtlasOfRays>(chart_of(facets.sea)), true, switches));
    };
    return check_globe(seed, random, {facets.name, std::make_shared<Coast>(coast_of(facets.sea))},
                       make, property);
  });
}

void on_turned_facets(int seeds, const Property& property) {
  for_each_seed(seeds, [&](std::uint64_t seed) {
    Random random(seed / 4);
    const Tiles<Facet> facets = random_facets(random, 6, false);
    const bool is_land = facets.land.size() < facets.sea.size();
    std::vector<Facet> all = facets.sea;
    all.insert(all.end(), facets.land.begin(), facets.land.end());
    const Rotation turned = random_rotation(random, seed % 4, all);
    std::vector<Ring> rings;
    for (const auto& [a, b, c] : is_land ? facets.land : facets.sea)
      rings.push_back(drawn_in_degrees({turned(a), turned(b), turned(c)}));

    const auto coast = std::make_shared<Coast>(coast_of(facets.sea));
    const auto point_of = [&](Ray ray) { return lonlat_of(turned(ray)); };
    // Turning rounds, but corners are drawn just where they are asked about.
    std::map<Ray, Ray> corners;
    for (const Arc& arc : coast->arcs()) corners[ray_at(point_of(arc.from))] = arc.from;
    const auto ray_of = [&](Point point) {
      const auto corner = corners.find(ray_at(point));
      return corner != corners.end() ? corner->second : on_grid(turned.undone(ray_at(point)));
    };
    const auto is_moot = [&](Point point) {
      return !corners.contains(ray_at(point)) && coast->is_near(ray_of(point), kStray);
    };
    return check_globe(seed, random,
                       {facets.name + ", turned", coast, ray_of, point_of, kStray, 1, is_moot},
                       in_degrees(rings, is_land, -180), property);
  });
}

void on_cells(int seeds, const Property& property) { check_cells(seeds, kAnyArcs, property); }

void on_cells_with_short_coasts(int seeds, const Property& property) {
  check_cells(seeds, kShortCoast, property);
}

void on_cells_with_long_coasts(int seeds, const Property& property) {
  check_cells(seeds, kAnyArcs, property, cells_with_long_coast);
}

void on_belts(int seeds, const Property& property) {
  check_cells(seeds, kAnyArcs, property, random_belt);
}

void on_cells_as_drawn(int seeds, const Property& property) {
  for_each_seed(seeds, [&](std::uint64_t seed) {
    Raster raster(seed);
    const auto coast = std::make_shared<Coast>(coast_of(raster.cells.sea));
    raster.layout.coast = coast;
    raster.layout.stray = kStray;
    // A coast that is a metre off changes a path by that much for each radian that it turns.
    raster.layout.slack = 5;
    raster.layout.is_moot = [&](Point point) { return coast->is_near(ray_at(point), kStray); };
    return check_globe(seed, raster.random, raster.layout, raster.make, property);
  });
}

}  // namespace nearway::testing
