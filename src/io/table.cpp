#include "io/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/gis/archive.h"
#include "io/gis/darwin_core.h"
#include "io/gis/layer_table.h"
#include "io/gis/members.h"
#include "io/gis/spreadsheet.h"
#include "io/parts.h"
#include "io/text/text_table.h"
#include "io/text/wkt_table.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

bool has_text_extension(const std::string& name) {
  return has_extension(name, {".csv", ".tsv", ".txt", ".csv.gz", ".tsv.gz", ".txt.gz"});
}

/// Prose that comes with a download, and may well speak of longitude and latitude.
bool is_prose(const std::string& entry) {
  const std::string name = lower_case(std::filesystem::path(entry).filename().string());
  return std::ranges::any_of(Names{"readme", "license", "licence", "citation", "rights"},
                             [&](const std::string& word) { return name.starts_with(word); });
}

/// Text that has the name of a table is one, whatever GDAL might take it for.
Format format_of_table(const std::string& location) {
  return has_text_extension(location) && starts_as_text(location) ? Format() : format_at(location);
}

/// The tables in one file of an archive.
Parts parts_of_entry(const Archive& archive, const std::string& entry, const Schema& schema) {
  const std::string location = archive.location(entry);
  if (is_workbook_name(entry)) {
    try {
      // GDAL would take a name that starts with /vsizip/ for the workbook's own inside.
      return sheets_of(archive.name() + ":" + entry, "/vsisubfile/0," + location, schema);
    } catch (const Error& error) {
      return {{entry, [error](const auto&...) -> std::unique_ptr<Table> { throw Error(error); }}};
    }
  }
  const std::string twin = std::filesystem::path(entry).replace_extension(".shp");
  const Format format = format_of_table(location);
  const bool is_lone_table = has_extension(entry, {".dbf"}) && !has_name(archive.entries(), twin);
  if (format.kind == Format::kVector && (is_lone_table || !is_sidecar(entry, format))) {
    Parts layers = layers_at(location);
    // A layer in a rarer format serves only if it is named, or if nothing else can.
    for (Part& layer : layers)
      layer.is_likely &= is_gis_name(entry) || has_extension(entry, {".gpx", ".dxf", ".dbf"});
    if (!layers.empty()) return layers;
  }
  const auto open = [&archive, &schema, entry, format](const std::string& name, const Warn& warn) {
    if (format.kind == Format::kUnread || (format.is_raster() && !has_text_extension(entry)))
      refuse(name, format, "a table");
    return open_text_table(
        std::make_unique<LineReader>(name, archive.open(entry),
                                     StatedEncoding{.by_user = schema.encoding}, warn),
        schema, warn);
  };
  return {{entry, open, has_text_extension(entry) && !is_prose(entry)}};
}

Parts parts_of_archive(const Archive& archive, const Schema& schema) {
  if (const std::string book = workbook_location(archive); !book.empty())
    return sheets_of(archive.name(), book, schema);
  if (Parts described = darwin_core_parts(archive, schema.encoding); !described.empty())
    return described;
  Parts parts;
  for (const std::string& entry : archive.entries()) {
    Parts own = parts_of_entry(archive, entry, schema);
    for (Part& part : own) {
      part.name = own.size() == 1 ? entry : entry + ":" + part.name;
      parts.push_back(std::move(part));
    }
  }
  // Failing all else, a table may have any name. If a GIS file has one layer, that is the table.
  if (std::ranges::none_of(parts, &Part::is_likely)) {
    const bool has_gis = std::ranges::any_of(archive.entries(), is_gis_name);
    for (Part& part : parts)
      part.is_likely = !is_prose(part.name) && (!has_gis || is_gis_name(part.name));
  }
  return parts;
}

Parts parts_of_file(const std::string& file, const Schema& schema) {
  if (is_workbook_name(file)) return sheets_of(file, std::filesystem::absolute(file), schema);
  const Format format = is_stream(file) ? Format() : format_of_table(location_of(file));
  if (format.is_raster()) refuse(file, format, "a table");
  if (format.kind != Format::kUnknown) return layers_of(file, format);
  return {{std::filesystem::path(file).filename(),
           [file, &schema](const std::string& /*name*/, const Warn& warn) {
             return open_text_table(std::make_unique<LineReader>(file, schema.encoding, warn),
                                    schema, warn);
           }}};
}

}  // namespace

bool lists_table(const std::string& file) {
  const Archive archive(file);
  return !workbook_location(archive).empty() ||
         std::ranges::any_of(archive.entries(), [](const std::string& entry) {
           return (has_text_extension(entry) || is_workbook_name(entry)) && !is_prose(entry);
         });
}

std::unique_ptr<Table> open_table(const std::string& path, const Schema& schema, const Warn& warn) {
  const std::string file = file_of(path);
  if (file != "-") check_exists(file);
  const std::string wanted = name_in(path);
  if (has_extension(path, {".wkt"}) && !is_stream(path)) {
    if (std::unique_ptr<Table> shapes = open_wkt_table(path)) return shapes;
  }
  if (!is_archive(file)) return open_part(file, parts_of_file(file, schema), wanted, schema, warn);
  const Archive archive(file);
  archive.check_size();
  return open_part(file, parts_of_archive(archive, schema), wanted, schema, warn);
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

}  // namespace nearway::io
