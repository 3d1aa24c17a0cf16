#include "frontend/categories.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "parsing/text.h"

namespace nearway::frontend {
namespace {

constexpr double kBeyondAnyCode = 0x1p40;

std::size_t count_different(const Names& labels) {
  return std::set(labels.begin(), labels.end()).size();
}

/// The labels of the past and of the present, as they are compared.
std::array<Names, 2> keys_of(const Categories& past, const Categories& present) {
  std::array exact{past.labels, present.labels};
  std::array plain = exact;
  for (std::size_t period = 0; period < 2; ++period) {
    for (std::string& label : plain[period]) {
      label = lower_case(label);
      std::erase_if(label, [](char c) { return c == ' ' || c == '_'; });
    }
    if (count_different(plain[period]) < count_different(exact[period])) return exact;
  }
  return plain;
}

/// Why some category of the present may find no match that it was meant to, if there is a sign.
std::optional<std::string> doubt_about(const Categories& past, const Categories& present,
                                       const std::array<Names, 2>& keys,
                                       std::span<const double> codes, double tolerance) {
  const std::set later(keys[1].begin(), keys[1].end());
  std::map<double, std::size_t> lost;  // The past's labels that the present lacks, by code.
  for (std::size_t i = 0; i < keys[0].size(); ++i) {
    if (!later.contains(keys[0][i])) lost.emplace(past.codes[i], i);
  }
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (codes[i] != kBeyondAnyCode) continue;
    const std::string own = in_quotes(present.labels[i]);
    if (lost.size() == keys[0].size())
      return fmt::format("no label, such as {}, is among the past's", own);
    if (const auto other = lost.find(present.codes[i]); other != lost.end()) {
      return fmt::format("{} has the code of the past's {}, but is taken as another category", own,
                         in_quotes(past.labels[other->second]));
    }
    if (tolerance >= 1) return fmt::format("{} is not among the past's labels, and near none", own);
  }
  return std::nullopt;
}

}  // namespace

bool are_categories(std::span<const double> codes, std::span<const double> values) {
  std::set<double> seen;
  for (const double code : codes) {
    if (!std::isnan(code)) seen.insert(code);
  }
  const std::size_t most = 2 * seen.size();
  return most > 0 && std::ranges::all_of(values, [&](double value) {
           return std::isnan(value) || !seen.insert(value).second || seen.size() <= most;
         });
}

Recoding recode(const Categories& past, const Categories& present, double tolerance) {
  Recoding recoding{{past.codes, present.codes}};
  const auto warn = [&](const Categories& about, const std::string& text) {
    recoding.warnings.push_back(
        {Warning::Code::kUnits, about.place,
         fmt::format("{} has categories, {}", in_quotes(about.variable), text)});
  };
  if (past.labels.empty() != present.labels.empty()) {
    const Categories& labelled = past.labels.empty() ? present : past;
    const Categories& bare = past.labels.empty() ? past : present;
    warn(labelled,
         fmt::format("such as {}, but {} of {} has only numbers. They are compared by "
                     "code, so make sure that the codes agree.",
                     in_quotes(labelled.labels[0]), in_quotes(bare.variable), bare.place));
    return recoding;
  }
  if (!past.labels.empty() && !past.is_ordered && tolerance >= 1) {
    warn(past,
         "and its tolerance makes those alike whose codes are near. Give it 0 for the same "
         "label only.");
  }
  const std::array keys = keys_of(past, present);
  if (keys[0] == keys[1] && past.codes == present.codes) return recoding;

  std::map<std::string, double> by_label;
  for (std::size_t period = 0; period < 2; ++period) {
    for (std::size_t i = 0; i < keys[period].size(); ++i) {
      const double own = period == 0 ? past.codes.at(i) : kBeyondAnyCode;
      recoding.codes[period].at(i) = by_label.emplace(keys[period][i], own).first->second;
    }
  }
  if (const auto doubt = doubt_about(past, present, keys, recoding.codes[1], tolerance))
    warn(present, fmt::format("and {}. If that is wrong, give both the same labels.", *doubt));
  return recoding;
}

}  // namespace nearway::frontend
