#include "search/split_line.h"

#include <algorithm>
#include <array>
#include <bit>
#include <compare>

#include "base/check.h"
#include "base/put_first.h"

namespace nearway {
namespace {

struct Key {
  double position;
  SiteId id;

  auto operator<=>(const Key&) const = default;
};

}  // namespace

std::size_t halve(std::span<Site> sites, SplitLine& line) {
  NEARWAY_ASSERT(sites.size() >= 2);
  Box box;
  for (const Site& site : sites) box.add(site.place.point);
  line.is_upright = box.max.x - box.min.x >= box.max.y - box.min.y;
  const auto key = [line](const Site& site) {
    return Key{line.coordinate(site.place.point), site.id};
  };

  // The median of a sample nearly always serves, and takes one pass where the true one takes three.
  std::array<Key, 127> keys;
  const std::size_t taken =
      (std::size_t{1} << std::clamp<int>((std::bit_width(sites.size()) + 1) / 2, 1, 7)) - 1;
  const auto sample = std::span(keys).first(taken);
  keys[0] = {};  // GCC cannot tell that the loop runs.
  for (std::size_t i = 0; i < taken; ++i)
    sample[i] = key(sites[(2 * i + 1) * sites.size() / (2 * taken)]);
  std::ranges::nth_element(sample, sample.subspan(taken / 2).begin());
  line = {sample[taken / 2].position, sample[taken / 2].id, line.is_upright};
  const std::size_t before =
      put_first(sites, [line](const Site& site) { return line.has_before(site); });
  if (3 * std::min(before, sites.size() - before) >= sites.size()) return before;

  const std::size_t middle = sites.size() / 2;
  std::ranges::nth_element(sites, sites.subspan(middle).begin(), {}, key);
  line = {key(sites[middle]).position, sites[middle].id, line.is_upright};
  return middle;
}

}  // namespace nearway
