// What the command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/length.h"
#include "cli/tolerances.h"
#include "io/points.h"

namespace nearway::cli {

class Run;

enum class ReplayMode : std::uint8_t { kDynamic, kInsertOnly, kOffline };

struct Options {
  void (*command)(Run&) = nullptr;
  std::string domain;
  std::vector<std::string> tables;  ///< The other files that the command takes, in order.

  io::Crs crs;
  std::string layer;
  bool barrier = false;
  std::optional<Extent> extent;
  std::optional<Area> fill_holes;
  std::optional<Length> snap;
  io::PointOptions points;

  std::optional<std::size_t> k;
  std::optional<Length> within;
  bool matrix = false;
  bool no_shortcut = false;
  ReplayMode mode = ReplayMode::kDynamic;

  std::vector<Tolerance> tolerances;
  std::optional<double> years;
  bool backward = false;
  bool strict = false;

  std::optional<CellSize> cell;

  std::string output;
  std::string paths;
  std::string map;
  std::string credit;

  unsigned threads = 0;
  bool quiet = false;
  bool stats = false;

  [[nodiscard]] bool writes_raster() const { return io::has_extension(output, {".tif", ".tiff"}); }
};

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// None if the help or the version was asked for, and has been printed. Throws UsageError.
std::optional<Options> parse_options(int argc, const char* const* argv);

}  // namespace nearway::cli
