#include "io/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/gis/archive.h"
#include "io/gis/darwin_core.h"
#include "io/gis/layer_table.h"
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
  if (is_gis_name(entry) || has_extension(entry, {".gpx", ".dxf"}) ||
      (has_extension(entry, {".dbf"}) && !has_name(archive.entries(), twin))) {
    if (Parts layers = layers_at(location); !layers.empty()) return layers;
  }
  const auto open = [&archive, &schema, entry](const std::string& name, const Warn& warn) {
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
  if (!is_stream(file) && !has_text_extension(file) && is_layer_file(file)) return layers_of(file);
  return {{std::filesystem::path(file).filename(),
           [file, &schema](const std::string& /*name*/, const Warn& warn) {
             return open_text_table(std::make_unique<LineReader>(file, schema.encoding, warn),
                                    schema, warn);
           }}};
}

}  // namespace

std::string file_of_table(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return path;
  for (std::size_t end = 0; (end = path.find(':', end + 1)) != std::string::npos;) {
    if (std::filesystem::exists(path.substr(0, end), ignored)) return path.substr(0, end);
  }
  return path;
}

std::unique_ptr<Table> open_table(const std::string& path, const Schema& schema, const Warn& warn) {
  const std::string file = file_of_table(path);
  if (file != "-") check_exists(file);
  const std::string wanted = path.substr(std::min(file.size() + 1, path.size()));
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
