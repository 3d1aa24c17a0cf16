#include "io/gis/layer_table.h"

#include <cpl_conv.h>
#include <cpl_json.h>
#include <cpl_string.h>
#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <set>
#include <utility>

#include "io/gis/archive.h"
#include "io/gis/gatherer.h"
#include "io/text/encoding.h"
#include "nearway/error.h"
#include "parsing/decimals.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

struct Source {
  gdal::Dataset dataset;
  std::string location;

  [[nodiscard]] bool is(std::string_view driver) const {
    return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get())) == driver;
  }
};

/// The member "id" of a GeoJSON feature. GDAL's number for one does not show whether it has any.
std::string id_in_json(const char* feature) {
  CPLJSONDocument document;
  if (feature == nullptr || !document.LoadMemory(std::string(feature))) return {};
  return document.GetRoot().GetObj("id").ToString();
}

bool starts_with_id(const Source& source, OGRLayerH layer) {
  if (source.is("GeoJSON")) {
    const gdal::Feature first(OGR_L_GetNextFeature(layer));
    return first && !id_in_json(OGR_F_GetNativeData(first.get())).empty();
  }
  if (!source.is("GeoJSONSeq")) return false;
  const gdal::File file(VSIFOpenL(source.location.c_str(), "rb"));
  const char* line = file ? CPLReadLineL(file.get()) : nullptr;
  return line != nullptr && !id_in_json(line[0] == '\x1E' ? line + 1 : line).empty();
}

bool is_ever_set(OGRLayerH layer, int field) {
  for (gdal::Feature row; row.reset(OGR_L_GetNextFeature(layer)), row;) {
    if (OGR_F_IsFieldSetAndNotNull(row.get(), field) != 0) return true;
  }
  return false;
}

Column::Type type_of(OGRFieldDefnH field) {
  using enum Column::Type;
  const OGRFieldType type = OGR_Fld_GetType(field);
  if (type == OFTInteger && OGR_Fld_GetSubType(field) == OFSTBoolean) return kBoolean;
  if (type == OFTInteger || type == OFTInteger64) return kInteger;
  return type == OFTReal       ? kReal
         : type == OFTDate     ? kDate
         : type == OFTDateTime ? kDateTime
                               : kText;
}

/// A date as in ISO 8601, where GDAL's own text has slashes.
std::string date_text(OGRFeatureH feature, int field, bool has_time) {
  int year = 0, month = 0, day = 0, hour = 0, minute = 0, zone = 0;
  float second = 0;
  OGR_F_GetFieldAsDateTimeEx(feature, field, &year, &month, &day, &hour, &minute, &second, &zone);
  std::string text = fmt::format("{:04}-{:02}-{:02}", year, month, day);
  if (!has_time) return text;
  text += fmt::format("T{:02}:{:02}:{:06.3f}", hour, minute, second);
  if (text.ends_with(".000")) text.resize(text.size() - 4);
  // 0 and 1 are no zone, and the others count quarters of an hour from 100.
  const int minutes = std::abs(zone - 100) * 15;
  if (zone <= 1 || zone == 100) return zone == 100 ? text + 'Z' : text;
  return fmt::format("{}{}{:02}:{:02}", text, zone < 100 ? '-' : '+', minutes / 60, minutes % 60);
}

class LayerTable final : public Table {
 public:
  LayerTable(std::string name, std::shared_ptr<const Source> source, OGRLayerH layer, Warn warn)
      : name_(std::move(name)), source_(std::move(source)), layer_(layer), warn_(std::move(warn)) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer_);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
      OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
      columns_.emplace_back(checked(OGR_Fld_GetNameRef(field)));
      types_.push_back(type_of(field));
    }
    OGR_L_ResetReading(layer_);
    find_ids();
    OGR_L_ResetReading(layer_);
  }

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] const Names& columns() const override { return columns_; }
  [[nodiscard]] std::optional<std::size_t> id_column() const override { return id_; }
  [[nodiscard]] std::optional<Column::Type> type(std::size_t column) const override {
    return column < types_.size() ? std::optional(types_[column]) : std::nullopt;
  }
  [[nodiscard]] std::size_t position() const override { return position_; }
  [[nodiscard]] std::string place(std::size_t position) const override {
    return fmt::format("{}, feature {}", name_, position);
  }

  bool next() override {
    feature_ = gdal::next_feature(layer_, name_);
    ++position_;
    return feature_ != nullptr;
  }

  std::string_view text(std::size_t column) override {
    using enum Column::Type;
    OGRFeatureH row = feature_.get();
    if (column == types_.size()) {
      const char* json = OGR_F_GetNativeData(row);
      return checked(json != nullptr ? id_in_json(json) : std::to_string(OGR_F_GetFID(row)));
    }
    const int field = static_cast<int>(column);
    if (OGR_F_IsFieldSetAndNotNull(row, field) == 0) return {};
    const Column::Type type = types_[column];
    if (type == kBoolean) return OGR_F_GetFieldAsInteger(row, field) != 0 ? "true" : "false";
    if (type == kDate || type == kDateTime) return scratch_ = date_text(row, field, type != kDate);
    if (type == kInteger) check_whole(field);
    if (type != kReal) return checked(OGR_F_GetFieldAsString(row, field));
    // GDAL's own text would round.
    const double value = OGR_F_GetFieldAsDouble(row, field);
    const bool is_float = OGR_Fld_GetSubType(OGR_F_GetFieldDefnRef(row, field)) == OFSTFloat32;
    scratch_.clear();
    append_number(scratch_, is_float ? as_decimal(static_cast<float>(value)) : value);
    return scratch_;
  }

  std::optional<double> number(std::size_t column, bool is_small) override {
    return read_alone(text(column), is_small);
  }

  [[nodiscard]] std::optional<Crs> geometry_crs() const override {
    if (OGR_L_GetGeomType(layer_) == wkbNone) return std::nullopt;
    return Crs::copy_of(OGR_L_GetSpatialRef(layer_));
  }

  [[nodiscard]] std::optional<Point> geometry() const override {
    OGRGeometryH shape = OGR_F_GetGeometryRef(feature_.get());
    if (shape == nullptr || OGR_G_IsEmpty(shape) != 0) return std::nullopt;
    const auto is = [&](auto type) { return OGR_GT_Flatten(OGR_G_GetGeometryType(shape)) == type; };
    if (is(wkbMultiPoint) && OGR_G_GetGeometryCount(shape) == 1) {
      shape = OGR_G_GetGeometryRef(shape, 0);
    }
    if (!is(wkbPoint)) {
      throw Error(fmt::format("{}: this is a {}, where one point is needed.", place(position_),
                              OGR_G_GetGeometryName(shape)));
    }
    const Point point{OGR_G_GetX(shape, 0), OGR_G_GetY(shape, 0)};
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) return std::nullopt;
    return point;
  }

  [[nodiscard]] std::optional<Shapes> shapes() const override {
    OGRGeometryH shape = OGR_F_GetGeometryRef(feature_.get());
    if (shape == nullptr || (OGR_G_GetDimension(shape) == 0 && OGR_G_GetGeometryCount(shape) <= 1))
      return std::nullopt;
    Gatherer gatherer(true);
    gatherer.add(shape, place(position_));
    return gatherer.take();
  }

 private:
  /// The features' own ids are a column to their users, but not a field to GDAL. They name the rows
  /// if no column does.
  void find_ids() {
    std::string key = OGR_L_GetFIDColumn(layer_);
    if (!key.empty() && !has_name(columns_, key)) columns_.push_back(key);
    id_ = find_id(columns_);
    // These formats always have a field for names, though the points of a track seldom have one.
    const bool is_imposed = source_->is("GPX") || source_->is("LIBKML") || source_->is("KML");
    if (id_ && is_imposed && !is_ever_set(layer_, static_cast<int>(*id_))) id_.reset();
    if (key.empty() && !has_name(columns_, "id") && starts_with_id(*source_, layer_))
      columns_.push_back(key = "id");
    if (!id_) id_ = position_of(columns_, key);
  }

  /// GDAL passes on the bytes of a file that does not state its encoding, or states it wrongly.
  std::string_view checked(std::string_view text) {
    GuessedText guessed = guess_text(text);
    if (!guessed.was_utf8() && warn_ && !std::exchange(has_recoded_, true))
      warn_(warning_of(guessed, position_ == 0 ? name_ : place(position_)));
    scratch_ = std::move(guessed.text);
    return trimmed(scratch_);
  }

  /// GDAL reads a longer number as the longest that it can hold.
  void check_whole(int field) {
    using Range = std::numeric_limits<GIntBig>;
    const GIntBig value = OGR_F_GetFieldAsInteger64(feature_.get(), field);
    if (value != Range::max() && value != Range::min()) return;
    if (!warn_ || std::exchange(has_clamped_, true)) return;
    warn_({Warning::Code::kGuess, place(position_),
           fmt::format(
               "{} is read as {}, the most that 64 bits hold. If it is more, store it as text.",
               in_quotes(columns_[field]), value)});
  }

  std::string name_;
  std::shared_ptr<const Source> source_;
  OGRLayerH layer_;
  Warn warn_;
  gdal::Feature feature_;
  Names columns_;
  std::vector<Column::Type> types_;  ///< One for each field. A column of ids may follow those.
  std::optional<std::size_t> id_;
  std::string scratch_;
  std::size_t position_ = 0;
  bool has_recoded_ = false;
  bool has_clamped_ = false;
};

/// Narrows a drawing, or one of its layers, to its points; failing those, to the places of its
/// blocks, or of its texts.
void choose_marks(OGRLayerH entities, const std::string& layer, const std::string& name,
                  const Warn& warn) {
  const gdal::Owner<char*, VSIFree> escaped(CPLEscapeString(layer.c_str(), -1, CPLES_SQL));
  const std::string within =
      layer.empty() ? "Layer IS NOT NULL" : fmt::format("Layer = '{}'", escaped.get());
  const auto count = [&](const std::string& filter) {
    if (OGR_L_SetAttributeFilter(entities, filter.c_str()) != OGRERR_NONE)
      gdal::fail(name + ": the drawing cannot be read");
    return static_cast<std::size_t>(OGR_L_GetFeatureCount(entities, TRUE));
  };
  const std::size_t all = count(within);
  for (const auto& [noun, test] :
       {std::pair("point", "Text IS NULL AND BlockName IS NULL"),
        std::pair("block", "BlockName IS NOT NULL"), std::pair("text", "Text IS NOT NULL")}) {
    const std::size_t marks = count(within + " AND OGR_GEOMETRY = 'POINT' AND " + test);
    if (marks == 0) continue;
    if (marks == all || !warn) return;
    return warn({Warning::Code::kGuess, name,
                 fmt::format("the rows are its {}, without the {}.", counted(marks, noun),
                             counted(all - marks, "other entity", "other entities"))});
  }
  throw Error(name + ": there are no points in the drawing.");
}

/// To GDAL a drawing is one layer, "entities", and its own layers are values of a field.
Parts layers_of_drawing(const std::shared_ptr<const Source>& source) {
  OGRLayerH entities = GDALDatasetGetLayerByName(source->dataset.get(), "entities");
  if (entities == nullptr) return {};
  std::set<std::string> layers;
  for (gdal::Feature row; row.reset(OGR_L_GetNextFeature(entities)), row;)
    layers.insert(OGR_F_GetFieldAsString(row.get(), OGR_F_GetFieldIndex(row.get(), "Layer")));
  layers.insert("");
  Parts parts;
  for (const std::string& layer : layers) {
    const auto open = [=](const std::string& name, const Warn& warn) {
      choose_marks(entities, layer, name, warn);
      return std::make_unique<LayerTable>(name, source, entities, warn);
    };
    parts.push_back({layer.empty() ? "entities" : layer, open, layer.empty()});
  }
  return parts;
}

/// GDAL takes a DBF's mark for "ANSI" so, though Windows has letters such as Š where that has none.
bool is_taken_as_latin1(GDALDatasetH dataset) {
  if (GDALDatasetGetLayerCount(dataset) != 1) return false;
  const char* encoding =
      GDALGetMetadataItem(GDALDatasetGetLayer(dataset, 0), "SOURCE_ENCODING", "SHAPEFILE");
  return encoding != nullptr && same_name(encoding, "ISO-8859-1");
}

/// Null if it cannot be opened. Cells are to come as they were written.
std::shared_ptr<const Source> open_source(const std::string& location) {
  gdal::start();
  const CPLConfigOptionSetter blocks_as_points("DXF_INLINE_BLOCKS", "FALSE", false);
  std::vector options{"@NATIVE_DATA=YES", "@DATE_AS_STRING=YES", "@ARRAY_AS_STRING=YES",
                      "@ADJUST_TYPE=YES"};
  gdal::Dataset dataset = gdal::try_open(location, GDAL_OF_VECTOR, options);
  if (dataset && is_taken_as_latin1(dataset.get())) {
    options.push_back("ENCODING=CP1252");
    dataset = gdal::try_open(location, GDAL_OF_VECTOR, options);
  }
  return dataset ? std::make_shared<const Source>(Source{std::move(dataset), location}) : nullptr;
}

Parts layers_in(const std::shared_ptr<const Source>& source) {
  if (source->is("DXF")) return layers_of_drawing(source);
  Parts parts;
  const int count = GDALDatasetGetLayerCount(source->dataset.get());
  for (int i = 0; i < count; ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(source->dataset.get(), i);
    const auto open = [=](const std::string& name, const Warn& warn) {
      return std::make_unique<LayerTable>(name, source, layer, warn);
    };
    parts.push_back(
        {OGR_L_GetName(layer), open, OGR_L_GetGeomType(layer) == wkbNone || gdal::holds(layer, 0)});
  }
  return parts;
}

}  // namespace

Parts layers_of(const std::string& path, const Format& format) {
  check_packing(path);
  const std::shared_ptr<const Source> source = open_source(location_of(path));
  if (!source) gdal::fail_to_open(path, format, GDAL_OF_VECTOR);
  return layers_in(source);
}

Parts layers_at(const std::string& location) {
  const std::shared_ptr<const Source> source = open_source(location);
  return source ? layers_in(source) : Parts();
}

}  // namespace nearway::io
