// A domain that is made from another is built as if the options of both had been given together.
// What opens and what closes adds up, extents narrow, and any other option replaces the earlier.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "nearway/passages.h"
#include "nearway/warning.h"

namespace nearway::frontend {

/// As `DomainOptions::extent` and `clip`.
struct Clipping {
  std::optional<Extent> extent = {};
  std::vector<Polygon> clip = {};
};

/// What lies within both. Throws Error if nothing does.
Clipping within_both(Clipping earlier, Clipping later, bool lonlat);

/// A warning if the later domain's wider clearance has shut a named passage. Call this only if the
/// earlier domain had something opened, whose channels were drawn for its own clearance.
std::optional<Warning> check_still_open(const Passages& passages, const Domain& earlier,
                                        const Domain& later, const Spelling& spell);

}  // namespace nearway::frontend
