#include "cli/tolerances.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/suggest.h"

namespace nearway::cli {
namespace {

/// By name, or a raster's also by number.
std::size_t find_variable(const io::Climate& climate, const std::string& name) {
  if (const auto position = io::position_of(climate.variables, name)) return *position;
  for (std::size_t band = 0; climate.grid && band < climate.variables.size(); ++band) {
    if (name == std::to_string(band + 1)) return band;
  }
  throw Error(fmt::format("{}: there is no variable {} among {}.{}", climate.name,
                          io::in_quotes(name), io::listed(climate.columns),
                          suggestion(name, climate.columns)));
}

/// The band of another raster that goes with a variable of PAST: the one that is described alike,
/// or else the one in the same position.
std::size_t paired_band(const io::Climate& past, std::size_t variable, const io::Names& bands,
                        const std::string& file) {
  if (const auto position = io::position_of(bands, past.variables[variable])) return *position;
  if (variable < bands.size() && !io::position_of(past.variables, bands[variable]) &&
      (past.grid || bands.size() == 1)) {
    return variable;
  }
  throw Error(fmt::format("{}: none of its bands, {}, goes with {} of {}.", file, io::listed(bands),
                          io::in_quotes(past.variables[variable]), past.name));
}

/// The one variable that both climates have, for a tolerance that names none.
std::string only_variable(const Tolerance& tolerance, const io::Climate& past,
                          const io::Climate& present) {
  if (past.variables.size() == 1 && (past.grid || present.grid)) return past.variables[0];
  io::Names shared;
  for (const std::string& name : past.variables) {
    if ((present.grid || io::has_name(present.variables, name)) &&
        !io::same_name(name, tolerance.amount)) {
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
                          past.name, io::listed(shared), past.grid ? "1" : shared[0],
                          tolerance.amount));
}

void check_not_negative(std::span<const double> tolerances, const io::Climate& past,
                        const std::string& source) {
  const auto negative = std::ranges::find_if(tolerances, [](double value) { return value < 0; });
  if (negative == tolerances.end()) return;
  throw Error(fmt::format("{}: the tolerance {} is {} for the place {}, but cannot be negative.",
                          past.name, io::in_quotes(source), *negative,
                          io::in_quotes(past.ids[negative - tolerances.begin()])));
}

class Comparer {
 public:
  Comparer(const io::Climate& past, const io::Climate& present, const io::Crs& crs, bool strict)
      : past_(past), present_(present), crs_(crs), strict_(strict) {}

  void add(const Tolerance& tolerance) {
    const auto named = [&] {
      return find_variable(past_, tolerance.variable.empty()
                                      ? only_variable(tolerance, past_, present_)
                                      : tolerance.variable);
    };
    if (tolerance.number) return add(named(), *tolerance.number, {}, tolerance.amount);
    if (io::has_name(past_.variables, tolerance.amount) ||
        !std::filesystem::exists(tolerance.amount)) {
      if (tolerance.amount.find_first_of("./") != std::string::npos &&
          !io::has_name(past_.columns, tolerance.amount)) {
        throw Error(fmt::format("the tolerance {} is not a number, a file or a variable of {}.",
                                io::in_quotes(tolerance.amount), past_.name));
      }
      return add(named(), 0, past_.values[find_variable(past_, tolerance.amount)],
                 tolerance.amount);
    }
    const io::Raster raster(tolerance.amount, crs_);
    const auto add_band = [&](std::size_t variable, std::size_t band) {
      add(variable, 0, result.sampled.emplace_back(io::sample(raster, band, past_.points, crs_)),
          "value in " + std::filesystem::path(tolerance.amount).filename().string());
    };
    const auto paired = [&](std::size_t variable) {
      return paired_band(past_, variable, raster.bands(), tolerance.amount);
    };
    if (tolerance.variable.empty() && past_.grid) {
      for (std::size_t band = 0; band < past_.variables.size(); ++band)
        add_band(band, paired(band));
    } else {
      add_band(named(), raster.bands().size() == 1 ? 0 : paired(named()));
    }
  }

  Comparison result;

 private:
  void add(std::size_t variable, double tolerance, std::span<const double> tolerances,
           const std::string& source) {
    const std::string& name = past_.variables[variable];
    if (io::has_name(result.names, name)) {
      throw Error(fmt::format("{} has two tolerances. Give it one.", io::in_quotes(name)));
    }
    check_not_negative(tolerances, past_, source);
    std::size_t later = 0;
    if (present_.grid) {
      later = paired_band(past_, variable, present_.variables, present_.name);
    } else if (!past_.grid || past_.variables.size() > 1 || present_.variables.size() != 1) {
      later = find_variable(present_, name);
    }
    result.names.push_back(name);
    result.variables.push_back(
        {past_.values[variable], present_.values[later], tolerance, tolerances});
    result.rules.push_back(fmt::format(
        "{}{} by {} {}{}", past_.grid && io::parse_number(name) ? "band " : "", name,
        strict_ ? "less than" : "at most", tolerances.empty() ? "" : "the place's ", source));
  }

  const io::Climate& past_;
  const io::Climate& present_;
  const io::Crs& crs_;
  bool strict_;
};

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
                   const io::Climate& present, const io::Crs& crs, bool strict) {
  Comparer comparer(past, present, crs, strict);
  for (const Tolerance& tolerance : tolerances) comparer.add(tolerance);
  return std::move(comparer.result);
}

}  // namespace nearway::cli
