#include "io/layer_table.h"

#include <fmt/core.h>

#include <cmath>

#include "analogs/decimals.h"
#include "io/gdal_support.h"
#include "io/numbers.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

class LayerTable final : public Table {
 public:
  explicit LayerTable(const std::string& path) : name_(path), layer_(path, 0) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer_.handle());
    fields_ = OGR_FD_GetFieldCount(definition);
    for (int i = 0; i < fields_; ++i) {
      columns_.emplace_back(trimmed(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i))));
    }
    // A GeoPackage's key is a column to its users, but not a field to GDAL.
    const std::string key = OGR_L_GetFIDColumn(layer_.handle());
    if (!key.empty() && !has_name(columns_, key)) columns_.push_back(key);
  }

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] const Names& columns() const override { return columns_; }
  [[nodiscard]] std::size_t position() const override { return position_; }
  [[nodiscard]] std::string place(std::size_t position) const override {
    return fmt::format("{}, feature {}", name_, position);
  }

  bool next() override {
    feature_ = layer_.next();
    ++position_;
    return feature_ != nullptr;
  }

  std::string_view text(std::size_t column) override {
    const int field = static_cast<int>(column);
    scratch_.clear();
    if (field == fields_) {
      scratch_ = std::to_string(OGR_F_GetFID(feature_.get()));
    } else if (OGR_F_IsFieldSetAndNotNull(feature_.get(), field) == 0) {
      return {};
    } else if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature_.get(), field)) == OFTReal) {
      // GDAL's own text would round.
      const double value = OGR_F_GetFieldAsDouble(feature_.get(), field);
      const bool is_float =
          OGR_Fld_GetSubType(OGR_F_GetFieldDefnRef(feature_.get(), field)) == OFSTFloat32;
      append_number(scratch_, is_float ? as_decimal(static_cast<float>(value)) : value);
    } else {
      return trimmed(OGR_F_GetFieldAsString(feature_.get(), field));
    }
    return scratch_;
  }

  std::optional<double> number(std::size_t column, bool is_small) override {
    const std::string_view cell = text(column);
    if (const std::optional<double> value = parse_number(cell)) return value;
    const std::optional<Spelled> number = read_number(cell);
    return number && (is_small || !number->is_in_doubt) ? std::optional(number->value)
                                                        : std::nullopt;
  }

  [[nodiscard]] std::optional<Crs> geometry_crs() const override {
    if (OGR_L_GetGeomType(layer_.handle()) == wkbNone) return std::nullopt;
    return layer_.crs();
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

 private:
  std::string name_;
  gdal::Layer layer_;
  gdal::Feature feature_;
  Names columns_;
  std::string scratch_;
  int fields_ = 0;
  std::size_t position_ = 0;
};

}  // namespace

bool is_layer_file(const std::string& path) {
  return gdal::identify(path) != nullptr || has_extension(path, {".vrt"});
}

std::unique_ptr<Table> open_layer_table(const std::string& path) {
  return std::make_unique<LayerTable>(path);
}

}  // namespace nearway::io
