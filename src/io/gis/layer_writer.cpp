#include "io/gis/layer_writer.h"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>

#include "io/gis/gdal_support.h"
#include "io/gis/write_failure.h"
#include "io/text/encoding.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

/// FlatGeobuf would add a time to a date.
OGRFieldType field_type(Column::Type type, bool is_flat) {
  using enum Column::Type;
  if (type == kReal) return OFTReal;
  if (type == kInteger) return OFTInteger64;
  if (type == kBoolean) return OFTInteger;
  if (type == kDateTime) return OFTDateTime;
  return type == kDate && !is_flat ? OFTDate : OFTString;
}

class LayerWriter final : public TableWriter {
 public:
  LayerWriter(Output& output, const Layout& layout, const std::string& driver)
      : path_(output.path()),
        draft_(output.release_draft()),
        type_(std::array{wkbPoint, wkbLineString, wkbMultiPolygon}[static_cast<int>(layout.shape)]),
        flat_(driver == "FlatGeobuf") {
    gdal::start();
    // A draft that fails is thrown away whole, so it needs no journal.
    CPLSetThreadLocalConfigOption("OGR_SQLITE_JOURNAL", "MEMORY");
    // A GeoPackage's times are in UTC by its standard, where GDAL would keep their zones.
    const std::array<const char*, 2> in_utc{flat_ ? nullptr : "DATETIME_FORMAT=UTC", nullptr};
    dataset_.reset(GDALCreate(GDALGetDriverByName(driver.c_str()), draft_.c_str(), 0, 0, 0,
                              GDT_Unknown, in_utc.data()));
    if (!dataset_) fail_to_write(path_);

    // FlatGeobuf's index would sort the rows.
    std::array<const char*, 2> options{flat_ ? "SPATIAL_INDEX=NO" : nullptr, nullptr};
    const std::string name = guess_text(std::filesystem::path(output.path()).stem().string()).text;
    // With no CRS, a GeoPackage would say that it is in degrees. GDAL knows its plane by this name.
    const gdal::Owner<OGRSpatialReferenceH, OSRRelease> plane(
        flat_ ? nullptr : OSRNewSpatialReference(R"(LOCAL_CS["Undefined Cartesian SRS"])"));
    layer_ = GDALDatasetCreateLayer(dataset_.get(), name.c_str(),
                                    layout.crs.known() ? layout.crs.handle() : plane.get(), type_,
                                    const_cast<char**>(options.data()));
    if (layer_ == nullptr) fail_to_write(path_);
    for (const Column& column : layout.columns) {
      const gdal::Owner<OGRFieldDefnH, OGR_Fld_Destroy> field(
          OGR_Fld_Create(column.name.c_str(), field_type(column.type, flat_)));
      if (column.type == Column::Type::kBoolean) OGR_Fld_SetSubType(field.get(), OFSTBoolean);
      types_.push_back(column.type);
      if (OGR_L_CreateField(layer_, field.get(), 0) != OGRERR_NONE) fail_to_write(path_);
    }
    feature_.reset(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
    if (!flat_) GDALDatasetStartTransaction(dataset_.get(), 0);
  }

  void add(Rows& rows, std::span<const Cell> cells, std::span<const Point> shape) const override {
    rows.cells.insert(rows.cells.end(), cells.begin(), cells.end());
    rows.shapes.emplace_back(shape.begin(), shape.end());
  }

  void add_area(Rows& rows, std::span<const Cell> cells,
                std::span<const Polygon> area) const override {
    rows.cells.insert(rows.cells.end(), cells.begin(), cells.end());
    rows.areas.push_back(area);
  }

  void write(const Rows& rows) override {
    const int fields = OGR_F_GetFieldCount(feature_.get());
    auto cell = rows.cells.begin();
    for (std::size_t row = 0; row < rows.shapes.size() + rows.areas.size(); ++row) {
      for (int field = 0; field < fields; ++field) set_field(field, *cell++);
      rows.areas.empty() ? set_geometry(rows.shapes[row]) : set_area(rows.areas[row]);
      ++rows_;
      OGR_F_SetFID(feature_.get(), OGRNullFID);
      if (OGR_L_CreateFeature(layer_, feature_.get()) != OGRERR_NONE) fail_to_write(path_);
    }
  }

  void finish() override {
    CPLErrorReset();
    if (!flat_ && GDALDatasetCommitTransaction(dataset_.get()) != OGRERR_NONE) fail_to_write(path_);
    feature_.reset();
    dataset_.reset();
    check_written(path_);
    if (!reads_back()) fail_as_short(path_);
  }

 private:
  /// Not every driver reports a write that failed.
  [[nodiscard]] bool reads_back() const {
    try {
      std::size_t rows = 0;
      for (gdal::Layer written(draft_, 0); written.next();) ++rows;
      return rows == rows_;
    } catch (const Error&) {
      return false;
    }
  }

  void set_field(int field, const Cell& cell) {
    if (const auto* text = std::get_if<std::string_view>(&cell)) {
      text_ = types_[field] != Column::Type::kBoolean ? *text : *text == "true" ? "1" : "0";
      OGR_F_SetFieldString(feature_.get(), field, text_.c_str());
    } else if (const auto* real = std::get_if<double>(&cell)) {
      OGR_F_SetFieldDouble(feature_.get(), field, *real);
    } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
      OGR_F_SetFieldInteger64(feature_.get(), field, *integer);
    } else {
      OGR_F_SetFieldNull(feature_.get(), field);
    }
  }

  void set_geometry(std::span<const Point> shape) {
    // FlatGeobuf's driver drops a row that has no geometry, but keeps one at infinity.
    static constexpr Point kNowhere{std::numeric_limits<double>::infinity(),
                                    std::numeric_limits<double>::infinity()};
    if (shape.empty() && flat_) shape = {&kNowhere, 1};
    OGRGeometryH geometry = shape.empty() ? nullptr : OGR_G_CreateGeometry(type_);
    for (const Point point : shape) OGR_G_AddPoint_2D(geometry, point.x, point.y);
    OGR_F_SetGeometryDirectly(feature_.get(), geometry);
  }

  void set_area(std::span<const Polygon> area) {
    OGRGeometryH all = OGR_G_CreateGeometry(type_);
    OGR_F_SetGeometryDirectly(feature_.get(), all);
    for (const Polygon& polygon : area) {
      OGRGeometryH part = OGR_G_CreateGeometry(wkbPolygon);
      const auto add_ring = [part](const Ring& ring) {
        OGRGeometryH line = OGR_G_CreateGeometry(wkbLinearRing);
        for (const Point point : ring) OGR_G_AddPoint_2D(line, point.x, point.y);
        OGR_G_AddPoint_2D(line, ring[0].x, ring[0].y);
        OGR_G_AddGeometryDirectly(part, line);
      };
      add_ring(polygon.outer);
      std::ranges::for_each(polygon.holes, add_ring);
      OGR_G_AddGeometryDirectly(all, part);
    }
  }

  std::string path_;
  std::string draft_;
  std::size_t rows_ = 0;
  OGRwkbGeometryType type_;
  bool flat_;
  gdal::Dataset dataset_;
  OGRLayerH layer_ = nullptr;
  gdal::Feature feature_;
  std::vector<Column::Type> types_;
  std::string text_;
};

}  // namespace

std::unique_ptr<TableWriter> open_layer_writer(Output& output, const Layout& layout,
                                               const std::string& driver) {
  return std::make_unique<LayerWriter>(output, layout, driver);
}

}  // namespace nearway::io
