#include "search/site_tree.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/plane.h"
#include "support/random.h"

namespace nearway {
namespace {

bool is_where_its_lines_lead(const KdTree<Plane>& tree, const Site& site) {
  const auto* branch = &tree[KdTree<Plane>::kRoot];
  while (!branch->is_bucket()) branch = &tree[branch->half(tree.half_of(*branch, site))];
  return std::ranges::count(branch->bucket, site.id, &Site::id) == 1;
}

// Signposts round to floats, which tell apart all of these lattices' points, some, or none.
TEST(SiteTree, UpdatesFollowTheLinesWhateverTheCoordinates) {
  testing::Random random(1);
  for (const auto& [origin, step] :
       {std::pair(0.0, 1.0), std::pair(-5e6, 0.1), std::pair(1e15, 1.0), std::pair(0.0, 1e-60),
        std::pair(-1e61, 1e60)}) {
    KdTree<Plane> tree({});
    std::vector<Site> live;
    for (SiteId id = 0; id < 3000; ++id) {
      live.push_back(
          {{{origin + step * random.integer(0, 40), origin + step * random.integer(0, 40)}}, id});
      tree.insert(live.back());
      while (!live.empty() && random.chance(id < 2000 ? 0.2 : 0.65)) {
        std::swap(live[random.index(live.size())], live.back());
        tree.remove(live.back());
        live.pop_back();
      }
      if (id % 100 != 0) continue;
      ASSERT_EQ(tree.sites().size(), live.size());
      for (const Site& site : live) ASSERT_TRUE(is_where_its_lines_lead(tree, site)) << origin;
    }
  }
}

}  // namespace
}  // namespace nearway
