#include "frontend/remake.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/domain_impl.h"
#include "frontend/laid_out.h"
#include "parsing/text.h"

namespace nearway::frontend {

Clipping within_both(Clipping earlier, Clipping later, bool lonlat) {
  if (!earlier.extent && earlier.clip.empty()) return later;
  if (!later.extent && later.clip.empty()) return earlier;
  const std::vector<Polygon> first = laid_out(
      {}, {.lonlat = lonlat, .barrier = true, .extent = earlier.extent, .clip = earlier.clip});
  std::vector<Polygon> both =
      laid_out(first, {.lonlat = lonlat, .extent = later.extent, .clip = later.clip});
  if (both.empty())
    throw Error("the extent lies wholly beyond that of the domain that this one is made from");
  return {{}, std::move(both)};
}

std::optional<Warning> check_still_open(const std::vector<Polygon>& opened, const Domain& earlier,
                                        const Domain& later, const Spelling& spell) {
  const auto clearance_of = [](const Domain& own) { return own.impl().atlas().limits().clearance; };
  if (opened.empty() || clearance_of(later) <= clearance_of(earlier)) return std::nullopt;
  const DomainOptions options{.lonlat = later.info().lonlat, .clearance = clearance_of(later)};
  for (const Polygon& channel :
       laid_out(opened, {.lonlat = options.lonlat, .extent = later.info().extent})) {
    // One that lies in open water, as some straits' do, needs no room of its own.
    const auto shut = std::ranges::find_if(channel.outer, [&](Point point) {
      return !later.contains(point) &&
             earlier.straight_distance(point, earlier.nearest_point(point)) <=
                 1.5 * clearance_of(earlier);
    });
    if (shut == channel.outer.end() || !laid_out({channel}, options).empty()) continue;
    return Warning{Warning::Code::kTooNarrow,
                   {},
                   fmt::format("this clearance shuts the channel that was opened at {}. To keep it "
                               "open, give it to {} again, together with the clearance.",
                               to_text(*shut), spell("open", {}))};
  }
  return std::nullopt;
}

}  // namespace nearway::frontend
