// The labels of a GDAL band's codes.
#pragma once

#include <gdal.h>

#include "io/gis/raster.h"

namespace nearway::io {

/// From the band's category names, its attribute table, or the CF flags that it was converted with.
/// The codes are stored numbers.
Legend legend_of_band(GDALRasterBandH band);

}  // namespace nearway::io
