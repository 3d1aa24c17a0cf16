#pragma once

#include <optional>

#include "nearway/domain.h"

namespace nearway::io {

/// What a map shows of a domain's surroundings, which the domain itself does not know.
struct Scenery {
  /// Whether the domain is water, or land. None if that is not known.
  std::optional<bool> is_water = {};
  /// For a domain with a clearance: the same without it, whose edge is the true shore.
  std::optional<Domain> up_to_shore = {};
};

}  // namespace nearway::io
