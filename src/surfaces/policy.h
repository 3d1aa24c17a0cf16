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

/// The most sites that are listed at once, over all points, or over all vertices.
inline constexpr std::size_t kMostListed = std::size_t{1} << 24;

/// How many points to take at once, if each needs a list of so many sources.
inline std::size_t most_points(Method method, std::size_t listed) {
  if (method == Method::kWholeWaves) return kCellsInBand;
  return std::clamp<std::size_t>(kMostListed / listed, 1, kCellsInBand);
}

/// `listed` is how many of the sources each point needs. Waves cross the whole mesh, so they pay
/// only for many points. Among dense sites most of the nearest are in plain view, which an index
/// makes use of.
inline Method method_for(const Domain::Impl& domain, std::size_t sources, std::size_t points,
                         std::size_t listed, bool wants_all) {
  const std::size_t vertices = domain.info().vertices;
  const auto uses_waves = [&](bool pay) {
    return domain.switches().is_on(SpeedUp::kSiteWaves, pay);
  };
  if (wants_all)
    return uses_waves(64 * std::max(points, sources) >= vertices) ? Method::kWholeWaves
                                                                  : Method::kIndex;
  const bool pay = points >= vertices / 8 && sources <= vertices / 8;
  return listed * vertices <= 2 * kMostListed && uses_waves(pay) ? Method::kNearestWaves
                                                                 : Method::kIndex;
}

}  // namespace nearway::surfaces
