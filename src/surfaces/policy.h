// Which method finds the sites that an interpolation needs. None changes a value, but for rounding.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "api/domain_impl.h"
#include "surfaces/bands.h"

namespace nearway::surfaces {

enum class Method : std::uint8_t {
  kIndex,         ///< Each point asks an `Index`.
  kNearestWaves,  ///< Waves from the sites, under ceilings.
  kWholeWaves,    ///< Waves that go all the way, when every site counts.
};

/// The most sites that are listed at once, over all points. Vertices may list twice as many.
inline constexpr std::size_t kMostListed = std::size_t{1} << 24;

/// How many points to take at once, if each needs a list of so many sources.
inline std::size_t most_points(Method method, std::size_t listed) {
  if (method == Method::kWholeWaves) return kCellsInBand;
  return std::clamp<std::size_t>(kMostListed / listed, 1, kCellsInBand);
}

/// `listed` is how many of the sources each point needs, unless it `wants_all`.
inline Method method_for(const Domain::Impl& domain, std::size_t sources, std::size_t points,
                         std::size_t listed, bool wants_all) {
  const std::size_t vertices = domain.info().vertices;
  const Switches& switches = domain.switches();
  if (wants_all) {
    // Waves first prepare the whole mesh, which a handful of pairs would not repay. 16 to 256.
    const bool pays = 64 * std::max(points, sources) >= vertices;
    return switches.is_on(SpeedUp::kSiteWaves, pays) ? Method::kWholeWaves : Method::kIndex;
  }
  // Ceilings take a few passes over the mesh for each listed site, so they need many points. An
  // index does as well with no holes, or among sites so dense that most are in plain view. 4 to 32.
  const bool pays =
      domain.info().parts_with_holes > 0 && points >= vertices / 8 && sources <= vertices / 8;
  const bool fits = listed * vertices <= 2 * kMostListed;
  return fits && switches.is_on(SpeedUp::kSiteWaves, pays) ? Method::kNearestWaves : Method::kIndex;
}

}  // namespace nearway::surfaces
