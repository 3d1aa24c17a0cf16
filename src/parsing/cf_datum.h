#pragma once

#include <optional>
#include <string>

#include "nearway/cf.h"

namespace nearway {

struct Datum {
  std::string definition;  ///< As part of a PROJ string.
  /// Set if the mapping names a datum or an ellipsoid that is not known, and its numbers do not say
  /// where that lies. The definition is then only a guess.
  std::optional<Warning> warning = {};
};

/// A grid mapping's datum. It is WGS84 if the mapping says nothing of it.
Datum datum_of(const CfVariable& mapping);

}  // namespace nearway
