// What every command starts with: the options, the domain, and the clock.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/stats.h"
#include "io/points.h"
#include "nearway/domain.h"

namespace nearway::cli {

/// Prints a line on standard error, under the program's name.
void tell(const std::string& message);

class Run {
 public:
  /// Reads and builds the domain.
  Run(Options options, Stats& stats);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const io::Crs& crs() const { return options_.points.domain_crs; }

  void enter(Phase phase) { stats_.enter(phase); }

  /// The two files of points that follow DOMAIN.
  std::pair<io::PointFile, io::PointFile> read_points();

  [[nodiscard]] Progress progress(std::string_view task, std::size_t total) const;

  /// The progress of writing rows, which would garble them if they go to the same terminal.
  [[nodiscard]] Progress row_progress(std::string_view task, std::size_t total) const;

  /// A batch on the chosen threads that moves the bar on from `done`.
  [[nodiscard]] Batch batch(Progress& progress, std::size_t done = 0) const;

 private:
  Domain load_domain();

  Options options_;
  Stats& stats_;
  Domain domain_;
};

}  // namespace nearway::cli
