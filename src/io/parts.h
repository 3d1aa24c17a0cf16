// Choosing among the tables of one file: its sheets, its layers, or the files packed in it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/table.h"

namespace nearway::io {

struct Part {
  std::string name;
  /// Opens the table at its first row, under the name that messages give it.
  std::function<std::unique_ptr<Table>(const std::string& name, const Warn& warn)> open;
  bool is_likely = true;  ///< An unlikely part serves only if it is named, or alone.
};
using Parts = std::vector<Part>;

/// Opens the part that is `wanted`, or with no name the only one that can serve. Throws Error
/// otherwise.
std::unique_ptr<Table> open_part(const std::string& file, const Parts& parts,
                                 const std::string& wanted, const Schema& schema, const Warn& warn);

}  // namespace nearway::io
