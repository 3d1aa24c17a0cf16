// Variables whose numbers are codes for labels, such as kinds of land cover. Each climate may have
// its own codes, so categories are compared by label.
#pragma once

#include <array>
#include <span>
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
  bool is_ordered = false;  ///< Whether near codes are near categories, as "low" and "middle" are.
};

/// False if the codes only mark a few special values of a quantity, as "land" does among shares of
/// sea ice. Then more of the different values lack a label than there are labels.
bool are_categories(std::span<const double> codes, std::span<const double> values);

struct Recoding {
  /// For the past and for the present, what each of its `codes` must become. A value that has no
  /// label stays as it is.
  std::array<std::vector<double>, 2> codes;
  std::vector<Warning> warnings = {};
};

/// Each label gets its first code in the past, and one that the past lacks a code that no sensible
/// tolerance reaches. Letter case and spaces do not count, unless they tell two labels apart. No
/// code moves if only one climate has labels, or if both have the same for each code. `tolerance`
/// is the variable's largest.
Recoding recode(const Categories& past, const Categories& present, double tolerance);

}  // namespace nearway::frontend
