// What the files that call GDAL share. No other header here includes GDAL's.
#pragma once

#include <gdal.h>
#include <ogr_api.h>

#include <memory>
#include <string>
#include <type_traits>

#include "io/crs.h"

namespace nearway::io::gdal {

template <auto kRelease>
struct Releaser {
  void operator()(auto* handle) const { kRelease(handle); }
};

template <class Handle, auto kRelease>
using Owner = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<kRelease>>;

using Dataset = Owner<GDALDatasetH, GDALClose>;
using Feature = Owner<OGRFeatureH, OGR_F_Destroy>;
using Geometry = Owner<OGRGeometryH, OGR_G_DestroyGeometry>;

/// Stops GDAL from printing its errors, and forgets the last.
void silence();

/// As `silence`, and loads the drivers, which the CRS functions can do without.
void start();

/// Throws Error with `what`, and GDAL's reason if it gave one.
[[noreturn]] void fail(const std::string& what);

/// As `fail`, if GDAL has reported a failure. Many of its calls have no other way to say so.
void check(const std::string& what);

/// The one layer of a local file that could hold points (dimension 0) or polygons (2).
class Layer {
 public:
  Layer(const std::string& path, int dimension);

  [[nodiscard]] OGRLayerH handle() const { return layer_; }
  [[nodiscard]] Crs crs() const;

  /// Null at the end. Throws Error if the file is damaged.
  Feature next();

 private:
  std::string path_;
  Dataset dataset_;
  OGRLayerH layer_ = nullptr;
};

}  // namespace nearway::io::gdal
