#include "io/layer_writer.h"

#include <cpl_conv.h>

#include <array>
#include <filesystem>
#include <limits>

#include "io/gdal_support.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

OGRFieldType field_type(Column::Type type) {
  if (type == Column::Type::kText) return OFTString;
  return type == Column::Type::kReal ? OFTReal : OFTInteger64;
}

class LayerWriter final : public TableWriter {
 public:
  LayerWriter(Output& output, const Layout& layout, const std::string& driver)
      : failure_("cannot write " + output.path()),
        draft_(output.release_draft()),
        type_(layout.shape == Shape::kLine ? wkbLineString : wkbPoint),
        flat_(driver == "FlatGeobuf") {
    gdal::start();
    // A draft that fails is thrown away whole, so it needs no journal.
    CPLSetThreadLocalConfigOption("OGR_SQLITE_JOURNAL", "MEMORY");
    dataset_.reset(GDALCreate(GDALGetDriverByName(driver.c_str()), draft_.c_str(), 0, 0, 0,
                              GDT_Unknown, nullptr));
    if (!dataset_) gdal::fail(failure_);

    // FlatGeobuf's index would sort the rows.
    std::array<const char*, 2> options{flat_ ? "SPATIAL_INDEX=NO" : nullptr, nullptr};
    const std::string name = std::filesystem::path(output.path()).stem();
    layer_ = GDALDatasetCreateLayer(dataset_.get(), name.c_str(), layout.crs.handle(), type_,
                                    const_cast<char**>(options.data()));
    if (layer_ == nullptr) gdal::fail(failure_);
    for (const Column& column : layout.columns) {
      const gdal::Owner<OGRFieldDefnH, OGR_Fld_Destroy> field(
          OGR_Fld_Create(column.name.c_str(), field_type(column.type)));
      if (OGR_L_CreateField(layer_, field.get(), 0) != OGRERR_NONE) gdal::fail(failure_);
    }
    feature_.reset(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
    if (!flat_) GDALDatasetStartTransaction(dataset_.get(), 0);
  }

  void add(Rows& rows, std::span<const Cell> cells, std::span<const Point> shape) const override {
    rows.cells.insert(rows.cells.end(), cells.begin(), cells.end());
    rows.shapes.emplace_back(shape.begin(), shape.end());
  }

  void write(const Rows& rows) override {
    const int fields = OGR_F_GetFieldCount(feature_.get());
    for (auto cell = rows.cells.begin(); const std::vector<Point>& shape : rows.shapes) {
      for (int field = 0; field < fields; ++field) set_field(field, *cell++);
      set_geometry(shape);
      ++rows_;
      OGR_F_SetFID(feature_.get(), OGRNullFID);
      if (OGR_L_CreateFeature(layer_, feature_.get()) != OGRERR_NONE) gdal::fail(failure_);
    }
  }

  void finish() override {
    CPLErrorReset();
    if (!flat_ && GDALDatasetCommitTransaction(dataset_.get()) != OGRERR_NONE) gdal::fail(failure_);
    feature_.reset();
    dataset_.reset();
    gdal::check(failure_);
    if (!reads_back()) throw Error(failure_ + ": it came out short, as if the disk were full.");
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
      text_ = *text;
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

  std::string failure_;
  std::string draft_;
  std::size_t rows_ = 0;
  OGRwkbGeometryType type_;
  bool flat_;
  gdal::Dataset dataset_;
  OGRLayerH layer_ = nullptr;
  gdal::Feature feature_;
  std::string text_;
};

}  // namespace

std::unique_ptr<TableWriter> open_layer_writer(Output& output, const Layout& layout,
                                               const std::string& driver) {
  return std::make_unique<LayerWriter>(output, layout, driver);
}

}  // namespace nearway::io
