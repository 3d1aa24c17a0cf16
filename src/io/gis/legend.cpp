#include "io/gis/legend.h"

#include <cpl_string.h>

#include <set>
#include <string>

#include "io/gis/raster_source.h"

namespace nearway::io {
namespace {

void add_label(Legend& legend, double code, std::string_view label) {
  if (trimmed(label).empty()) return;
  legend.codes.push_back(code);
  legend.labels.push_back(composed(trimmed(label)));
}

/// Whether a column is of texts that all differ, and so not of groups of the categories.
bool names_each_row(GDALRasterAttributeTableH table, int column) {
  if (GDALRATGetTypeOfCol(table, column) != GFT_String) return false;
  std::set<std::string> seen;
  for (int row = 0; row < GDALRATGetRowCount(table); ++row) {
    const std::string_view label = trimmed(GDALRATGetValueAsString(table, row, column));
    if (!label.empty() && !seen.emplace(label).second) return false;
  }
  return !seen.empty();
}

Legend legend_of_table(GDALRasterAttributeTableH table) {
  // Rows that stand for ranges only classify a quantity.
  double first = 0;
  double step = 1;
  GDALRATGetLinearBinning(table, &first, &step);
  if (step != 1 || GDALRATGetColOfUsage(table, GFU_Max) >= 0) return {};
  int codes = GDALRATGetColOfUsage(table, GFU_MinMax);
  int labels = GDALRATGetColOfUsage(table, GFU_Name);
  for (int i = 0; i < GDALRATGetColumnCount(table); ++i) {
    if (codes < 0 && is_one_of(" value id code ", GDALRATGetNameOfCol(table, i))) codes = i;
    if (labels < 0 && i != codes && names_each_row(table, i)) labels = i;
  }
  Legend legend;
  for (int row = 0; labels >= 0 && row < GDALRATGetRowCount(table); ++row) {
    const double code = codes < 0 ? first + row : GDALRATGetValueAsDouble(table, row, codes);
    add_label(legend, code, GDALRATGetValueAsString(table, row, labels));
  }
  return legend;
}

}  // namespace

Legend legend_of_band(GDALRasterBandH band) {
  Legend legend;
  const CPLStringList names(GDALGetRasterCategoryNames(band), FALSE);
  for (int code = 0; code < names.size(); ++code) add_label(legend, code, names[code]);
  if (GDALRasterAttributeTableH table = GDALGetDefaultRAT(band); table && legend.codes.empty())
    legend = legend_of_table(table);
  const char* values = GDALGetMetadataItem(band, "flag_values", nullptr);
  const char* meanings = GDALGetMetadataItem(band, "flag_meanings", nullptr);
  if (!legend.codes.empty() || values == nullptr || meanings == nullptr) return legend;
  const CPLStringList numbers(CSLTokenizeString2(values, "{}[], ", 0));
  for (int i = 0; i < numbers.size(); ++i) legend.codes.push_back(CPLAtof(numbers[i]));
  return legend_of_flags(legend.codes, meanings);
}

}  // namespace nearway::io
