// Any bytes as the header of a NetCDF file, as the units of its times, and as a choice of steps.
//
// Each line is a variable, "name|dimension dimension|key=value|key=value". A lone line is first
// taken as "units|calendar|choice".
#include "nearway/cf.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "parsing/steps.h"

namespace {

using namespace nearway;

Names split(const std::string& text, char mark) {
  std::istringstream stream(text);
  Names parts;
  for (std::string part; std::getline(stream, part, mark);) parts.push_back(part);
  return parts;
}

CfType type_by(std::size_t number) {
  return {static_cast<CfType::Kind>(number % 4), 1 << (number / 4 % 4)};
}

CfVariable variable_of(Names parts) {
  parts.resize(std::max<std::size_t>(parts.size(), 2));
  CfVariable variable{parts[0], split(parts[1], ' '), type_by(parts[0].size() + parts.size())};
  for (const std::string& part : std::span(parts).subspan(2)) {
    const std::string value = part.substr(part.find('=') + 1);
    CfAttribute& attribute = variable.attributes[part.substr(0, part.find('='))];
    attribute = {value, {}, type_by(value.size())};
    if (!value.starts_with(',')) continue;
    for (const std::string& number : split(value.substr(1), ','))
      attribute.numbers.push_back(std::strtod(number.c_str(), nullptr));
  }
  return variable;
}

void read_header(const Names& lines) {
  std::vector<CfVariable> variables;
  for (const std::string& line : lines) {
    const CfVariable& variable = variables.emplace_back(variable_of(split(line, '|')));
    std::vector<double> numbers{-32767, -1, 0, 200, 1e30};
    packing_of(variable, true).unpack(numbers);
    crs_of_mapping(variable, variable.text("units"));
  }
  const std::optional<CfGrid> grid = find_grid(variables, Names{"tas"}, lines.size() % 2 == 0);
  if (!grid) return;
  const Names& x = variables.at(grid->x.variable).dimensions;
  const Names& y = variables.at(grid->y.variable).dimensions;
  if (x.size() != 1 || y.size() != 1 || x == y || grid->variables.empty()) std::abort();
  for (const std::size_t number : grid->variables) {
    const Names& own = variables.at(number).dimensions;
    if (std::ranges::count(own, x[0]) != 1 || std::ranges::count(own, y[0]) != 1) std::abort();
  }
}

void choose_steps(Names parts) {
  parts.resize(3);
  const double far = parse_number(parts[1]).value_or(1e7);
  const Steps steps("time", {-400, 0, 0.5, 31, 365, far}, parts[0], far == 1e7 ? parts[1] : "");
  if (steps.description().empty()) std::abort();
  const StepChoice choice = parse_step(parts[2]);
  const std::vector<std::size_t> chosen = steps.chosen_by(choice);
  if (chosen.empty() || chosen.back() >= steps.size() || (chosen.size() > 1 && !choice.is_range))
    std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const Names lines = split({data, data + size}, '\n');
  try {
    if (lines.size() == 1) choose_steps(split(lines[0], '|'));
    read_header(lines);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
