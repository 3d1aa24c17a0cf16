#include "io/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "io/layer_table.h"
#include "io/line_reader.h"
#include "io/text_table.h"
#include "nearway/error.h"

namespace nearway::io {

std::unique_ptr<Table> open_table(const std::string& path, const IsHeader& is_header,
                                  const Warn& warn) {
  const std::string extension = std::filesystem::path(path).extension();
  const bool text =
      is_stream(path) || has_name(Names{".csv", ".tsv", ".txt"}, extension) || !is_layer_file(path);
  return text ? open_text_table(path, is_header, warn) : open_layer_table(path);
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

bool has_name(std::span<const std::string> names, std::string_view name) {
  return !name.empty() &&
         std::ranges::any_of(names, [&](const std::string& n) { return same_name(n, name); });
}

}  // namespace nearway::io
