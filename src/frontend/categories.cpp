#include "frontend/categories.h"

#include <fmt/format.h>

#include <cstddef>
#include <map>

#include "parsing/text.h"

namespace nearway::frontend {

Recoding recode(const Categories& past, const Categories& present) {
  if (past.labels.empty() != present.labels.empty()) {
    const Categories& labelled = past.labels.empty() ? present : past;
    const Categories& bare = past.labels.empty() ? past : present;
    return {{past.codes, present.codes},
            Warning{Warning::Code::kUnits, labelled.place,
                    fmt::format("{} has categories, such as {}, but {} of {} has only numbers. "
                                "They are compared by code, so make sure that the codes agree.",
                                in_quotes(labelled.variable), in_quotes(labelled.labels[0]),
                                in_quotes(bare.variable), bare.place)}};
  }
  constexpr double kBeyondAnyCode = 0x1p40;
  std::map<std::string, double> by_label;
  Recoding recoding;
  for (std::size_t i = 0; i < past.labels.size(); ++i)
    recoding.codes[0].push_back(by_label.emplace(past.labels[i], past.codes.at(i)).first->second);
  for (const std::string& label : present.labels)
    recoding.codes[1].push_back(by_label.emplace(label, kBeyondAnyCode).first->second);
  return recoding;
}

}  // namespace nearway::frontend
