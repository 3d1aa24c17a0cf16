// Which variable of one climate goes with which of another.
//
//   const nearway::VariableNames past{"past.tif", {"heat", "rain"}, true};
//   const nearway::VariableNames present{"now.csv", {"RAIN", "HEAT"}};
//   nearway::find_partner(past, 0, present)->variable;  // 1
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/warning.h"

namespace nearway {

/// A table's columns of values, or a raster's bands.
struct VariableNames {
  std::string place;  ///< What warnings call the table or the raster.
  std::vector<std::string> names;
  bool is_raster = false;
};

/// Names for a raster's bands: each one's description, or if that is empty or is another's too,
/// its number from 1.
std::vector<std::string> name_bands(std::vector<std::string> descriptions);

/// Whether a name is one that programs give to a band that has none: "1", "Band1", "band_data".
bool is_made_up(std::string_view name);

/// A variable's position, by its exact name or else in any letter case. A raster's band may also be
/// named by its number from 1.
std::optional<std::size_t> find_variable(const VariableNames& climate, std::string_view name);

/// The variables of the past that a tolerance could be for, if it names none. The choice is clear
/// only if there is exactly one. `except` is the column that holds the tolerance, if one does.
std::vector<std::size_t> shared_variables(const VariableNames& past, const VariableNames& present,
                                          std::string_view except = {});

struct Partner {
  std::size_t variable = 0;
  std::optional<Warning> warning = {};  ///< If position decided, and not the names.
};

/// What goes with a variable of the past, in the present or in a raster of tolerances: the one of
/// the same name, or failing that a raster's band in the same position.
std::optional<Partner> find_partner(const VariableNames& past, std::size_t variable,
                                    const VariableNames& other);

}  // namespace nearway
