#include "nearway/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parsing/decimals.h"
#include "parsing/numbers.h"
#include "parsing/text.h"

namespace nearway {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

double as_single(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max() ? static_cast<float>(value) : value;
}

/// NetCDF often keeps a scale as a float.
double as_written(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max() && as_single(value) == value
             ? as_decimal(static_cast<float>(value))
             : value;
}

/// `Packing::unpack` for one number at a time.
class Unpacker {
 public:
  explicit Unpacker(const Packing& packing)
      : packing_(packing), scale_(as_written(packing.scale)), offset_(as_written(packing.offset)) {}

  double operator()(double stored) const {
    if (!packing_.has_data(stored)) return kNoValue;
    stored = packing_.is_single ? as_written(stored) : packing_.wrapped(stored);
    return scale_ == 1 && offset_ == 0 ? stored : decimal_sum(stored * scale_, offset_);
  }

 private:
  const Packing& packing_;
  double scale_;
  double offset_;
};

}  // namespace

bool Packing::has_data(double stored) const {
  stored = wrapped(stored);
  // A file may give -9999.9 as a double for data that are floats.
  const auto as_stored = [&](double mark) { return is_single ? as_single(mark) : mark; };
  return std::isfinite(stored) && !(stored < as_stored(valid_min)) &&
         !(stored > as_stored(valid_max)) &&
         std::ranges::find(no_data, stored, as_stored) == no_data.end();
}

void Packing::unpack(std::span<double> numbers) const {
  std::ranges::transform(numbers, numbers.begin(), Unpacker(*this));
}

void Packing::mend(std::span<double> values, bool are_single) const {
  const Unpacker unpacked(*this);
  const double rounding = are_single ? 0x1p-22 : 0x1p-50;
  for (double& value : values) {
    const auto gives_value = [&](double stored) {
      const double size = std::abs(stored * scale) + std::abs(offset);
      return std::abs(stored * scale + offset - value) <= rounding * size;
    };
    const double stored = (value - offset) / scale;
    if (gives_value(std::round(stored))) {
      value = unpacked(std::round(stored));
    } else if (is_single && !are_single && gives_value(as_single(stored))) {
      value = unpacked(as_single(stored));
    } else if (!has_data(stored)) {
      value = kNoValue;
    } else if (are_single) {
      value = as_written(value);
    }
  }
}

std::optional<double> read_value(std::string_view text) { return read_alone(trimmed(text), false); }

std::optional<Warning> check_value(std::string_view variable, double value, std::string_view text) {
  if (value == -999 || value == -9999 || value == -32768 || std::abs(value) > 1e19) {
    return Warning{Warning::Code::kSuspectValue,
                   {},
                   fmt::format("{} is {}, which counts as a value.", in_quotes(variable), value)};
  }
  if (!std::isnan(value) || text.empty() || means_missing(trimmed(text))) return std::nullopt;
  return Warning{Warning::Code::kNotANumber,
                 {},
                 fmt::format("{} is {}, which is not a number. Such cells count as missing.",
                             in_quotes(variable), in_quotes(text))};
}

}  // namespace nearway
