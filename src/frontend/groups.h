// Points that cannot reach each other, because they lie in different parts of the domain.
//
// Front ends add all of a matrix's points, and all sites. Of pairs they add only the ends of those
// with no path, and of queries only those with no answer, so that sound work pays nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearway/checks.h"

namespace nearway::frontend {

/// Sorts points into groups, one for each part that holds some. The checker must outlive it.
class Groups {
 public:
  explicit Groups(const Checker& checker) : checker_(checker) {}

  /// Takes points as they are after any snap. Those outside belong to no group. `name_of(i)` is the
  /// id of `points[i]`, and is called on this thread.
  void add(std::span<const Point> points, const std::function<std::string(std::size_t)>& name_of,
           const Batch& batch = {});

  /// How many groups there are, which points are cut off from the group in the largest part, and
  /// what would help. None unless there are two groups.
  [[nodiscard]] std::optional<Warning> warning(std::string place) const;

 private:
  struct Group {
    std::vector<Point> points;  ///< The first few that differ.
    std::vector<std::string> names;
    std::size_t unnamed = 0;
  };

  const Checker& checker_;
  std::map<std::int64_t, Group> groups_;  ///< By part.
};

}  // namespace nearway::frontend
