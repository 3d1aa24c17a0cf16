#include "cli/tolerances.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "cli/run.h"
#include "parsing/suggest.h"

namespace nearway::cli {
namespace {

[[noreturn]] void fail_to_find(const io::Climate& climate, const std::string& name) {
  throw Error(fmt::format("{}: there is no variable {} among {}.{}", climate.name(),
                          in_quotes(name), listed(climate.file().columns),
                          suggestion(name, climate.file().columns)));
}

std::size_t variable_named(const io::Climate& climate, const std::string& name) {
  if (const auto variable = find_variable(climate.variable_names(), name)) return *variable;
  fail_to_find(climate, name);
}

/// The band of a raster of tolerances that goes with a variable of PAST.
std::size_t paired_band(const io::Climate& past, std::size_t variable,
                        const VariableNames& raster) {
  const std::optional<Partner> partner = find_partner(past.labels(), variable, raster);
  if (!partner) {
    throw Error(fmt::format("{}: none of its bands, {}, goes with {} of {}.", raster.place,
                            listed(raster.names), in_quotes(past.variables()[variable]),
                            past.name()));
  }
  if (partner->warning) warn(*partner->warning);
  return partner->variable;
}

std::size_t paired_variable(const io::Climate& past, std::size_t variable,
                            const io::Climate& present) {
  const std::string& name = past.variables()[variable];
  const std::string cure = fmt::format("--pair {}=NAME", name);
  std::optional<Partner> partner = find_partner(past.labels(), variable, present.labels());
  if (!partner && !present.raster()) fail_to_find(present, name);
  if (!partner) {
    throw Error(fmt::format("{}: none of its bands, {}, goes with {} of {}. Choose one with {}.",
                            present.name(), listed(present.variables()), in_quotes(name),
                            past.name(), cure));
  }
  if (partner->warning) {
    partner->warning->message +=
        fmt::format(" {} settles it, with NAME from {}.", cure, listed(present.variables()));
    warn(*partner->warning);
  }
  return partner->variable;
}

/// For a tolerance that names none.
std::size_t only_variable(const Tolerance& tolerance, const io::Climate& past,
                          const io::Climate& present) {
  const std::vector<std::size_t> shared = shared_variables(
      past.variable_names(), present.variable_names(), tolerance.number ? "" : tolerance.amount);
  if (shared.size() == 1) return shared[0];
  if (shared.empty()) {
    throw Error(fmt::format("{} and {} share no column of numbers. They have {}, and {}.",
                            past.name(), present.name(), listed(past.file().columns),
                            listed(present.file().columns)));
  }
  Names names;
  for (const std::size_t variable : shared) names.push_back(past.variables()[variable]);
  throw Error(fmt::format("{}: the tolerance could be for {}. Name one, as in --tolerance {}={}.",
                          past.name(), listed(names), past.raster() ? "1" : names[0],
                          tolerance.amount));
}

void check_not_negative(std::span<const double> tolerances, const io::Climate& past,
                        const std::string& source) {
  const auto negative = std::ranges::find_if(tolerances, [](double value) { return value < 0; });
  if (negative == tolerances.end()) return;
  throw Error(fmt::format("{}: the tolerance {} is {} for the place {}, but cannot be negative.",
                          past.name(), in_quotes(source), *negative,
                          in_quotes(past.id(negative - tolerances.begin()))));
}

class Comparer {
 public:
  Comparer(const Options& options, const io::Climate& past, const io::Climate& present,
           const io::Crs& crs)
      : options_(options), past_(past), present_(present), crs_(crs) {
    for (const Pair& pair : options.pairs) {
      if (!partners_.emplace(variable_named(past, pair.past), variable_named(present, pair.present))
               .second)
        throw Error(fmt::format("{} is in two pairs. Give it one.", in_quotes(pair.past)));
    }
  }

  void add(const Tolerance& tolerance) {
    const auto named = [&] {
      if (!tolerance.variable.empty()) return variable_named(past_, tolerance.variable);
      return partners_.size() == 1 ? partners_.begin()->first
                                   : only_variable(tolerance, past_, present_);
    };
    if (tolerance.number) return add(named(), *tolerance.number, {}, tolerance.amount);
    if (has_name(past_.variables(), tolerance.amount) ||
        !std::filesystem::exists(tolerance.amount)) {
      if (tolerance.amount.find_first_of("./") != std::string::npos &&
          !has_name(past_.file().columns, tolerance.amount)) {
        throw Error(fmt::format("the tolerance {} is not a number, a file or a variable of {}.",
                                in_quotes(tolerance.amount), past_.name()));
      }
      return add(named(), 0, past_.values(variable_named(past_, tolerance.amount)),
                 tolerance.amount);
    }
    const io::Raster raster(tolerance.amount, crs_.as_stated(),
                            {.wanted = {tolerance.variable}, .shared_steps = options_.steps});
    const auto add_band = [&](std::size_t variable, std::size_t band) {
      add(variable, 0, result.sampled.emplace_back(io::sample(raster, band, past_.places(), crs_)),
          "value in " + std::filesystem::path(tolerance.amount).filename().string());
    };
    const auto paired = [&](std::size_t variable) {
      return paired_band(past_, variable, {tolerance.amount, raster.labels(), true});
    };
    if (tolerance.variable.empty() && past_.raster()) {
      for (std::size_t band = 0; band < past_.variables().size(); ++band)
        add_band(band, paired(band));
    } else {
      add_band(named(), raster.bands().size() == 1 ? 0 : paired(named()));
    }
  }

  Comparison result;

 private:
  void add(std::size_t variable, double tolerance, std::span<const double> tolerances,
           const std::string& source) {
    const std::string& name = past_.variables()[variable];
    if (has_name(result.names, name)) {
      throw Error(fmt::format("{} has two tolerances. Give it one.", in_quotes(name)));
    }
    check_not_negative(tolerances, past_, source);
    const std::size_t later = partners_.contains(variable)
                                  ? partners_.at(variable)
                                  : paired_variable(past_, variable, present_);
    result.names.push_back(name);
    result.variables.push_back(
        {past_.values(variable), present_.values(later), tolerance, tolerances});
    result.rules.push_back(fmt::format("{}{} by {} {}{}",
                                       past_.raster() && parse_number(name) ? "band " : "", name,
                                       options_.strict ? "less than" : "at most",
                                       tolerances.empty() ? "" : "the place's ", source));
  }

  const Options& options_;
  const io::Climate& past_;
  const io::Climate& present_;
  const io::Crs& crs_;
  std::map<std::size_t, std::size_t> partners_;  ///< As --pair gives them.
};

}  // namespace

Tolerance parse_tolerance(const std::string& text) {
  const std::size_t sign = text.rfind('=');
  const bool is_named = sign != std::string::npos;
  Tolerance tolerance{std::string(trimmed(text.substr(0, is_named ? sign : 0))),
                      std::string(trimmed(text.substr(is_named ? sign + 1 : 0))), std::nullopt};
  tolerance.number = parse_number(tolerance.amount);
  if (tolerance.amount.empty() || (is_named && tolerance.variable.empty()) ||
      tolerance.number.value_or(0) < 0) {
    throw Error(in_quotes(text) + " is not a tolerance. Give 0 or more, as in temperature=0.25.");
  }
  return tolerance;
}

Pair parse_pair(const std::string& text) {
  const std::size_t sign = std::min(text.find('='), text.size());
  Pair pair{std::string(trimmed(text.substr(0, sign))),
            std::string(trimmed(text.substr(std::min(sign + 1, text.size()))))};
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
  Comparer comparer(options, past, present, crs);
  for (const Tolerance& tolerance : options.tolerances) comparer.add(tolerance);
  return std::move(comparer.result);
}

}  // namespace nearway::cli
