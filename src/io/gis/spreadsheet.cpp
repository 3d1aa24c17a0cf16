#include "io/gis/spreadsheet.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "io/gis/gdal_support.h"
#include "io/text/text_table.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

constexpr std::string_view kExcelPrefix = "XLSX:";

/// Excel holds a date as a number, which GDAL spells 2020/01/05. This spells it as other formats
/// do.
class ExcelDates {
 public:
  /// A text may look the same, so those of the workbook are noted.
  explicit ExcelDates(const Archive& book) {
    const std::string entry = "xl/sharedStrings.xml";
    if (!has_name(book.entries(), entry)) return;
    const Bytes bytes = book.open(entry);
    std::string xml;
    for (std::string room(std::size_t{1} << 16, '\0'); const std::size_t count = bytes(room);)
      xml.append(room, 0, count);
    for (std::size_t at = 0; (at = xml.find('>', at)) != std::string::npos;) {
      const std::string_view rest = std::string_view(xml).substr(++at, 32);
      const std::string_view text = rest.substr(0, rest.find('<'));
      if (is_date(text)) texts_.emplace(text);
    }
  }

  void respell(std::string& cell) const {
    if (!is_date(cell) || texts_.contains(cell)) return;
    cell[4] = cell[7] = '-';
    if (cell.size() > 10) cell[10] = 'T';
  }

 private:
  static bool is_date(std::string_view text) {
    constexpr std::string_view kForm = "0000/00/00 00:00:00.000";
    const auto shape = [](char c) { return c >= '0' && c <= '9' ? '0' : c; };
    return (text.size() == 10 || text.size() >= 19) &&
           std::ranges::equal(text, kForm.substr(0, text.size()), {}, shape);
  }

  std::set<std::string> texts_;
};

/// A line for each row, with every cell in quotes.
std::string text_of(OGRLayerH sheet, const std::optional<ExcelDates>& dates) {
  std::string text;
  GIntBig rows = 0;
  for (gdal::Feature row; row.reset(OGR_L_GetNextFeature(sheet)), row;) {
    for (++rows; rows < OGR_F_GetFID(row.get()); ++rows) text += '\n';
    for (int i = 0; i < OGR_F_GetFieldCount(row.get()); ++i) {
      text += i == 0 ? "\"" : "\t\"";
      std::string cell = OGR_F_GetFieldAsString(row.get(), i);
      if (dates) dates->respell(cell);
      for (const char c : cell) text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
      text += '"';
    }
    text += '\n';
  }
  return text;
}

}  // namespace

bool is_workbook_name(const std::string& name) {
  return has_extension(name, {".xlsx", ".xlsm", ".xls", ".ods"});
}

std::string workbook_location(const Archive& archive) {
  const Names& entries = archive.entries();
  if (has_name(entries, "[Content_Types].xml"))
    return std::string(kExcelPrefix) + archive.location();
  const bool is_open_document = has_name(entries, "content.xml") && has_name(entries, "mimetype");
  return is_open_document ? "ODS:" + archive.location() : "";
}

Parts sheets_of(const std::string& name, const std::string& location, const Schema& schema) {
  gdal::start();
  const bool is_prefixed = location.starts_with(kExcelPrefix);
  std::optional<ExcelDates> dates;
  if (is_prefixed || has_extension(location, {".xlsx", ".xlsm"})) {
    const Archive archive(name, location.substr(is_prefixed ? kExcelPrefix.size() : 0));
    archive.check_size();
    dates.emplace(archive);
  } else if (!location.starts_with("ODS:") && has_extension(location, {".ods"})) {
    Archive(name, location).check_size();
  }
  const gdal::Dataset book = gdal::try_open(location, GDAL_OF_VECTOR);
  if (!book) gdal::fail(name + ": this is not a workbook that can be read");
  Parts sheets;
  for (int i = 0; i < GDALDatasetGetLayerCount(book.get()); ++i) {
    OGRLayerH sheet = GDALDatasetGetLayer(book.get(), i);
    const auto text = std::make_shared<const std::string>(text_of(sheet, dates));
    gdal::check(name + ": the file is damaged");
    if (text->find_first_not_of("\"\t\n") == std::string::npos) continue;
    sheets.push_back({OGR_L_GetName(sheet), [text, &schema](const auto& title, const Warn& warn) {
                        return open_text_table(
                            std::make_unique<LineReader>(LineReader::Text{title, *text}), schema,
                            warn);
                      }});
  }
  return sheets;
}

}  // namespace nearway::io
