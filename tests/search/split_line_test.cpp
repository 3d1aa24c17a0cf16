#include "search/split_line.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace nearway {
namespace {

// A period that matches the sample's stride shows it only the leftmost sites. One of 1 puts all the
// sites at a point.
TEST(SplitLine, LeavesAThirdOnEachSideWhateverTheOrder) {
  for (const std::size_t size : {17, 62, 310, 1024, 5000}) {
    for (std::size_t period = 1; period < 100; ++period) {
      std::vector<Site> sites;
      for (std::size_t i = 0; i < size; ++i)
        sites.push_back(
            {{{static_cast<double>((i + period / 2) % period), 0}}, static_cast<SiteId>(i)});
      SplitLine line;
      const std::size_t before = halve(sites, line);
      ASSERT_GE(3 * std::min(before, size - before), size);
      for (std::size_t i = 0; i < size; ++i) ASSERT_EQ(line.has_before(sites[i]), i < before);
    }
  }
}

}  // namespace
}  // namespace nearway
