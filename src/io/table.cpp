#include "io/table.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/layer_table.h"
#include "io/line_reader.h"
#include "io/spreadsheet.h"
#include "io/text_table.h"
#include "nearway/error.h"

namespace nearway::io {

std::unique_ptr<Table> open_table(const std::string& path, const Schema& schema, const Warn& warn) {
  if (has_extension(path, {".xlsx", ".xlsm", ".xls", ".ods"}))
    return open_spreadsheet(path, schema, warn);
  const bool is_text =
      is_stream(path) || has_extension(path, {".csv", ".tsv", ".txt"}) || !is_layer_file(path);
  if (!is_text) return open_layer_table(path);
  return open_text_table(std::make_unique<LineReader>(path, warn), schema, warn);
}

std::optional<std::size_t> find_column(const Table& table, std::string_view name) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    if (name.empty() || !same_name(table.columns()[i], name)) continue;
    if (found) {
      throw Error(fmt::format("{}: columns {} and {} are both named {}. Rename one.", table.name(),
                              *found + 1, i + 1, in_quotes(name)));
    }
    found = i;
  }
  return found;
}

std::optional<std::size_t> position_of(std::span<const std::string> names, std::string_view name) {
  const auto found =
      std::ranges::find_if(names, [&](const std::string& n) { return same_name(n, name); });
  return name.empty() || found == names.end() ? std::nullopt
                                              : std::optional<std::size_t>(found - names.begin());
}

bool has_name(std::span<const std::string> names, std::string_view name) {
  return position_of(names, name).has_value();
}

}  // namespace nearway::io
