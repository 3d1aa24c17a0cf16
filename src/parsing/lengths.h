// The units in which people may give a length.
#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace nearway {

/// Each unit's symbol and its metres. Longer symbols come before their endings.
inline constexpr std::array<std::pair<std::string_view, double>, 5> kLengthUnits{
    {{"km", 1000}, {"m", 1}, {"nmi", 1852}, {"mi", 1609.344}, {"ft", 0.3048}}};

}  // namespace nearway
