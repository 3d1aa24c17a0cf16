// Variables whose numbers are codes for labels, such as kinds of land cover. Each climate may have
// its own codes, so categories are compared by label.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "nearway/warning.h"

namespace nearway::frontend {

/// A variable's codes, with a label for each. Both lists are empty if it is not categorical.
struct Categories {
  std::string place;
  std::string variable;
  std::vector<double> codes = {};
  std::vector<std::string> labels = {};
};

struct Recoding {
  /// For the past and for the present, what each of its `codes` must become. A value that has no
  /// label stays as it is.
  std::array<std::vector<double>, 2> codes;
  std::optional<Warning> warning = {};  ///< If only one of the two has labels, so that none moves.
};

/// Each label gets its first code in the past. A label that the past lacks gets a code that no
/// sensible tolerance reaches.
Recoding recode(const Categories& past, const Categories& present);

}  // namespace nearway::frontend
