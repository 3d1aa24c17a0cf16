// CF's data types, missing data and packing (sections 2.2, 2.5.1 and 8.1).
#include <algorithm>
#include <cmath>
#include <utility>

#include "nearway/cf.h"
#include "parsing/decimals.h"
#include "parsing/text.h"

namespace nearway {
namespace {

double first_or(const std::vector<double>& numbers, double otherwise) {
  return numbers.empty() || !std::isfinite(numbers[0]) ? otherwise : numbers[0];
}

/// Bytes have none, since all of their values may be needed.
std::optional<double> default_fill(CfType type) {
  const double count = std::ldexp(1, 8 * type.bytes);
  if (type.kind == CfType::kOther || type.bytes < 2) return std::nullopt;
  if (type.kind == CfType::kFloat) return 9.9692099683868690e36;
  return type.kind == CfType::kSigned ? 1 - count / 2 : count - 1;
}

/// One end of the valid range.
struct ValidEnd {
  double value;
  CfType type = {};
};

std::pair<ValidEnd, ValidEnd> valid_ends(const CfVariable& variable) {
  const auto end = [&](const char* key, std::size_t i, double otherwise) {
    const char* source = variable.numbers("valid_range").size() == 2 ? "valid_range" : key;
    const std::vector<double> numbers = variable.numbers(source);
    if (numbers.empty()) return ValidEnd{otherwise};
    return ValidEnd{numbers[source == key ? 0 : i], variable.attributes.at(source).type};
  };
  return {end("valid_min", 0, -HUGE_VAL), end("valid_max", 1, HUGE_VAL)};
}

double wrap_of(const CfVariable& variable) {
  const double count = std::ldexp(1, 8 * variable.type.bytes);
  const std::string_view said = variable.text("_Unsigned");
  if (variable.type.kind == CfType::kUnsigned) return same_name(said, "false") ? -count : 0;
  if (variable.type.kind != CfType::kSigned) return 0;
  if (!said.empty()) return same_name(said, "true") ? count : 0;
  // The older way is a valid range that only unsigned bytes could fill.
  const auto [low, high] = valid_ends(variable);
  const bool is_whole = high.type.kind == CfType::kSigned || high.type.kind == CfType::kUnsigned;
  const bool needs_it =
      is_whole && high.value > 127 && high.value < 256 && (low.value >= 0 || std::isinf(low.value));
  return variable.type.bytes == 1 && needs_it ? count : 0;
}

void set_valid_range(Packing& packing, const CfVariable& variable) {
  auto [low, high] = valid_ends(variable);
  // The limits of packed integers are packed too, unless their type says otherwise.
  const bool is_packed = variable.type.kind != CfType::kFloat && packing.scale != 0 &&
                         (packing.scale != 1 || packing.offset != 0);
  const auto is_unpacked = [&](const ValidEnd& end) {
    return is_packed && end.type.kind == CfType::kFloat;
  };
  if (packing.scale < 0 && (is_unpacked(low) || is_unpacked(high))) {
    std::swap(low, high);
    for (ValidEnd* end : {&low, &high}) end->type.kind = CfType::kFloat;
  }
  const auto as_stored = [&](const ValidEnd& end) {
    if (is_unpacked(end)) return std::round((end.value - packing.offset) / packing.scale);
    return end.type == variable.type ? packing.wrapped(end.value) : end.value;
  };
  packing.valid_min = as_stored(low);
  packing.valid_max = as_stored(high);
}

}  // namespace

std::string_view CfVariable::text(std::string_view key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? std::string_view() : trimmed(found->second.text);
}

std::vector<double> CfVariable::numbers(std::string_view key) const {
  const auto found = attributes.find(key);
  if (found == attributes.end()) return {};
  if (const auto number = parse_number(text(key))) return {*number};
  std::vector<double> all = found->second.numbers;
  if (found->second.type == CfType{CfType::kFloat, 4}) {
    for (double& number : all) {
      if (std::abs(number) < 0x1p128) number = as_decimal(static_cast<float>(number));
    }
  }
  return all;
}

Packing packing_of(const CfVariable& variable, bool is_in_file) {
  Packing packing{.is_single = variable.type == CfType{CfType::kFloat, 4},
                  .scale = first_or(variable.numbers("scale_factor"), 1),
                  .offset = first_or(variable.numbers("add_offset"), 0),
                  .wrap = wrap_of(variable)};
  for (const char* key : {"_FillValue", "missing_value"}) {
    std::vector<double> marks = variable.numbers(key);
    if (marks.empty()) continue;
    // Data that are doubles may hold a float's mark as its decimal, or widened.
    const std::vector<double>& widened = variable.attributes.at(key).numbers;
    if (widened != marks) marks.insert(marks.end(), widened.begin(), widened.end());
    for (const double mark : marks) packing.no_data.push_back(packing.wrapped(mark));
  }
  if (is_in_file && !variable.attributes.contains("_FillValue") && packing.wrap == 0) {
    if (const auto fill = default_fill(variable.type)) packing.no_data.push_back(*fill);
  }
  set_valid_range(packing, variable);
  return packing;
}

}  // namespace nearway
