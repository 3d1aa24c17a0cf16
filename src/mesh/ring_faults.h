// What is wrong with single rings. The winding rule of `find_coverage` mends each fault, so this
// file only reports them to the user.
#pragma once

#include <vector>

#include "mesh/overlay.h"
#include "nearway/domain.h"

namespace nearway {

/// Rings with no area, spikes, slits and self-crossings. A ring that only touches itself is sound.
std::vector<Repair> find_ring_faults(const Overlay& overlay);

}  // namespace nearway
