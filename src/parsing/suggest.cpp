#include "parsing/suggest.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "parsing/text.h"

namespace nearway {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view word, std::span<const std::string> names) {
  const std::string typed = lower_case(word);
  const auto cost = [&](const std::string& name) {
    return typed.size() > 3 && name.starts_with(typed) ? 1 : edit_distance(typed, name);
  };
  const auto best = std::ranges::min_element(names, {}, cost);
  if (best == names.end() || cost(*best) > 2) return {};
  return " Did you mean " + in_quotes(*best) + "?";
}

}  // namespace nearway
