// Where the named passages lie. The lines are approximate, and model-drawn.
#pragma once

#include <span>
#include <string_view>

#include "nearway/geometry.h"

namespace nearway {

/// A passage's lines in longitude and latitude, with great circles between the points.
struct PassageLines {
  std::string_view name;
  /// The channel, in three stretches. The points of the first and the last are at sea on any map.
  Line approach;
  Line narrows;
  Line departure;
  /// Across the narrows, from well inland to well inland.
  Line gate;
};

std::span<const PassageLines> passage_lines();

}  // namespace nearway
