#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "nearway/cf.h"

namespace nearway {

/// A grid mapping's datum as part of a PROJ string. It is WGS84 if the mapping says nothing of it.
/// None if the mapping names a datum or an ellipsoid that is not known, and its numbers do not say
/// where that lies.
std::optional<std::string> datum_of(const CfVariable& mapping);

/// The name that a mapping gives to its datum, or else to its ellipsoid. Empty if it gives none.
std::string_view name_of_datum(const CfVariable& mapping);

}  // namespace nearway
