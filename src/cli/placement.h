// Points that are not in the domain: snapping them, and telling the user why they may not be.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>

#include "cli/run.h"

namespace nearway::cli {

/// For the sites or the queries of one file.
class Placement {
 public:
  /// `noun` is what one of the points is called.
  Placement(const Run& run, std::string noun, std::string plural = {});

  /// Snaps the rows, and counts those that stay outside. `counts(row)` chooses among them.
  void place(io::Points& rows, const std::function<bool(std::size_t)>& counts = {});

  /// Warns of any that stayed outside. Throws Error if almost all did, and reading the file in
  /// another way would bring them in.
  void conclude(const std::string& file, const io::PointSource& source) const;

 private:
  [[nodiscard]] std::string cure() const;

  const Run& run_;
  std::string noun_;
  std::string plural_;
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
void place(const Run& run, io::PointFile& file, std::string noun, std::string plural = {});

}  // namespace nearway::cli
