// That the checkers of the paper's structures can fail.

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

#include "simple/voronoi/across.h"
#include "simple/voronoi/forest.h"

namespace nearway::testing {
namespace {

TEST(Check, FindsThatADecompositionIsOfAnotherPolygon) {
  Random random(1);
  const Prepared own(star(random, 40));
  const Prepared other(random_polygon(random, 40));
  EXPECT_NO_THROW(own.polygon.decomposition().check(own.polygon.component()));
  EXPECT_THROW(own.polygon.decomposition().check(other.polygon.component()), std::logic_error);
}

struct CheckAcross : ::testing::Test {
  /// Sites abreast, one unit behind the diagonal, so that each is on the envelope.
  [[nodiscard]] std::vector<Point> abreast() const {
    const double side = Diagonal<Plane>(prepared.polygon, near).height({1, 0}) < 0 ? 1 : -1;
    return {{side, -20}, {side, -5}, {side, 5}, {side, 20}};
  }

  const Prepared prepared{Ring{{0, -32}, {64, 0}, {0, 32}, {-64, 0}}};
  const SubpolygonId near{1};
  const std::vector<Point> points = abreast();
  const Across across{prepared, near, points};
};

TEST_F(CheckAcross, FindsASiteThatAnEnvelopeLacks) {
  const std::span<const FunnelledSite> sites = across.sites();
  const Envelope envelope(across.diagonal(), sites.first(3));
  EXPECT_NO_THROW(envelope.check_covers(sites[2].funnel));
  EXPECT_THROW(envelope.check_covers(sites[3].funnel), std::logic_error);
}

TEST_F(CheckAcross, FindsSitesThatHaveChangedPlaces) {
  const Envelope envelope(across.diagonal(), across.sites());
  const Forest forest(envelope);
  auto* sites = const_cast<FunnelledSite*>(envelope.sites().data());
  std::swap(sites[0], sites[2]);
  EXPECT_THROW(envelope.check(), std::logic_error);
  EXPECT_THROW(forest.check(), std::logic_error);
}

}  // namespace
}  // namespace nearway::testing
