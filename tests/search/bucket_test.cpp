#include "search/bucket.h"

#include <gtest/gtest.h>

#include <vector>

#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "support/random.h"

namespace nearway::testing {
namespace {

template <class Metric>
void check_buckets(double unit) {
  Random random(1);
  for (int round = 0; round < 20'000; ++round) {
    // A small lattice makes ties.
    const auto coordinate = [&] {
      return unit * (round % 2 == 0 ? random.integer(-2, 2) : random.uniform(-2, 2));
    };
    std::vector<Site> bucket(1 + random.index(kLargestBucket));
    for (Site& site : bucket) site.place.point = {coordinate(), coordinate()};
    const auto target = Metric::embed({coordinate(), coordinate()});
    ASSERT_TRUE(nearest_in_bucket<Metric>(bucket, target) ==
                nearest_one_by_one<Metric>(bucket, target))
        << "round " << round << " with a unit of " << unit;
  }
}

TEST(Bucket, GivesTheSameBitsOnAnyProcessor) {
  for (const double unit : {1e-9, 1.0, 1e6}) {
    check_buckets<Plane>(unit);
    check_buckets<Sphere>(unit);
  }
}

}  // namespace
}  // namespace nearway::testing
