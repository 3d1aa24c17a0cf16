#include "support/scene.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <numbers>
#include <tuple>
#include <utility>

namespace nearway::testing {
namespace {

std::pair<std::string, Ring> random_shape(Random& random, int vertices) {
  const int cells = 1 + vertices / 2;
  switch (random.integer(0, 11)) {
    case 0:
      return {"convex polygon", convex_polygon(random, vertices)};
    case 1:
      return {"star", star(random, vertices)};
    case 2:
      return {"comb", comb(random, 1 + vertices / 4)};
    case 3:
      return {"smooth spiral",
              smooth_spiral(vertices + 4, random.uniform(0.3, 1) * std::min(4.0, vertices / 24.0))};
    case 4:
      return {"square spiral", square_spiral(1 + vertices / 6)};
    case 5:
    case 6:
      return {"grid outline", grid_outline(random, cells)};
    case 7:
      return {"grid corners", without_collinear_vertices(grid_outline(random, 2 * cells))};
    case 8:
      return {"grid outline with contacts", grid_outline(random, cells, Contacts::kAllowed)};
    default:
      return {"random polygon", random_polygon(random, vertices)};
  }
}

std::pair<std::string, Transform> random_transform(Random& random) {
  constexpr Point kFar{500000, 6000000};
  const double angle = random.chance(0.25) ? std::numbers::pi / 4 : random.uniform(0, 7);
  switch (random.integer(0, 7)) {
    case 0:
      return {", offset", {.offset = kFar}};
    case 1:
      return {", scaled", {.scale = 0.1}};
    case 2:
      return {", rotated", {.angle = angle}};
    case 3:
      return {", scaled, rotated and offset", {.scale = 30, .angle = angle, .offset = kFar}};
    case 4:
      return {", scaled and offset", {.scale = 0.1, .offset = kFar}};
    default:
      return {"", {}};
  }
}

/// Powers of two keep a lattice exact. The largest reaches 75° from the centre.
std::pair<std::string, Transform> onto_sphere(Random& random, const Bounds& bounds) {
  const double size = std::max({-bounds.low.x, -bounds.low.y, bounds.high.x, bounds.high.y});
  const int doublings = random.chance(0.7) ? random.integer(21, 23) : random.integer(8, 20);
  const double offset = random.chance(0.5) ? 0 : 0x1p22;
  return {", on the sphere",
          {.scale = std::exp2(doublings - std::floor(std::log2(size))),
           .offset = {offset, -offset / 2}}};
}

/// The last says whether rings may touch along an edge, which rounding would turn into a crossing.
std::tuple<std::string, std::vector<Polygon>, bool> random_holes(Random& random, int vertices) {
  const int islands = random.integer(1, 1 + vertices / 5);
  switch (random.integer(0, 5)) {
    case 0:
    case 1:
      return {
          "mask",
          random_mask(random, random.integer(3, 3 + static_cast<int>(std::sqrt(vertices) * 0.8))),
          false};
    case 2:
      return {"box with touching islands",
              {with_islands(random, {{0, 0}, {12, 0}, {12, 12}, {0, 12}}, islands, true)},
              true};
    case 3:
      return {"convex sea",
              {with_islands(random, convex_polygon(random, 3 + vertices / 4), islands, false)},
              false};
    case 4:
      return {
          "rounded sea",
          {with_islands(random, rounded(random_polygon(random, 4 + vertices / 8)), islands, true)},
          true};
    default:
      return {"random sea",
              {with_islands(random, random_polygon(random, 4 + vertices / 3), islands, false)},
              false};
  }
}

}  // namespace

Scene::Layout Scene::random_layout(Random& random, int max_vertices, World world) {
  const int limit = random.chance(0.25) ? std::min(16, max_vertices) : max_vertices;
  Layout layout;
  bool must_stay_exact = false;
  if (world.is_smooth) {
    layout = {"smooth sea", {smooth_sea(random, random.integer(limit / 2, limit))}, {}, {}};
  } else if (world.has_holes) {
    std::tie(layout.name, layout.polygons, must_stay_exact) =
        random_holes(random, random.integer(3, limit));
  } else {
    auto [name, shape] = random_shape(random, random.integer(3, limit));
    name += " of " + std::to_string(shape.size()) + " vertices";
    if (random.chance(0.5)) std::ranges::reverse(shape);
    if (random.chance(0.3)) {
      Ring coarse = rounded(shape);
      if (coarse != shape) name += ", rounded";
      shape = std::move(coarse);
    }
    layout = {name, {{shape}}, {}, {}};
  }
  Ring outers;
  for (const Polygon& polygon : layout.polygons)
    outers.insert(outers.end(), polygon.outer.begin(), polygon.outer.end());
  layout.bounds = Bounds::of(outers);

  const auto [moved, transform] = world.surface == Surface::kSphere
                                      ? onto_sphere(random, layout.bounds)
                                      : random_transform(random);
  const Ring& first = layout.polygons[0].outer;
  if (must_stay_exact && world.surface == Surface::kPlane &&
      (transform.scale != 1 || transform.angle != 0))
    return layout;
  if (is_simple(first) && !is_simple(transform(first))) return layout;
  for (Polygon& polygon : layout.polygons) {
    polygon.outer = transform(polygon.outer);
    for (Ring& hole : polygon.holes) hole = transform(hole);
  }
  layout.name += moved;
  layout.transform = transform;
  return layout;
}

Scene::Scene(std::uint64_t seed, int max_vertices, World world)
    : Stage(Random(seed)),
      surface_(world.surface),
      layout_(random_layout(random(), max_vertices, world)),
      reference_(layout_.polygons, surface_) {
  choose_scatters(seed, layout_.name);
  const auto add_ring = [&](const Ring& ring) {
    vertices_.insert(vertices_.end(), ring.begin(), ring.end());
    std::rotate_copy(ring.begin(), ring.begin() + 1, ring.end(),
                     std::back_inserter(next_vertices_));
  };
  for (const Polygon& polygon : polygons()) {
    add_ring(polygon.outer);
    std::ranges::for_each(polygon.holes, add_ring);
  }
  for (const Scatter scatter : {Scatter::kUniform, Scatter::kLattice, Scatter::kLattice,
                                Scatter::kVertices, Scatter::kEdges}) {
    favorites_.push_back(point(scatter));
  }
  const std::vector<double> to_vertex =
      reference_.distances(reference_.place(favorites_[0]), reference_.places(vertices_));
  far_end_ = vertices_[std::ranges::max_element(to_vertex) - to_vertex.begin()];
  radius_ = random().uniform(0.02, 0.3) * layout_.transform.scale *
            straight_distance(layout_.bounds.low, layout_.bounds.high);
}

Point Scene::draw(Scatter scatter) {
  switch (scatter) {
    case Scatter::kVertices:
      return random().pick(vertices_);
    case Scatter::kEdges: {
      const std::size_t edge = random().index(vertices_.size());
      const Point a = vertices_[edge];
      const Point b = next_vertices_[edge];
      const double t = random().chance(0.5) ? random().integer(1, 7) / 8.0 : random().uniform(0, 1);
      return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
    }
    case Scatter::kLattice: {
      const Point near = point_in_bounds();
      return layout_.transform(Point{std::round(2 * near.x) / 2, std::round(2 * near.y) / 2});
    }
    case Scatter::kCircle:
      return point_at(favorites_[0], radius_);
    case Scatter::kCluster:
      return point_at(far_end_, radius_ * std::sqrt(random().uniform(0, 1)));
    case Scatter::kCoincident:
      return random().pick(favorites_);
    case Scatter::kNearCoincident: {
      const Point centre = random().pick(favorites_);
      const double rounding = std::numeric_limits<double>::epsilon() *
                              std::max({std::abs(centre.x), std::abs(centre.y), 0.1});
      const double exponent = random().chance(0.3) ? 0.05 : 1;
      return point_at(centre, rounding * std::pow(1e-6 / rounding, random().uniform(0, exponent)));
    }
    default:
      return layout_.transform(point_in_bounds());
  }
}

Point Scene::point_in_bounds() {
  const auto [low, high] = layout_.bounds;
  return {random().uniform(low.x, high.x), random().uniform(low.y, high.y)};
}

Point Scene::point_at(Point centre, double distance) {
  const double angle = random().uniform(0, 2 * std::numbers::pi);
  return {centre.x + distance * std::cos(angle), centre.y + distance * std::sin(angle)};
}

}  // namespace nearway::testing
