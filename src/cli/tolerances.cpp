#include "cli/tolerances.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/suggest.h"

namespace nearway::cli {
namespace {

std::size_t find_variable(const io::Climate& climate, const std::string& name) {
  const auto found = std::ranges::find_if(
      climate.variables, [&](const std::string& other) { return io::same_name(other, name); });
  if (found != climate.variables.end()) return found - climate.variables.begin();
  throw Error(fmt::format("{}: there is no variable {} among {}.{}", climate.name,
                          io::in_quotes(name), io::listed(climate.columns),
                          suggestion(name, climate.columns)));
}

/// The one variable that both climates have, for a tolerance that names none.
std::string only_variable(const Tolerance& tolerance, const io::Climate& past,
                          const io::Climate& present) {
  io::Names shared;
  for (const std::string& name : past.variables) {
    if (io::has_name(present.variables, name) && !io::same_name(name, tolerance.amount)) {
      shared.push_back(name);
    }
  }
  if (shared.size() == 1) return shared[0];
  if (shared.empty()) {
    throw Error(fmt::format("{} and {} share no column of numbers. They have {}, and {}.",
                            past.name, present.name, io::listed(past.columns),
                            io::listed(present.columns)));
  }
  throw Error(fmt::format("{}: the tolerance could be for {}. Name one, as in --tolerance {}={}.",
                          past.name, io::listed(shared), shared[0], tolerance.amount));
}

void check_not_negative(std::span<const double> tolerances, const io::Climate& past,
                        const std::string& source) {
  const auto negative = std::ranges::find_if(tolerances, [](double value) { return value < 0; });
  if (negative == tolerances.end()) return;
  throw Error(fmt::format("{}: the tolerance {} is {} for the place {}, but cannot be negative.",
                          past.name, io::in_quotes(source), *negative,
                          io::in_quotes(past.ids[negative - tolerances.begin()])));
}

}  // namespace

Tolerance parse_tolerance(const std::string& text) {
  const std::size_t sign = text.rfind('=');
  const bool is_named = sign != std::string::npos;
  Tolerance tolerance{std::string(io::trimmed(text.substr(0, is_named ? sign : 0))),
                      std::string(io::trimmed(text.substr(is_named ? sign + 1 : 0))), std::nullopt};
  tolerance.number = io::parse_number(tolerance.amount);
  if (tolerance.amount.empty() || (is_named && tolerance.variable.empty()) ||
      tolerance.number.value_or(0) < 0) {
    throw Error(io::in_quotes(text) +
                " is not a tolerance. Give 0 or more, as in temperature=0.25.");
  }
  return tolerance;
}

io::Names columns_named(std::span<const Tolerance> tolerances) {
  io::Names names;
  for (const Tolerance& tolerance : tolerances) {
    if (tolerance.variable.empty()) return {};
    names.push_back(tolerance.variable);
    if (!tolerance.number) names.push_back(tolerance.amount);
  }
  return names;
}

Comparison compare(std::span<const Tolerance> tolerances, const io::Climate& past,
                   const io::Climate& present, bool strict) {
  Comparison comparison;
  for (const Tolerance& tolerance : tolerances) {
    const std::size_t column =
        find_variable(past, tolerance.variable.empty() ? only_variable(tolerance, past, present)
                                                       : tolerance.variable);
    const std::string& name = past.variables[column];
    if (io::has_name(comparison.names, name)) {
      throw Error(fmt::format("{} has two tolerances. Give it one.", io::in_quotes(name)));
    }
    Variable variable{past.values[column], present.values[find_variable(present, name)],
                      tolerance.number.value_or(0)};
    if (!tolerance.number) {
      variable.tolerances = past.values[find_variable(past, tolerance.amount)];
      check_not_negative(variable.tolerances, past, tolerance.amount);
    }
    comparison.names.push_back(name);
    comparison.variables.push_back(variable);
    comparison.rules.push_back(fmt::format("{} by {} {}{}", name, strict ? "less than" : "at most",
                                           tolerance.number ? "" : "the place's ",
                                           tolerance.amount));
  }
  return comparison;
}

}  // namespace nearway::cli
