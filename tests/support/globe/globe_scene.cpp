#include "support/globe/globe_scene.h"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace nearway::testing {

GlobeScene::GlobeScene(std::uint64_t seed, Random random, Layout layout)
    : Stage(random),
      layout_(std::move(layout)),
      reference_(layout_.coast, layout_.ray_of, layout_.slack) {
  Random& own = this->random();
  choose_scatters(seed, layout_.name);
  opposite_share_ = own.pick(std::array{0.0, 0.1, 0.5, 0.5});
  radius_ = own.chance(0.2) ? std::numbers::pi / 2 : 3 * std::pow(own.uniform(0.03, 1), 3);
  for (const Scatter scatter : {Scatter::kUniform, Scatter::kLattice, Scatter::kLattice,
                                Scatter::kVertices, Scatter::kEdges}) {
    favorites_.push_back(layout_.ray_of(point(scatter)));
  }
  if (own.chance(0.5)) std::swap(favorites_[0], favorites_[1 + own.index(4)]);
}

Point GlobeScene::draw(Scatter scatter) {
  const Ray drawn = ray(scatter);
  return layout_.point_of(random().chance(opposite_share_) ? -drawn : drawn);
}

Ray GlobeScene::ray(Scatter scatter) {
  Random& own = random();
  const std::vector<Arc>& arcs = layout_.coast->arcs();
  if (arcs.empty() && (scatter == Scatter::kVertices || scatter == Scatter::kEdges))
    scatter = Scatter::kLattice;
  switch (scatter) {
    case Scatter::kVertices:
      return own.pick(arcs).from;
    case Scatter::kEdges: {
      auto [a, b] = own.pick(arcs);
      // A line to another corner nearby is likely to be an edge of the product's mesh.
      if (const Ray other = own.pick(arcs).to; dot(unit(a), unit(other)) > 0.2) b = other;
      const double t = own.chance(0.5) ? own.integer(1, 7) / 8.0 : own.uniform(0, 1);
      const Ray on = (1 - t) * a + t * b;
      return layout_.stray > 0 ? random_ray_near(own, on, 3 * layout_.stray / kRadius) : on;
    }
    case Scatter::kLattice: {
      // The coarsest have only poles and the middles of borders.
      if (own.chance(0.5)) {
        const int steps = own.pick(std::array{1, 2, 6, 12});
        return ray_at(
            {90.0 / steps * own.index(4UL * steps), 90.0 / steps * own.integer(-steps, steps)});
      }
      const int steps = 1 << own.integer(0, 4);
      const auto coordinate = [&] { return 1.0 * own.integer(-steps, steps) / steps; };
      return unflattened({coordinate(), coordinate()});
    }
    case Scatter::kCircle:
      return own.chance(0.02) ? favorites_[0] : random_ray_near(own, favorites_[0], radius_);
    case Scatter::kCluster:
      return random_ray_near(own, favorites_[1], radius_ / 8 * std::sqrt(own.uniform(0, 1)));
    case Scatter::kCoincident:
      return own.pick(favorites_);
    case Scatter::kNearCoincident: {
      const double exponent = own.uniform(0, own.chance(0.3) ? 4 : 36);
      return random_ray_near(own, own.pick(favorites_), std::exp2(exponent - 52));
    }
    default:
      return random_ray(own);
  }
}

}  // namespace nearway::testing
