#include "geometry/plane.h"
#include "holes/core/event_queue.h"
#include "holes/core/site_locator.h"
#include "holes/lakeland.h"
#include "mesh/mesh.h"

namespace nearway::testing {
namespace {

TEST(Pockets, AreNotEnteredByPathsThatPassThem) {
  const std::vector<Point> sites{{399.5, 1.5}};
  expect_pays(SpeedUp::kPockets, 2, asking(sites, {{0.5, 1.5}}), inlets());
}

TEST(EventQueue, GivesCornersAndConesByTheirKeys) {
  EventQueue<char> queue;
  queue.push_cone(3, 'c');
  queue.push_corner(2, VertexId{7}, 5);
  queue.push_cone(1, 'a');
  EXPECT_EQ(queue.cone(queue.pop()), 'a');
  queue.push_cone(4, 'd');
  const auto corner = queue.pop();
  EXPECT_EQ(std::tuple(corner.is_cone(), corner.corner(), corner.stamp),
            std::tuple(false, VertexId{7}, 5));
  EXPECT_EQ(queue.cone(queue.pop()), 'c');
  EXPECT_EQ(queue.cone(queue.pop()), 'd');
  EXPECT_EQ(queue.slots(), 2);
}

TEST(SiteLocator, KeepsASourceForAsLongAsAnySiteIsAtItsPoint) {
  const Mesh mesh(inlets());
  const MeasuredMesh<Plane> measured(mesh.components()[ComponentId{0}]);
  const auto site = [&](Point point, SiteId id) {
    return Site{{point, mesh.locate(point).value().triangle}, id};
  };
  SiteLocator<Plane> locator(measured, std::vector{site({1, 1}, 10), site({1, 1}, 11)});
  EXPECT_FALSE(locator.insert(site({1, 1}, 12)));
  EXPECT_FALSE(locator.remove(site({1, 1}, 10)));
  EXPECT_FALSE(locator.remove(site({1, 1}, 12)));
  EXPECT_EQ(locator.sources()[SourceId{0}].sites, std::vector<SiteId>{11});
  EXPECT_EQ(locator.insert(site({5, 0.5}, 13)).value().id, 1);
  EXPECT_EQ(locator.remove(site({1, 1}, 11)).value().id, 0);
  EXPECT_EQ(locator.insert(site({7, 0.5}, 14)).value().id, 0);
  locator.check();
}

}  // namespace
}  // namespace nearway::testing
