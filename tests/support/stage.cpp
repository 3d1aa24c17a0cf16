#include "support/stage.h"

#include <array>

namespace nearway::testing {
namespace {

constexpr std::array kScatterNames{"uniform",      "on vertices",     "on edges",
                                   "on a lattice", "on a circle",     "in a cluster",
                                   "coincident",   "near-coincident", "mixed"};

Scatter random_scatter(Random& random) {
  return static_cast<Scatter>(random.index(kScatterNames.size()));
}

std::string name_of(Scatter scatter) { return kScatterNames[static_cast<std::size_t>(scatter)]; }

}  // namespace

void Stage::choose_scatters(std::uint64_t seed, const std::string& layout) {
  site_scatter_ = random_scatter(random_);
  query_scatter_ = random_scatter(random_);
  name_ = "seed " + std::to_string(seed) + ": " + layout + "; sites " + name_of(site_scatter_) +
          "; queries " + name_of(query_scatter_);
}

std::vector<Point> Stage::points(Scatter scatter, std::size_t count) {
  std::vector<Point> result(count);
  for (Point& each : result) each = point(scatter);
  return result;
}

// Half are uniform, so that every scene is searched from everywhere.
std::vector<Point> Stage::queries(std::size_t count) {
  std::vector<Point> result(count);
  for (Point& each : result) each = point(random_.chance(0.5) ? query_scatter_ : Scatter::kUniform);
  return result;
}

Point Stage::point(Scatter scatter) {
  // A circle or a lattice can miss a thin domain altogether.
  constexpr int kPatience = 100;
  for (int tries = 0;; ++tries) {
    const Point found = candidate(tries < kPatience ? scatter : Scatter::kEdges);
    if (reference().contains(found) && !is_moot(found)) return found;
  }
}

Point Stage::candidate(Scatter scatter) {
  while (scatter == Scatter::kMixed) scatter = random_scatter(random_);
  return draw(scatter);
}

}  // namespace nearway::testing
