#include "cli/tolerances.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <map>

#include "cli/run.h"
#include "frontend/categories.h"
#include "io/gis/members.h"

namespace nearway::cli {
namespace {

/// What a message lists: a table's columns, or a raster's bands with each variable's steps as one.
Names columns_in(const io::Climate& climate) {
  if (!climate.raster()) return climate.file().columns;
  Names columns;
  for (std::size_t band = 0; const std::string& label : climate.raster()->labels()) {
    const bool is_step = label != climate.variables()[band++];
    const std::string name = is_step ? label.substr(0, label.rfind('[')) : label;
    if (!has_name(columns, name)) columns.push_back(name);
  }
  return columns;
}

frontend::ClimateNames names_in(const io::Climate& climate) {
  return {climate.variable_names(), climate.raster() ? climate.raster()->labels() : Names(),
          columns_in(climate), climate.units()};
}

frontend::Categories categories_in(const io::Climate& climate, std::size_t variable) {
  io::Legend legend = climate.raster() ? climate.raster()->legend(variable) : io::Legend();
  if (!frontend::are_categories(legend.codes, climate.values(variable))) legend = {};
  return {climate.name(), climate.variables()[variable], legend.codes, legend.labels};
}

/// The values of the past and of the present, with one code for each label if they are categories.
/// Those that had to change are added to `kept`.
std::array<std::span<const double>, 2> values_of(const frontend::Match& match,
                                                 const io::Climate& past,
                                                 const io::Climate& present, double tolerance,
                                                 std::deque<std::vector<double>>& kept) {
  std::array values{past.values(match.past), present.values(match.present)};
  const std::array stated{categories_in(past, match.past), categories_in(present, match.present)};
  const frontend::Recoding recoding = frontend::recode(stated[0], stated[1], tolerance);
  std::ranges::for_each(recoding.warnings, warn);
  for (std::size_t period = 0; period < 2; ++period) {
    std::map<double, double> moves;
    for (std::size_t i = 0; const double code : stated[period].codes) {
      if (const double to = recoding.codes[period][i++]; to != code && !std::isnan(code))
        moves.emplace(code, to);
    }
    if (moves.empty()) continue;
    std::vector<double>& recoded = kept.emplace_back(values[period].begin(), values[period].end());
    for (double& value : recoded) {
      if (const auto move = moves.find(value); move != moves.end() && !std::isnan(value))
        value = move->second;
    }
    values[period] = recoded;
  }
  return values;
}

/// The raster that a tolerance names. None if its amount is a number or a column of the past.
std::optional<io::Raster> raster_of(const Tolerance& tolerance, const Options& options,
                                    const io::Climate& past, const io::Crs& crs) {
  const std::string& amount = tolerance.amount;
  if (tolerance.number || has_name(past.variables(), amount)) return std::nullopt;
  if (std::filesystem::exists(io::file_of(amount))) {
    io::Raster raster(amount, crs.as_stated(),
                      {.wanted = {tolerance.variable}, .shared_steps = options.steps});
    std::ranges::for_each(raster.warnings(), warn);
    return raster;
  }
  if (amount.find_first_of("./") == std::string::npos || has_name(past.file().columns, amount))
    return std::nullopt;
  throw Error(fmt::format("the tolerance {} is not a number, a file or a variable of {}.",
                          in_quotes(amount), past.name()));
}

frontend::GivenTolerance as_given(const Tolerance& tolerance,
                                  const std::optional<io::Raster>& raster) {
  frontend::GivenTolerance given{.amount = tolerance.amount};
  if (!tolerance.variable.empty()) given.variable = tolerance.variable;
  if (raster) given.raster = VariableNames{tolerance.amount, raster->labels(), true};
  if (raster) given.units = raster->units();
  if (!raster && !tolerance.number) given.column = tolerance.amount;
  return given;
}

void check_not_negative(std::span<const double> tolerances, const io::Climate& past,
                        const std::string& source) {
  const auto negative = std::ranges::find_if(tolerances, [](double value) { return value < 0; });
  if (negative == tolerances.end()) return;
  throw Error(fmt::format("{}: the tolerance {} is {} for the place {}, but cannot be negative.",
                          past.name(), in_quotes(source), *negative,
                          in_quotes(past.id(negative - tolerances.begin()))));
}

}  // namespace

Tolerance parse_tolerance(const std::string& text) {
  const std::size_t sign = text.rfind('=');
  const bool is_named = sign != std::string::npos;
  Tolerance tolerance{io::composed(trimmed(text.substr(0, is_named ? sign : 0))),
                      std::string(trimmed(text.substr(is_named ? sign + 1 : 0))), std::nullopt};
  // A file's name must stay as it was given.
  if (!std::filesystem::exists(io::file_of(tolerance.amount)))
    tolerance.amount = io::composed(tolerance.amount);
  tolerance.number = parse_number(tolerance.amount);
  if (tolerance.amount.empty() || (is_named && tolerance.variable.empty()) ||
      tolerance.number.value_or(0) < 0) {
    throw Error(in_quotes(text) + " is not a tolerance. Give 0 or more, as in temperature=0.25.");
  }
  return tolerance;
}

Pair parse_pair(const std::string& text) {
  const std::size_t sign = std::min(text.find('='), text.size());
  Pair pair{io::composed(trimmed(text.substr(0, sign))),
            io::composed(trimmed(text.substr(std::min(sign + 1, text.size()))))};
  if (pair.past.empty() || pair.present.empty())
    throw Error(in_quotes(text) + " is not a pair. Give a variable of each, as in bio_2=bio02.");
  return pair;
}

Names columns_named(std::span<const Tolerance> tolerances, std::span<const Pair> pairs) {
  Names names;
  for (const Tolerance& tolerance : tolerances) {
    if (tolerance.variable.empty()) return {};
    names.push_back(tolerance.variable);
    if (!tolerance.number) names.push_back(tolerance.amount);
  }
  for (const Pair& pair : pairs) names.insert(names.end(), {pair.past, pair.present});
  return names;
}

Comparison compare(const Options& options, const io::Climate& past, const io::Climate& present,
                   const io::Crs& crs) {
  std::vector<std::optional<io::Raster>> rasters;
  std::vector<frontend::GivenTolerance> given;
  for (const Tolerance& tolerance : options.tolerances) {
    rasters.push_back(raster_of(tolerance, options, past, crs));
    given.push_back(as_given(tolerance, rasters.back()));
  }
  const frontend::Pairing pairing =
      frontend::pair_variables(names_in(past), names_in(present), given, options.pairs,
                               io::spell_option, frontend::Caller::kCommand);
  std::ranges::for_each(pairing.warnings, warn);

  Comparison result;
  for (const frontend::Match& match : pairing.matches) {
    const Tolerance& tolerance = options.tolerances[match.tolerance];
    std::string source = tolerance.amount;
    std::span<const double> by_place;
    if (const std::optional<io::Raster>& raster = rasters[match.tolerance]) {
      by_place =
          result.sampled.emplace_back(io::sample(*raster, *match.source, past.places(), crs));
      source = "value in " + std::filesystem::path(source).filename().string();
    } else if (match.source) {
      by_place = past.values(*match.source);
    }
    check_not_negative(by_place, past, source);
    const std::string& name = result.names.emplace_back(past.variables()[match.past]);
    double largest = tolerance.number.value_or(0);
    for (const double own : by_place) largest = std::max(largest, own);
    const auto [before, after] = values_of(match, past, present, largest, result.sampled);
    result.variables.push_back({before, after, tolerance.number.value_or(0), by_place});
    result.rules.push_back(fmt::format(
        "{}{} by {} {}{}", past.raster() && parse_number(name) ? "band " : "", name,
        options.strict ? "less than" : "at most", by_place.empty() ? "" : "the place's ", source));
  }
  return result;
}

}  // namespace nearway::cli
