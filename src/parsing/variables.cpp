#include "nearway/variables.h"

#include <fmt/format.h>

#include <map>
#include <numeric>

#include "parsing/text.h"

namespace nearway {

bool is_made_up(std::string_view name) {
  const std::string stem = lower_case(name.substr(0, name.find_last_not_of("0123456789_.") + 1));
  return stem.empty() || stem == "band" || stem == "band_data" || stem == "value" ||
         stem == "layer" || stem == "lyr" || stem == "__xarray_dataarray_variable";
}

std::vector<std::string> name_bands(std::vector<std::string> descriptions) {
  std::map<std::string, int> uses;
  for (std::string& name : descriptions) {
    name = std::string(trimmed(name));
    ++uses[lower_case(name)];
  }
  for (std::size_t number = 1; std::string & name : descriptions) {
    if (name.empty() || uses[lower_case(name)] > 1) name = std::to_string(number);
    ++number;
  }
  return descriptions;
}

std::optional<std::size_t> find_variable(const VariableNames& climate, std::string_view name) {
  if (const auto position = position_of(climate.names, name)) return position;
  for (std::size_t band = 0; climate.is_raster && band < climate.names.size(); ++band) {
    if (name == std::to_string(band + 1)) return band;
  }
  return std::nullopt;
}

std::vector<std::size_t> shared_variables(const VariableNames& past, const VariableNames& present,
                                          std::string_view except) {
  if (past.names.size() == 1 && (past.is_raster || present.is_raster)) return {0};
  const std::optional<std::size_t> tolerance = position_of(past.names, except);
  std::vector<std::size_t> all;
  std::vector<std::size_t> named_alike;
  for (std::size_t i = 0; i < past.names.size(); ++i) {
    if (i == tolerance) continue;
    all.push_back(i);
    const auto twin = position_of(present.names, past.names[i]);
    // A band's number says nothing of what it holds.
    const bool is_number = present.is_raster && parse_number(past.names[i]);
    if (twin && !is_number && position_of(past.names, present.names[*twin]) == i)
      named_alike.push_back(i);
  }
  return named_alike.empty() && present.is_raster ? all : named_alike;
}

std::optional<Partner> find_partner(const VariableNames& past, std::size_t variable,
                                    const VariableNames& other) {
  const std::string& name = past.names.at(variable);
  if (const auto position = position_of(other.names, name)) return Partner{*position};
  if (past.names.size() == 1 && other.names.size() == 1 && (past.is_raster || other.is_raster)) {
    if (is_made_up(name) || is_made_up(other.names[0])) return Partner{0};
  } else if (!other.is_raster || variable >= other.names.size() ||
             has_name(past.names, other.names[variable]) ||
             (!past.is_raster && other.names.size() > 1)) {
    return std::nullopt;
  }
  return Partner{variable,
                 Warning{Warning::Code::kByPosition, other.place,
                         fmt::format("no band is named {}, so {} goes with it, by its position.",
                                     in_quotes(name), in_quotes(other.names[variable]))}};
}

}  // namespace nearway
