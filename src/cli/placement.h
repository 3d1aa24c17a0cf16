// Points that are not in the domain: snapping them, and telling the user why they may not be.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>

#include "cli/run.h"

namespace nearway::cli {

/// What the points of a file are to the user.
struct Role {
  std::string_view noun;
  std::string_view plural = {};
  /// Whether those outside get no row in the results, so that the warning must name them.
  bool is_left_out = false;
};

inline constexpr Role kSites{.noun = "site", .is_left_out = true};
inline constexpr Role kQueries{"query", "queries"};
inline constexpr Role kPoints{"point"};
inline constexpr Role kPlaces{"place"};

/// For the sites or the queries of one file.
class Placement {
 public:
  Placement(const Run& run, Role role);

  /// Snaps the rows, and counts those that stay outside. `counts(row)` chooses among them.
  void place(io::Points& rows, const std::function<bool(std::size_t)>& counts = {});

  /// Warns of any that stayed outside. Throws Error if almost all did, and reading the file in
  /// another way would bring them in.
  void conclude(const std::string& file, const io::PointSource& source) const;

 private:
  [[nodiscard]] std::string cure() const;

  const Run& run_;
  Role role_;
  double snap_ = -1;
  std::size_t rows_ = 0;
  std::size_t usable_ = 0;
  std::size_t outside_ = 0;
  io::Names names_;  ///< Of the first few outside.
  double nearest_;
  double farthest_ = 0;
  std::map<double, std::size_t> within_;  ///< How many more each round --snap would take in.
};

/// All of that for a whole file.
void place(const Run& run, io::PointFile& file, Role role);

}  // namespace nearway::cli
