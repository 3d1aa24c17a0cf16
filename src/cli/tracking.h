// What `legs` and `positions` share: the fixes, and what is said, written and drawn of their legs.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/fix_file.h"
#include "cli/outputs.h"
#include "nearway/positions.h"

namespace nearway::cli {

class Tracking {
 public:
  /// Reads the fixes, builds the domain, and places them in it.
  Tracking(Run& run, FixFile::TimeReader read_times);

  [[nodiscard]] const FixFile& file() const { return file_; }
  [[nodiscard]] PlaceOf place_of() const {
    return [this](std::size_t row) { return file_.place(row); };
  }

  /// Those columns, after the --by column if there is one.
  [[nodiscard]] std::vector<io::Column> with_track(std::vector<io::Column> columns) const;
  /// Starts the cells of a row with those columns, for the track of a fix.
  void start_row(std::vector<io::Cell>& cells, std::size_t fix) const;

  /// Opens the outputs. The legs go to the table of results too, unless that has its `own` columns.
  [[nodiscard]] Outputs open_outputs(std::vector<io::Column> own = {}) const;

  /// Gives the warnings, and writes the legs.
  void report(std::span<const Leg> legs, std::span<const Warning> warnings, Outputs& outputs);

  [[nodiscard]] std::string draw(std::span<const Leg> legs,
                                 std::span<const Position> positions) const;

 private:
  Run& run_;
  FixFile file_;
  const Names* tracks_;  ///< The cells of the --by column, or null.
};

}  // namespace nearway::cli
