#include "frontend/fixes.h"

#include <algorithm>
#include <utility>

namespace nearway::frontend {

bool ids_tell_fixes_apart(std::span<const Leg> legs,
                          const std::function<std::string(std::size_t)>& id_of) {
  std::string end;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    if (i == 0 || legs[i - 1].to != legs[i].from) end = id_of(legs[i].from);
    const std::string start = std::exchange(end, id_of(legs[i].to));
    if (!start.empty() && !end.empty() && start != end) return true;
  }
  return std::ranges::none_of(legs, [](const Leg& leg) { return leg.straight_distance > 0; });
}

}  // namespace nearway::frontend
