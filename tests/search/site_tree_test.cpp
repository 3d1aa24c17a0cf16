#include "search/site_tree.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "geometry/plane.h"
#include "search/value_tree.h"
#include "support/random.h"

namespace nearway {
namespace {

bool is_where_its_lines_lead(const KdTree<Plane>& tree, const Site& site) {
  const auto* branch = &tree[KdTree<Plane>::kRoot];
  while (!branch->is_bucket()) branch = &tree[branch->half(tree.half_of(*branch, site))];
  return std::ranges::count(branch->bucket, site.id, &Site::id) == 1;
}

// Packed splits round to floats, which tell apart all of these lattices' points, some, or none.
TEST(SiteTree, UpdatesFollowTheLinesWhateverTheCoordinates) {
  testing::Random random(1);
  for (const auto& [origin, step] :
       {std::pair(0.0, 1.0), std::pair(-5e6, 0.1), std::pair(1e15, 1.0), std::pair(0.0, 1e-60),
        std::pair(-1e61, 1e60)}) {
    KdTree<Plane> tree({}, {.checks_invariants = true});
    std::vector<Site> live;
    for (SiteId id = 0; id < 3000; ++id) {
      live.push_back(
          {{{origin + step * random.integer(0, 40), origin + step * random.integer(0, 40)}}, id});
      std::vector<BranchId> by_lines;
      tree.descend(live.back(), [&](BranchId at) { by_lines.push_back(at); });
      tree.insert(live.back(), [&](std::span<const BranchId> route) {
        EXPECT_TRUE(std::ranges::equal(route, by_lines));
      });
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

std::vector<Site> in_a_row(SiteId count) {
  std::vector<Site> sites;
  for (SiteId id = 0; id < count; ++id) sites.push_back({{{static_cast<double>(id), 0}}, id});
  return sites;
}

TEST(SiteTree, ChecksThatEachSiteIsWhereItBelongs) {
  const KdTree<Plane> tree(in_a_row(100));
  EXPECT_NO_THROW(tree.check());
  const_cast<SplitLine&>(tree[KdTree<Plane>::kRoot].line).position += 2;
  EXPECT_THROW(tree.check(), std::logic_error);
}

TEST(ValueTree, ChecksThatEachNodeHoldsItsSitesValues) {
  const auto value = [](SiteId id, std::size_t /*kind*/) { return static_cast<double>(id % 7); };
  const ValueTree<Plane> tree({{1}, value, in_a_row(100)}, SplitBy::kValue);
  EXPECT_NO_THROW(tree.check());
  const_cast<double&>(tree.values(0)[0]) = 6;
  EXPECT_THROW(tree.check(), std::logic_error);
}

}  // namespace
}  // namespace nearway
