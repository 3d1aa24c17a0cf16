#include "io/spreadsheet.h"

#include <fmt/core.h>

#include <utility>
#include <vector>

#include "io/gdal_support.h"
#include "io/text_table.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

/// A line for each row, with every cell in quotes.
std::string text_of(OGRLayerH sheet) {
  std::string text;
  GIntBig rows = 0;
  for (gdal::Feature row; row.reset(OGR_L_GetNextFeature(sheet)), row;) {
    for (++rows; rows < OGR_F_GetFID(row.get()); ++rows) text += '\n';
    for (int i = 0; i < OGR_F_GetFieldCount(row.get()); ++i) {
      text += i == 0 ? "\"" : "\t\"";
      for (const char c : std::string_view(OGR_F_GetFieldAsString(row.get(), i))) {
        text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
      }
      text += '"';
    }
    text += '\n';
  }
  return text;
}

}  // namespace

std::unique_ptr<Table> open_spreadsheet(const std::string& path, const Schema& schema,
                                        const Warn& warn) {
  const gdal::Dataset book = gdal::open(path, GDAL_OF_VECTOR);
  const auto open = [&](const std::string& text, const Warn& tell) {
    return open_text_table(std::make_unique<LineReader>(LineReader::Text{path, text}), schema,
                           tell);
  };
  Names names;
  std::string chosen;
  for (int i = 0; i < GDALDatasetGetLayerCount(book.get()); ++i) {
    OGRLayerH sheet = GDALDatasetGetLayer(book.get(), i);
    std::string text = text_of(sheet);
    gdal::check(path + ": the file is damaged");
    if (text.find_first_not_of("\"\t\n") == std::string::npos) continue;
    const bool has_table = schema.is_header(open(text, {})->columns());
    if (has_table) names.emplace_back(OGR_L_GetName(sheet));
    if (has_table || chosen.empty()) chosen = std::move(text);
  }
  if (names.size() > 1) {
    throw Error(fmt::format("{}: the sheets {} could each be meant. Save one in its own file.",
                            path, listed(names)));
  }
  return open(chosen, warn);
}

}  // namespace nearway::io
