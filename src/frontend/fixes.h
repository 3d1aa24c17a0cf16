// The rules for the fixes of tracks that legs.h leaves to the front ends.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "nearway/legs.h"
#include "parsing/date_numbers.h"  // For columns of times that are numbers already.

namespace nearway::frontend {

/// False if the ids seem to name whose the fixes are: some leg goes somewhere, but none changes its
/// id, unless to or from a blank. `id_of` takes a fix's position.
bool ids_tell_fixes_apart(std::span<const Leg> legs,
                          const std::function<std::string(std::size_t)>& id_of);

}  // namespace nearway::frontend
