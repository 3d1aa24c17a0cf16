#pragma once

#include <optional>
#include <string_view>

namespace nearway {

/// The metres in a unit of length as UDUNITS writes it: "km", "US_survey_foot", "100 m". None for
/// any other unit.
std::optional<double> metres_in(std::string_view units);

}  // namespace nearway
