#pragma once

#include <optional>
#include <string_view>

namespace nearway {

/// Of a unit of length as UDUNITS writes it: "km", "US_survey_foot", "100 m". None for any other.
std::optional<double> metres_in(std::string_view units);

}  // namespace nearway
