// A domain that is made from another is built as if the options of both had been given together.
// What opens and what closes adds up, extents narrow, and any other option replaces the earlier.
#pragma once

#include <optional>
#include <vector>

#include "nearway/domain.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// As `DomainOptions::extent` and `clip`.
struct Clipping {
  std::optional<Extent> extent = {};
  std::vector<Polygon> clip = {};
};

/// What lies within both. Throws Error if nothing does.
Clipping within_both(Clipping earlier, Clipping later, bool lonlat);

/// A warning if the later domain's wider clearance has shut a channel among the polygons `opened`,
/// which are those of both. The earlier ones were drawn for the earlier clearance.
std::optional<Warning> check_still_open(const std::vector<Polygon>& opened, const Domain& earlier,
                                        const Domain& later, const Spelling& spell);

}  // namespace nearway::frontend
