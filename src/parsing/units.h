// The units that files state for their variables, such as "degC" or "kg m-2 s-1".
#pragma once

#include <string_view>

namespace nearway {

/// Whether two texts state different units. Spellings of one unit do not differ: "°C" and
/// "degree_Celsius", or "mm/day" and "mm d-1". Nor does an empty text from any other. Between
/// `differences`, such as a value and its tolerance, a kelvin is a degree Celsius.
bool units_differ(std::string_view a, std::string_view b, bool are_differences = false);

}  // namespace nearway
