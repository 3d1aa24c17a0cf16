// What `--tolerance` asks for, and the columns of the two climates that it means.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "frontend/pairing.h"
#include "io/climate.h"
#include "nearway/analogs.h"

namespace nearway::cli {

/// A --tolerance as typed: "temperature=0.25", "rain=rain_sd", "spread.tif" or "0.25".
struct Tolerance {
  std::string variable;  ///< Empty if none was named.
  std::string amount;
  std::optional<double> number;  ///< The amount, if it is one.
};

/// Throws Error for a negative number or an empty part.
Tolerance parse_tolerance(const std::string& text);

/// A --pair as typed: "bio_2=bio02".
using Pair = frontend::GivenPair;

/// Throws Error unless it has both parts.
Pair parse_pair(const std::string& text);

/// The columns that the tolerances name, with their partners. Empty if any could be meant.
Names columns_named(std::span<const Tolerance> tolerances, std::span<const Pair> pairs);

struct Comparison {
  Names names;
  std::vector<Variable> variables;          ///< Views of the climates.
  Names rules;                              ///< "temperature by at most 0.25".
  std::deque<std::vector<double>> sampled;  ///< Tolerances from rasters, and recoded categories.
};

struct Options;

/// For climates whose points are in `crs`. Throws Error if a variable is missing from either, or if
/// it is not clear which is meant.
Comparison compare(const Options& options, const io::Climate& past, const io::Climate& present,
                   const io::Crs& crs);

}  // namespace nearway::cli
