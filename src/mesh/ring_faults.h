// What is wrong with single rings. Winding counts mend it; this only tells the user.
#pragma once

#include <vector>

#include "mesh/overlay.h"
#include "nearway/domain.h"

namespace nearway {

/// Rings with no area, spikes, slits and self-crossings. A ring that only touches itself is sound.
std::vector<Repair> find_ring_faults(const Overlay& overlay);

}  // namespace nearway
