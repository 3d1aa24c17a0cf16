#include "support/globe/tiles.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

namespace nearway::testing {
namespace {

constexpr std::array kAxes{Ray{1, 0, 0},  Ray{0, 1, 0},  Ray{0, 0, 1},
                           Ray{-1, 0, 0}, Ray{0, -1, 0}, Ray{0, 0, -1}};

/// A step this long, in degrees, strays less than a metre from its great circle.
constexpr double kShortStep = 0.0625;

bool is_anticlockwise(const Facet& facet) { return turn(facet[0], facet[1], facet[2]) > 0; }

std::vector<Facet> octahedron() {
  std::vector<Facet> facets;
  for (const double x : {1, -1}) {
    for (const double y : {1, -1}) {
      for (const double z : {1, -1}) {
        Facet& facet = facets.emplace_back(Facet{Ray{x, 0, 0}, Ray{0, y, 0}, Ray{0, 0, z}});
        if (!is_anticlockwise(facet)) std::swap(facet[0], facet[1]);
      }
    }
  }
  return facets;
}

void add_vertex(std::vector<Facet>& facets, Ray ray) {
  for (const Facet& old : std::exchange(facets, {})) {
    const std::array parts{Facet{old[0], old[1], ray}, Facet{old[1], old[2], ray},
                           Facet{old[2], old[0], ray}};
    if (std::ranges::any_of(parts, [](const Facet& f) { return turn(f[0], f[1], f[2]) < 0; })) {
      facets.push_back(old);
    } else {
      std::ranges::copy_if(parts, std::back_inserter(facets), is_anticlockwise);
    }
  }
}

/// Swaps the side that two facets share for a shorter one, unless it is an octant's border.
void shorten(Facet& one, Facet& other) {
  for (std::size_t i = 0; i < 9; ++i) {
    const auto [a, b, c] = Facet{one[i % 3], one[(i + 1) % 3], one[(i + 2) % 3]};
    if (other[i / 3] != b || other[(i / 3 + 1) % 3] != a) continue;
    const Ray d = other[(i / 3 + 2) % 3];
    const Ray middle = a + b;
    if (middle.x * middle.y * middle.z == 0 || !arcs_cross({a, b}, {c, d}) ||
        distance_between(c, d) >= distance_between(a, b))
      return;
    one = {c, a, d};
    other = {d, b, c};
    return;
  }
}

std::pair<std::string, std::function<Ray()>> random_vertices(Random& random, bool may_be_fine) {
  const auto on_lattice = [&random, steps = 1 << random.integer(1, 4)] {
    const auto coordinate = [&] { return 1.0 * random.integer(-steps, steps) / steps; };
    return unflattened({coordinate(), coordinate()});
  };
  switch (random.integer(0, may_be_fine ? 8 : 4)) {
    case 0:
    case 1:
      return {"lattice", on_lattice};
    case 2:
      return {"lattice in degrees", [&random] {
                return ray_at({15.0 * random.integer(0, 23), 15.0 * random.integer(-5, 5)});
              }};
    case 3:
    case 4:
      return {"scattered", [&random] {
                Ray ray = random_ray(random);
                if (random.chance(0.2)) ray.*random.pick(std::array{&Ray::x, &Ray::y, &Ray::z}) = 0;
                return ray;
              }};
    case 5:
    case 6:
      return {"nearly a lattice", [&random, on_lattice, most = random.pick(std::array{2, 8, 30})] {
                const double angle = std::exp2(random.uniform(-1, most) - 52);
                return random_ray_near(random, on_lattice(), angle);
              }};
    default:
      return {"clustered",
              [&random, centre = random.chance(0.5) ? random.pick(kAxes) : on_lattice(),
               size = std::pow(10, random.uniform(-15.5, -1))] {
                return random_ray_near(random, centre,
                                       random.chance(0.2) ? 1 : random.uniform(0, size));
              }};
  }
}

/// Says of a unit vector whether it is on land.
std::pair<std::string, std::function<bool(Ray)>> random_land(Random& random) {
  const Ray axis = random.chance(0.6) ? random.pick(kAxes) : random_ray(random);
  const Ray gap = unit(cross(axis, random_ray(random)));
  const double width = random.uniform(0.2, 0.6);
  switch (random.integer(0, 11)) {
    case 0:
      return {"no land", [](Ray /*at*/) { return false; }};
    case 1:
    case 2:
      return {"a cap", [axis, edge = random.chance(0.4) ? 0 : random.uniform(-0.3, 0.9)](Ray at) {
                return dot(at, axis) > edge;
              }};
    case 3:
      return {"a belt of sea", [=](Ray at) { return std::abs(dot(at, axis)) > width; }};
    case 4:
    case 5:
      return {"a belt of land with a gap",
              [=](Ray at) { return std::abs(dot(at, axis)) < width && dot(at, gap) < 0.7; }};
    case 6:
      return {"a belt of sea with a dam",
              [=](Ray at) { return std::abs(dot(at, axis)) > width || dot(at, gap) > 0.8; }};
    case 7:
      return {"whole octants", [bits = random.integer(0, 255) & random.integer(0, 255)](Ray at) {
                return (bits >> ((at.x < 0 ? 1 : 0) + (at.y < 0 ? 2 : 0) + (at.z < 0 ? 4 : 0)) &
                        1) != 0;
              }};
    default:
      return {"islands", [&random, share = random.uniform(0.03, 0.4)](Ray /*at*/) {
                return random.chance(share);
              }};
  }
}

template <class Tile>
Tiles<Tile> flooded(Random& random, const std::string& name, const std::vector<Tile>& all,
                    auto centre_of) {
  const auto [land_name, is_land] = random_land(random);
  const double specks = random.chance(0.4) ? random.uniform(0, 0.15) : 0;
  Tiles<Tile> tiles{name + ", " + land_name + (specks > 0 ? ", specks" : ""), {}, {}};
  for (const Tile& tile : all) {
    const bool is_speck = random.chance(specks);
    (is_land(unit(centre_of(tile))) != is_speck ? tiles.land : tiles.sea).push_back(tile);
  }
  if (tiles.sea.empty()) std::swap(tiles.sea, tiles.land);
  return tiles;
}

std::vector<Arc> unshared(std::vector<Arc> sides) {
  const std::set<Arc> all(sides.begin(), sides.end());
  std::erase_if(sides, [&](Arc side) { return all.contains({side.to, side.from}); });
  return sides;
}

/// Appends the way from `a` to `b`, without `b`.
void append_in_degrees(Ring& ring, Ray a, Ray b) {
  const Point from = lonlat_of(a);
  const Point to = lonlat_of(b);
  const bool is_meridian = std::abs(from.y) == 90 || std::abs(to.y) == 90;
  const double span = std::hypot(std::remainder(to.x - from.x, 360), to.y - from.y);
  if (is_meridian) {
    ring.push_back({std::abs(from.y) == 90 ? to.x : from.x, from.y});
    if (std::abs(to.y) == 90) ring.push_back({from.x, to.y});
  } else if (span <= kShortStep || from.x == to.x || (from.y == 0 && to.y == 0)) {
    ring.push_back(from);
  } else {
    append_in_degrees(ring, a, unit(a + b));
    append_in_degrees(ring, unit(a + b), b);
  }
}

}  // namespace

Tiles<Facet> random_facets(Random& random, int vertices, bool may_be_fine) {
  std::vector<Facet> facets = octahedron();
  const auto [name, next_vertex] = random_vertices(random, may_be_fine);
  const bool is_mirrored = random.chance(0.5);
  for (int left = random.integer(0, vertices); left > 0; left -= is_mirrored ? 2 : 1) {
    const Ray vertex = on_grid(next_vertex());
    add_vertex(facets, vertex);
    if (is_mirrored) add_vertex(facets, -vertex);
  }
  for (int passes = random.integer(may_be_fine ? 0 : 2, 3); passes > 0; --passes) {
    for (Facet& one : facets) {
      for (Facet& other : facets) shorten(one, other);
    }
  }
  return flooded(
      random,
      std::to_string(facets.size()) + " facets, " + name + (is_mirrored ? " and mirrored" : ""),
      facets, [](const Facet& facet) { return facet[0] + facet[1] + facet[2]; });
}

Tiles<Ring> random_cells(Random& random) {
  const double width = random.pick(std::array{120, 90, 60, 45, 30});
  double west = random.pick(std::array{-180.0, -180.0, 0.0, -172.5, 20.0});
  std::vector<double> parallels =
      random.pick(std::vector<std::vector<double>>{{-90, 0, 90},
                                                   {-90, -30, 30, 90},
                                                   {-90, -45, 0, 45, 90},
                                                   {-90, -15, 0, 15, 90},
                                                   {-90, -7.5, 7.5, 82.5, 90},
                                                   {-90, -89, 0, 89, 90},
                                                   {-90, -60, 0, 90}});
  const double halved = random.chance(0.25) ? 0.15 : 0;
  // Some sides miss the octants' borders by only a few roundings.
  const auto nudge = [&] { return random.chance(0.2) ? random.integer(-2, 2) * 0x1p-43 : 0; };
  west += nudge();
  for (double& parallel : parallels) parallel += std::abs(parallel) < 90 ? nudge() : 0;
  std::vector<Ring> cells;
  for (std::size_t row = 1; row < parallels.size(); ++row) {
    for (double x = west; x < west + 360; x += width) {
      const double south = parallels[row - 1];
      const double north = parallels[row];
      Ring cell{{x, south}, {x + width, south}, {x + width, north}, {x, north}};
      if (random.chance(halved)) {
        cells.push_back({cell[0], cell[1], cell[2]});
        cell.erase(cell.begin() + 1);
      }
      cells.push_back(cell);
    }
  }
  return flooded(random, std::to_string(cells.size()) + " cells", cells, [](const Ring& cell) {
    Point sum;
    for (const Point corner : cell) sum = {sum.x + corner.x, sum.y + corner.y};
    const auto size = static_cast<double>(cell.size());
    return ray_at({sum.x / size, sum.y / size});
  });
}

Tiles<Ring> random_belt(Random& random) {
  const double south = random.integer(-85, 5);
  const double north = std::max(south, -10.0) + random.integer(5, 60);
  const auto band = [](double from, double to) {
    return Ring{{-180, from}, {180, from}, {180, to}, {-180, to}};
  };
  Tiles<Ring> tiles;
  tiles.name = "a belt from " + std::to_string(south) + " to " + std::to_string(north);
  tiles.sea = {band(south, north)};
  tiles.land = {band(-90, south), band(north, 90)};
  return tiles;
}

std::vector<Arc> coast_of(const std::vector<Facet>& sea) {
  std::vector<Arc> sides;
  for (const auto& [a, b, c] : sea) sides.insert(sides.end(), {{a, b}, {b, c}, {c, a}});
  return unshared(std::move(sides));
}

std::vector<Arc> coast_of(const std::vector<Ring>& sea) {
  std::vector<Arc> sides;
  for (const Ring& cell : sea) {
    for (Point a = cell.back(); const Point b : cell) {
      const double span = std::max(std::abs(b.x - a.x), std::abs(b.y - a.y));
      const bool is_great = a.x == b.x || (a.y == b.y && std::abs(std::remainder(a.y, 90)) < 1e-9);
      const double steps = is_great ? 2 : std::round(span / kShortStep) * (a.y == b.y ? 1 : 2);
      const auto at = [&](double step) {
        if (step == 0 || step == steps) return ray_at(step == 0 ? a : b);
        return ray_at({(a.x * (steps - step) + b.x * step) / steps,
                       (a.y * (steps - step) + b.y * step) / steps});
      };
      for (double step = 0; step < steps; ++step) sides.push_back({at(step), at(step + 1)});
      a = b;
    }
  }
  return unshared(std::move(sides));
}

Ring drawn_in_degrees(const std::array<Ray, 3>& corners) {
  Ring ring;
  for (std::size_t i = 0; i < 3; ++i) append_in_degrees(ring, corners[i], corners[(i + 1) % 3]);
  const auto follow = [](Point& point, Point last) {
    point.x = last.x + std::remainder(point.x - last.x, 360);
  };
  for (std::size_t i = 1; i < ring.size(); ++i) follow(ring[i], ring[i - 1]);
  Point end = ring[0];
  follow(end, ring.back());
  if (end.x == ring[0].x) return ring;
  // It goes round a pole. It is convex, so the meridian from there crosses nothing.
  const double pole = end.x > ring[0].x ? 90 : -90;
  ring.insert(ring.end(), {end, {end.x, pole}, {ring[0].x, pole}});
  return ring;
}

}  // namespace nearway::testing
