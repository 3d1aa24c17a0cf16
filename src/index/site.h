#pragma once

#include "geometry/place.h"
#include "nearway/index.h"

namespace nearway {

struct Site {
  Place place;
  SiteId id = 0;
};

}  // namespace nearway
