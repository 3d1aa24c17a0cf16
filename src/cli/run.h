// What every command starts with: the options, the domain, and the clock.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/stats.h"
#include "geometry/box.h"
#include "io/domain_file.h"
#include "io/points.h"
#include "nearway/index.h"

namespace nearway::cli {

/// Prints a line on standard error, under the program's name.
void tell(const std::string& message);

class Run {
 public:
  /// Reads the domain's file, if one is named.
  Run(Options options, Stats& stats);

  /// For a command that makes its own.
  void use_domain_file(io::DomainFile file, const std::string& name);

  /// Whether `build_domain` will go by the points, as for the extent round barriers.
  [[nodiscard]] bool domain_needs_points() const;
  void build_domain(std::initializer_list<const io::PointFile*> files);

  /// Reads the two files of points that follow DOMAIN, and builds the domain.
  std::pair<io::PointFile, io::PointFile> read_points();

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Domain& domain() const { return *domain_; }
  /// The box round the domain's outline.
  [[nodiscard]] Box extent() const;
  [[nodiscard]] const io::Crs& crs() const { return options_.points.domain_crs; }
  /// If the domain is a raster.
  [[nodiscard]] const std::optional<Grid>& grid() const { return file_.grid; }

  void enter(Phase phase) { stats_.enter(phase); }

  [[nodiscard]] Progress progress(std::string_view task, std::size_t total) const;

  /// A bar would garble rows that go to the same terminal.
  [[nodiscard]] bool shows_row_progress() const;

  [[nodiscard]] IndexOptions index_options(Mode mode = Mode::kDynamic) const {
    return {mode, !options_.no_shortcut, options_.threads};
  }

  /// A batch on the chosen threads that moves the bar on from `done`.
  [[nodiscard]] Batch batch(Progress& progress, std::size_t done = 0) const;

 private:
  void settle_crs(bool points_are_lonlat);
  void warn_of_domain() const;

  Options options_;
  Stats& stats_;
  io::DomainFile file_;
  std::string file_name_;
  std::optional<Domain> domain_;
};

}  // namespace nearway::cli
