// The picture of some tracks: every distinct leg, with a colour and a name for each track.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/gis/crs.h"
#include "io/maps/scenery.h"
#include "nearway/positions.h"

namespace nearway::io {

struct TrackMap {
  const Domain& domain;
  const Crs& crs;
  Scenery scenery;
  std::span<const Fix> fixes;  ///< With tracks numbered from 0, as by `number_tracks`.
  std::span<const Leg> legs;
  std::span<const Position> positions;  ///< If there are any, they get the dots, and not the fixes.
  /// By a fix's position: the name of its track, and its own. Either may be empty.
  std::function<std::string_view(std::size_t)> track_name;
  std::function<std::string_view(std::size_t)> fix_name;

  /// Progress counts legs.
  [[nodiscard]] std::string svg(std::string_view credit, const Batch& batch) const;
};

}  // namespace nearway::io
