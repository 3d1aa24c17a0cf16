#include "io/table_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/gis/layer_writer.h"
#include "io/text/encoding.h"
#include "io/text/text.h"
#include "nearway/error.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

/// Whether a spreadsheet would run the text. A signed number is only a number.
bool is_formula(std::string_view text) {
  if (text.empty() || std::string_view("=+-@\t\r").find(text[0]) == std::string_view::npos)
    return false;
  return text[0] == '=' || text[0] == '@' || !(text == "-" || read_number(text));
}

void append_csv_text(std::string& out, std::string_view text) {
  if (is_formula(text)) return append_csv_text(out, "'" + std::string(text));
  const auto special = [](char c) { return c == ',' || c == '"' || c == '\n' || c == '\r'; };
  if (std::ranges::none_of(text, special)) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void append_json_text(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ') {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  out += '"';
}

void append_bare(std::string& out, std::string_view text) { out += text; }

void append_cell(std::string& out, const Cell& cell, auto append_text, std::string_view missing) {
  if (const auto* text = std::get_if<std::string_view>(&cell)) {
    append_text(out, *text);
  } else if (const auto* real = std::get_if<double>(&cell)) {
    append_number(out, *real);
  } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    out += fmt::format_int(*integer).c_str();
  } else {
    out += missing;
  }
}

void append_points(std::string& out, std::span<const Point> points, char between_axes,
                   std::string_view between_points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i > 0) out += between_points;
    append_number(out, points[i].x);
    out += between_axes;
    append_number(out, points[i].y);
  }
}

/// Nested in brackets as a multipolygon is, with each ring closed.
void append_area(std::string& out, std::span<const Polygon> area, bool is_json) {
  const char open = is_json ? '[' : '(';
  const char close = is_json ? ']' : ')';
  const auto append_ring = [&](Ring ring) {
    ring.push_back(ring.front());
    out.append(is_json ? 2 : 1, open);
    is_json ? append_points(out, ring, ',', "],[") : append_points(out, ring, ' ', ", ");
    out.append(is_json ? 2 : 1, close) += ',';
  };
  out += open;
  for (const Polygon& polygon : area) {
    out += open;
    append_ring(polygon.outer);
    std::ranges::for_each(polygon.holes, append_ring);
    out.back() = close;
    out += ',';
  }
  out.back() = close;
}

class CsvWriter final : public TableWriter {
 public:
  CsvWriter(Output& output, const Layout& layout)
      : output_(output), has_wkt_(layout.shape != Shape::kPoint) {
    std::string header;
    for (const Column& column : layout.columns) {
      if (!header.empty()) header += ',';
      append_csv_text(header, column.name);
    }
    output_.write(header + (has_wkt_ ? ",wkt\n" : "\n"));
  }

  void add(Rows& rows, std::span<const Cell> cells, std::span<const Point> shape) const override {
    std::string& text = rows.text;
    for (const Cell& cell : cells) {
      append_cell(text, cell, append_csv_text, "");
      text += ',';
    }
    if (!has_wkt_) {
      text.pop_back();
    } else if (!shape.empty()) {
      text += "\"LINESTRING (";
      append_points(text, shape, ' ', ", ");
      text += ")\"";
    }
    text += '\n';
  }

  void add_area(Rows& rows, std::span<const Cell> cells,
                std::span<const Polygon> area) const override {
    add(rows, cells, {});
    rows.text.pop_back();
    append_area(rows.text += "\"MULTIPOLYGON ", area, false);
    rows.text += "\"\n";
  }

  void write(const Rows& rows) override { output_.write(rows.text); }

  void finish() override {}

 private:
  Output& output_;
  bool has_wkt_;
};

/// GDAL's driver rounds numbers, and drops any CRS that has no EPSG code.
class GeoJsonWriter final : public TableWriter {
 public:
  GeoJsonWriter(Output& output, const Layout& layout)
      : output_(output), lines_(layout.shape == Shape::kLine) {
    for (const Column& column : layout.columns) {
      std::string key = keys_.empty() ? "" : ",";
      append_json_text(key, column.name);
      keys_.push_back(key + ':');
      types_.push_back(column.type);
    }
    std::string text = R"({"type":"FeatureCollection",)";
    if (layout.crs.known()) {
      text += R"("crs":{"type":"name","properties":{"name":)";
      append_json_text(text, guess_text(layout.crs.definition()).text);
      text += "}},";
    }
    output_.write(text + R"("features":[)");
  }

  void add(Rows& rows, std::span<const Cell> cells, std::span<const Point> shape) const override {
    std::string& text = rows.text;
    start_feature(text, cells);
    if (shape.empty()) {
      text += "null}";
    } else {
      text += lines_ ? R"({"type":"LineString","coordinates":[[)"
                     : R"({"type":"Point","coordinates":[)";
      append_points(text, shape, ',', "],[");
      text += lines_ ? "]]}}" : "]}}";
    }
  }

  void add_area(Rows& rows, std::span<const Cell> cells,
                std::span<const Polygon> area) const override {
    start_feature(rows.text, cells);
    append_area(rows.text += R"({"type":"MultiPolygon","coordinates":)", area, true);
    rows.text += "}}";
  }

  void write(const Rows& rows) override {
    if (rows.text.empty()) return;
    // No comma comes before the first feature.
    output_.write(std::string_view(rows.text).substr(std::exchange(empty_, false) ? 1 : 0));
  }

  void finish() override { output_.write("\n]}\n"); }

 private:
  /// Up to its geometry.
  void start_feature(std::string& text, std::span<const Cell> cells) const {
    text += ",\n";
    text += R"({"type":"Feature","properties":{)";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      text += keys_[i];
      append_cell(text, cells[i],
                  types_[i] == Column::Type::kBoolean ? append_bare : append_json_text, "null");
    }
    text += R"(},"geometry":)";
  }

  Output& output_;
  bool lines_;
  bool empty_ = true;
  std::vector<std::string> keys_;
  std::vector<Column::Type> types_;
};

std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

}  // namespace

bool is_table_format(const std::string& path) {
  const std::string extension = extension_of(path);
  return extension == ".csv" || extension == ".geojson" || extension == ".gpkg" ||
         extension == ".fgb";
}

bool takes_plain_shapes(const std::string& path) { return extension_of(path) == ".geojson"; }

std::unique_ptr<TableWriter> open_writer(Output& output, Layout layout) {
  // Some names come from the command line, or from a raster.
  for (Column& column : layout.columns) column.name = guess_text(column.name).text;
  const std::string extension = output.path().empty() ? ".csv" : extension_of(output.path());
  if (extension == ".csv") return std::make_unique<CsvWriter>(output, layout);
  if (extension == ".geojson") return std::make_unique<GeoJsonWriter>(output, layout);
  if (extension == ".gpkg") return open_layer_writer(output, layout, "GPKG");
  if (extension == ".fgb") return open_layer_writer(output, layout, "FlatGeobuf");
  throw Error(output.path() + ": the name must end in .csv, .geojson, .gpkg or .fgb.");
}

}  // namespace nearway::io
