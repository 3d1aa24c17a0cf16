#include "frontend/pairing.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "nearway/error.h"
#include "parsing/suggest.h"
#include "parsing/text.h"
#include "parsing/units.h"

namespace nearway::frontend {
namespace {

using Positions = std::vector<std::size_t>;

const Names& columns_of(const ClimateNames& climate) {
  return climate.columns.empty() ? climate.variables.names : climate.columns;
}

VariableNames labels_of(const ClimateNames& climate) {
  VariableNames labels = climate.variables;
  if (!climate.labels.empty()) labels.names = climate.labels;
  return labels;
}

std::string_view unit_at(const Names& units, std::size_t variable) {
  return variable < units.size() ? std::string_view(units[variable]) : std::string_view();
}

std::string listed_or_none(const Names& names) { return names.empty() ? "none" : listed(names); }

std::string no_variable(const ClimateNames& climate, const std::string& name) {
  return fmt::format("there is no variable {} among {}.{}", in_quotes(name),
                     listed_or_none(columns_of(climate)), suggestion(name, columns_of(climate)));
}

[[noreturn]] void fail_to_find(const ClimateNames& climate, const std::string& name) {
  throw Error(fmt::format("{}: {}", climate.variables.place, no_variable(climate, name)));
}

std::size_t variable_named(const ClimateNames& climate, const std::string& name) {
  if (const auto variable = find_variable(climate.variables, name)) return *variable;
  fail_to_find(climate, name);
}

class Matcher {
 public:
  Matcher(const ClimateNames& past, const ClimateNames& present, std::span<const GivenPair> pairs,
          const Spelling& spell, Caller caller)
      : past_(past), present_(present), labels_(labels_of(past)), spell_(spell), caller_(caller) {
    for (const GivenPair& pair : pairs) add_pair(pair);
    has_one_pair_ = (caller == Caller::kR ? pairs.size() : pairs_.size()) == 1;
  }

  Pairing match(std::span<const GivenTolerance> tolerances) && {
    if (tolerances.empty()) throw Error("analogs need a tolerance for at least one variable.");
    for (std::size_t i = 0; i < tolerances.size(); ++i) {
      for (const std::size_t variable : variables_for(tolerances[i]))
        add(variable, i, tolerances[i].column);
    }
    for (Match& match : result_.matches) {
      const GivenTolerance& tolerance = tolerances[match.tolerance];
      if (tolerance.raster) match.source = band_for(match.past, tolerance);
      match.present = present_partner(match.past);
      check_units(match, tolerance);
    }
    check_unused_pairs();
    return std::move(result_);
  }

 private:
  void add_pair(const GivenPair& pair) {
    std::string& partner =
        pairs_.emplace(variable_named(past_, pair.past), pair.present).first->second;
    if (find_variable(present_.variables, partner) ==
        find_variable(present_.variables, pair.present))
      return;
    if (caller_ == Caller::kCommand)
      throw Error(fmt::format("{} is in two pairs. Give it one.", in_quotes(pair.past)));
    if (caller_ == Caller::kPython) partner = pair.present;
    result_.warnings.push_back({Warning::Code::kGuess, "pair",
                                fmt::format("{} is in two pairs, and goes with {}. Give it one.",
                                            in_quotes(pair.past), in_quotes(partner))});
  }

  /// A missing partner is an error if its variable counts. Otherwise it still shows a mistake.
  void check_unused_pairs() {
    for (const auto& [variable, partner] : pairs_) {
      if (find_variable(present_.variables, partner)) continue;
      result_.warnings.push_back(
          {Warning::Code::kGuess, present_.variables.place,
           fmt::format("{} The pair is ignored, since {} has no tolerance.",
                       no_variable(present_, partner), in_quotes(past_name(variable)))});
    }
  }

  void check_units(const Match& match, const GivenTolerance& tolerance) {
    const std::string_view own = unit_at(past_.units, match.past);
    const auto check = [&](const VariableNames& other, std::size_t variable, const Names& units,
                           bool is_tolerance) {
      if (!units_differ(own, unit_at(units, variable), is_tolerance)) return;
      result_.warnings.push_back(
          {Warning::Code::kUnits, other.place,
           fmt::format("{} is in {}, but {} of {} is in {}. Their numbers are compared as they "
                       "are, so convert one of them first.",
                       in_quotes(other.names[variable]), shortened(units[variable]),
                       in_quotes(past_name(match.past)), labels_.place, shortened(own))});
    };
    check(present_.variables, match.present, present_.units, false);
    if (!match.source) return;
    check(tolerance.raster ? *tolerance.raster : past_.variables, *match.source,
          tolerance.raster ? tolerance.units : past_.units, true);
  }

  [[nodiscard]] const std::string& past_name(std::size_t variable) const {
    return past_.variables.names[variable];
  }

  /// The past's variables that a tolerance is for.
  [[nodiscard]] Positions variables_for(const GivenTolerance& tolerance) const {
    if (tolerance.variable) return {variable_named(past_, *tolerance.variable)};
    Positions named = tolerance.raster ? variables_named_by(*tolerance.raster) : Positions();
    if (labels_.is_raster && tolerance.raster && tolerance.raster->names.size() > 1) {
      Positions all(labels_.names.size());
      std::iota(all.begin(), all.end(), std::size_t{0});
      return named.empty() ? all : named;
    }
    if (has_one_pair_) return {pairs_.begin()->first};
    Positions shared =
        shared_variables(past_.variables, present_.variables, tolerance.column.value_or(""));
    if (shared.size() == 1) return shared;
    if (named.empty()) fail_to_choose(shared, tolerance);
    return named;
  }

  /// The past's variables that the bands are named after. Empty unless every band is.
  [[nodiscard]] Positions variables_named_by(const VariableNames& raster) const {
    Positions named;
    for (const std::string& band : raster.names) {
      const std::optional<std::size_t> variable = position_of(labels_.names, band);
      if (!variable || is_made_up(band)) return {};
      named.push_back(*variable);
    }
    std::ranges::sort(named);
    return named;
  }

  [[noreturn]] void fail_to_choose(const Positions& shared, const GivenTolerance& tolerance) const {
    if (shared.empty()) {
      throw Error(fmt::format("{} and {} share no variable. They have {}, and {}.", labels_.place,
                              present_.variables.place, listed_or_none(columns_of(past_)),
                              listed_or_none(columns_of(present_))));
    }
    Names names;
    for (const std::size_t variable : shared) names.push_back(past_name(variable));
    throw Error(fmt::format("{}: the tolerance could be for {}. Name one, as in {}.", labels_.place,
                            listed(names), spell_("tolerance", names[0] + "=" + tolerance.amount)));
  }

  void add(std::size_t variable, std::size_t tolerance, const std::optional<std::string>& column) {
    if (std::ranges::count(result_.matches, variable, &Match::past) > 0) {
      throw Error(
          fmt::format("{} has two tolerances. Give it one.", in_quotes(past_name(variable))));
    }
    Match& match = result_.matches.emplace_back(Match{.past = variable, .tolerance = tolerance});
    if (column) match.source = variable_named(past_, *column);
    used_.insert({variable, match.source.value_or(variable)});
  }

  /// A table's columns that no tolerance uses have no say, so they cannot shift a position.
  [[nodiscard]] std::optional<Partner> partner_in(const VariableNames& other,
                                                  std::size_t variable) const {
    if (labels_.is_raster) return find_partner(labels_, variable, other);
    VariableNames used{labels_.place, {}};
    for (const std::size_t column : used_) used.names.push_back(labels_.names[column]);
    return find_partner(used, std::distance(used_.begin(), used_.find(variable)), other);
  }

  [[nodiscard]] std::string no_band_for(std::size_t variable, const VariableNames& raster) const {
    return fmt::format("{}: none of its bands, {}, goes with {} of {}.", raster.place,
                       listed(raster.names), in_quotes(past_name(variable)), labels_.place);
  }

  /// The band of a tolerance's raster that serves a variable of the past.
  std::size_t band_for(std::size_t variable, const GivenTolerance& tolerance) {
    const VariableNames& raster = *tolerance.raster;
    if (raster.names.size() == 1) {
      const Positions named = variables_named_by(raster);
      if (!tolerance.variable && !named.empty() && named[0] != variable) {
        if (caller_ == Caller::kCommand && labels_.is_raster)
          throw Error(no_band_for(variable, raster));
        result_.warnings.push_back(
            {Warning::Code::kGuess, raster.place,
             fmt::format("its band is named {}, but serves as the tolerance of {}.",
                         in_quotes(raster.names[0]), in_quotes(past_name(variable)))});
      }
      return 0;
    }
    const std::optional<Partner> partner = partner_in(raster, variable);
    if (!partner) throw Error(no_band_for(variable, raster));
    if (partner->warning) result_.warnings.push_back(*partner->warning);
    return partner->variable;
  }

  std::size_t present_partner(std::size_t variable) {
    if (pairs_.contains(variable)) return variable_named(present_, pairs_.at(variable));
    const std::string cure = spell_("pair", past_name(variable) + "=NAME");
    std::optional<Partner> partner = partner_in(labels_of(present_), variable);
    if (!partner && !present_.variables.is_raster) fail_to_find(present_, past_name(variable));
    if (!partner) {
      throw Error(
          fmt::format("{} Choose one with {}.", no_band_for(variable, present_.variables), cure));
    }
    if (partner->warning) {
      partner->warning->message +=
          fmt::format(" {} settles it, with NAME from {}.", cure, listed(present_.variables.names));
      result_.warnings.push_back(*partner->warning);
    }
    return partner->variable;
  }

  const ClimateNames& past_;
  const ClimateNames& present_;
  VariableNames labels_;  ///< The past's variables, under the names that find their partners.
  const Spelling& spell_;
  Caller caller_;
  bool has_one_pair_ = false;
  std::map<std::size_t, std::string> pairs_;  ///< The given partners, by the past's variable.
  std::set<std::size_t> used_;  ///< The past's variables that count, or that hold tolerances.
  Pairing result_;
};

}  // namespace

Pairing pair_variables(const ClimateNames& past, const ClimateNames& present,
                       std::span<const GivenTolerance> tolerances, std::span<const GivenPair> pairs,
                       const Spelling& spell, Caller caller) {
  return Matcher(past, present, pairs, spell, caller).match(tolerances);
}

}  // namespace nearway::frontend
