// What the files that call GDAL share. No other header here includes GDAL's.
#pragma once

#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "io/gis/crs.h"
#include "io/gis/formats.h"

namespace nearway::io::gdal {

template <auto kRelease>
struct Releaser {
  void operator()(auto* handle) const { kRelease(handle); }
};

template <class Handle, auto kRelease>
using Owner = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<kRelease>>;

using Dataset = Owner<GDALDatasetH, GDALClose>;
using File = Owner<VSILFILE*, VSIFCloseL>;
using Feature = Owner<OGRFeatureH, OGR_F_Destroy>;
using Geometry = Owner<OGRGeometryH, OGR_G_DestroyGeometry>;

/// Stops GDAL from printing its errors, and forgets the last.
void silence();

/// As `silence`, and loads the drivers, which the CRS functions can do without. Only those of plain
/// local files are loaded, and GDAL's ways to the network are shut.
void start();

/// The driver that takes the file at a location, or null. GRIB's is not asked.
GDALDriverH identify(const std::string& location);

/// The name of a format that GDAL knows the file to be in, but that is not read. Empty if none.
std::string identify_unused(const std::string& location);

/// A local file that is not packed, as GDAL_OF_VECTOR or GDAL_OF_RASTER. Throws Error.
Dataset open(const std::string& path, unsigned kind);

/// Null if it cannot be opened. The location is one that archive.h gave, never the user's own text.
Dataset try_open(const std::string& location, unsigned kind, std::vector<const char*> options = {});

/// Throws Error, which names the format that the file has, and says why it does not serve.
[[noreturn]] void fail_to_open(const std::string& path, const Format& format, unsigned kind);

/// Whether a layer is one of points (dimension 0), lines (1) or polygons (2).
bool holds(OGRLayerH layer, int dimension);

/// The layer's next feature, or null at the end. Throws Error if the file of that name is damaged.
Feature next_feature(OGRLayerH layer, const std::string& name);

/// Throws Error with `what`, and GDAL's reason if it gave one.
[[noreturn]] void fail(const std::string& what);

/// As `fail`, if GDAL has reported a failure. Many of its calls have no other way to say so.
void check(const std::string& what);

/// The one layer of a local file that could hold points (dimension 0), lines or polygons (1), or
/// polygons (2), or the one that FILE:NAME or `name` chooses.
class Layer {
 public:
  Layer(const std::string& path, int dimension, const std::string& name = {});

  [[nodiscard]] OGRLayerH handle() const { return layer_; }
  [[nodiscard]] Crs crs() const;

  /// To GDAL a drawing is one layer, and its own layers are values of the field "Layer". None if
  /// this is no drawing, and otherwise the name that the user gave, if any.
  [[nodiscard]] const std::optional<std::string>& drawn_layer() const { return drawn_layer_; }

  /// The next feature, or null at the end. Throws Error if the file is damaged.
  Feature next();

 private:
  std::string path_;
  std::vector<Dataset> datasets_;
  OGRLayerH layer_ = nullptr;
  std::optional<std::string> drawn_layer_;
};

}  // namespace nearway::io::gdal
