// The rows of a table that count: those that --where chooses, and that can be points.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "io/table.h"

namespace nearway::io {

/// COLUMN=VALUE, or COLUMN!=VALUE.
struct Condition {
  std::string column;
  std::string value;
  bool is_negated = false;

  /// What the tables have had so far. Copies of the condition share it.
  struct Found {
    bool has_value = false;
    std::string near_miss;  ///< A cell that is the value but for its case, or the like.
  };
  std::shared_ptr<Found> found = std::make_shared<Found>();
};

/// Throws Error for a text of neither form.
Condition parse_condition(const std::string& text);

/// For when all tables have been read: a warning if the value was in none, or was also written
/// in another way.
std::optional<Warning> check_met(const Condition& condition);

/// The table with its columns' names `composed`, and only some of its rows. For each column that it
/// has, a row must equal one of the values that are asked for, and none of those that are refused.
/// With `only_points`, lines and polygons are left out too, with a warning. At its end, `next`
/// throws Error if there were rows and none was left.
std::unique_ptr<Table> choose_rows(std::unique_ptr<Table> table, std::span<const Condition> where,
                                   bool only_points, const Warn& warn);

}  // namespace nearway::io
