// From the numbers that a file stores to the decimals that they stand for.
//
//   std::vector<double> values{3, -9999};
//   nearway::Packing{.scale = 0.1, .no_data = {-9999}}.unpack(values);  // exactly 0.3, and NaN
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "nearway/warning.h"

namespace nearway {

/// How a variable is stored. A value is `stored * scale + offset`.
struct Packing {
  /// The stored numbers are 32-bit floats, each of which counts as its shortest decimal.
  bool is_single = false;
  /// `scale` and `offset` also count as decimals, if they are 32-bit floats that were widened.
  double scale = 1;
  double offset = 0;
  /// `no_data` and the valid range apply to stored numbers. The range includes its ends.
  std::vector<double> no_data = {};
  double valid_min = -std::numeric_limits<double>::infinity();
  double valid_max = std::numeric_limits<double>::infinity();
  /// For integers stored in a type of the other sign: 256 makes bytes unsigned, and -256 signed.
  /// `no_data` and the valid range apply after wrapping.
  double wrap = 0;

  /// The integer that a stored one stands for.
  [[nodiscard]] double wrapped(double stored) const {
    return (wrap > 0 ? stored < 0 : stored >= -wrap / 2) ? stored + wrap : stored;
  }

  /// Whether a stored number is valid and no mark for no data. False if it is not finite.
  [[nodiscard]] bool has_data(double stored) const;

  /// Turns stored numbers into values, with NaN for no data.
  void unpack(std::span<double> numbers) const;

  /// For values that another library has scaled, in 32-bit floats if `are_single`: takes out its
  /// rounding, so that they equal those of `unpack`. A value that no stored number gives stays as
  /// it is.
  void mend(std::span<double> values, bool are_single) const;
};

/// A number as people and spreadsheets spell it: "1 234,5" or "(3.5)". None for any other text,
/// and for one that leaves doubt, as "3,582" does.
std::optional<double> read_value(std::string_view text);

/// A warning, with no place, if a variable's value looks like a mark for no data; or if it is NaN,
/// and the `text` that it was read from is no usual word for that.
std::optional<Warning> check_value(std::string_view variable, double value,
                                   std::string_view text = {});

}  // namespace nearway
