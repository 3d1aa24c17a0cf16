#include "frontend/remake.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/domain_impl.h"
#include "mesh/layout.h"
#include "parsing/text.h"

namespace nearway::frontend {

Clipping within_both(Clipping earlier, Clipping later, bool lonlat) {
  if (!earlier.extent && earlier.clip.empty()) return later;
  if (!later.extent && later.clip.empty()) return earlier;
  const auto clipped = [&](const std::vector<Polygon>& polygons, const Clipping& by, bool barrier) {
    const DomainOptions options{
        .lonlat = lonlat, .barrier = barrier, .extent = by.extent, .clip = by.clip};
    return outline_of(lay_out(polygons, options).united.partition);
  };
  const std::vector<Polygon> first = clipped({}, earlier, true);
  try {
    return {{}, clipped(first, later, false)};
  } catch (const NoArea&) {
    throw Error("the extent lies wholly beyond that of the domain that this one is made from");
  }
}

std::optional<Warning> check_still_open(const Passages& passages, const Domain& earlier,
                                        const Domain& later, const Spelling& spell) {
  const auto clearance_of = [](const Domain& own) { return own.impl().atlas().limits().clearance; };
  if (clearance_of(later) <= clearance_of(earlier)) return std::nullopt;
  const std::vector<PassageState> now = passages.states(later);
  Names shut;
  for (const PassageState& before : passages.states(earlier)) {
    const auto after = std::ranges::find(now, before.name, &PassageState::name);
    if (before.is_open && after != now.end() && !after->is_open) shut.push_back(before.name);
  }
  if (shut.empty()) return std::nullopt;
  return Warning{
      Warning::Code::kTooNarrow,
      {},
      fmt::format("with this clearance, no way leads through {}. To keep a passage open, "
                  "name it in {} together with the clearance.",
                  listed(shut), spell("open", {}))};
}

}  // namespace nearway::frontend
