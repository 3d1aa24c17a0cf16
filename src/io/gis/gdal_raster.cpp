// The rasters that GDAL reads: all but NetCDF.
#include <algorithm>
#include <array>
#include <cmath>

#include "base/threads.h"
#include "io/gis/gdal_support.h"
#include "io/gis/raster_source.h"
#include "nearway/values.h"

namespace nearway::io {
namespace {

/// Whether the band's numbers alone do not show all that GDAL's mask would.
bool needs_mask(GDALRasterBandH band) {
  const int flags = GDALGetMaskFlags(band);
  return flags != GMF_ALL_VALID &&
         !(flags == GMF_NODATA && std::isnan(GDALGetRasterNoDataValue(band, nullptr)));
}

class GdalRaster final : public RasterSource {
 public:
  GdalRaster(const std::string& path, const Crs& otherwise)
      : path_(path),
        dataset_(gdal::open(path, GDAL_OF_RASTER)),
        columns_(GDALGetRasterXSize(dataset_.get())),
        rows_(GDALGetRasterYSize(dataset_.get())) {
    const int count = GDALGetRasterCount(dataset_.get());
    if (count == 0 || GDALGetGeoTransform(dataset_.get(), transform_.data()) != CE_None)
      throw Error(path + ": the raster does not say where its cells are, on a regular grid.");
    check_raster_size(path, static_cast<double>(columns_) * rows_ * count);
    crs = Crs::copy_of(GDALGetSpatialRef(dataset_.get()));
    if (!crs.known()) crs = otherwise;
    for (int i = 1; i <= count; ++i) {
      GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), i);
      if (GDALGetRasterColorInterpretation(band) == GCI_AlphaBand) continue;
      bands.push_back({GDALGetDescription(band)});
      handles_.push_back(band);
      packings_.push_back({GDALGetRasterDataType(band) == GDT_Float32,
                           GDALGetRasterScale(band, nullptr), GDALGetRasterOffset(band, nullptr)});
    }
    int block_width = 0;
    int block_height = 1;
    if (!handles_.empty()) GDALGetBlockSize(handles_[0], &block_width, &block_height);
    strip = block_height * chunk_count(256, block_height);
  }

  [[nodiscard]] Grid grid(const Crs& taken_in) const override {
    std::array<double, 6> t = transform_;
    for (double& number : t) number *= taken_in.degrees_per_unit();
    return about(path_, [&] {
      return Grid(columns_, rows_, {{t[0], t[3]}, {t[1], t[4]}, {t[2], t[5]}},
                  taken_in.is_lonlat());
    });
  }

  void read_row(std::size_t band, std::size_t row, std::vector<double>& numbers) const override {
    const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type) {
      if (GDALRasterIO(from, GF_Read, 0, static_cast<int>(row), columns_, 1, to, columns_, 1, type,
                       0, 0) != CE_None) {
        gdal::fail(path_ + ": the file is damaged");
      }
    };
    numbers.resize(columns_);
    read(handles_[band], numbers.data(), GDT_Float64);
    if (needs_mask(handles_[band])) {
      std::vector<std::uint8_t> has_data(columns_);
      read(GDALGetMaskBand(handles_[band]), has_data.data(), GDT_Byte);
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (has_data[i] == 0) numbers[i] = NAN;
      }
    }
    for (double& number : numbers) {
      if (std::isinf(number)) number = NAN;
    }
  }

  void unpack(std::size_t band, std::span<double> numbers) const override {
    packings_[band].unpack(numbers);
  }

  void forget() const override {
    for (GDALRasterBandH band : handles_) {
      GDALFlushRasterCache(band);
      GDALFlushRasterCache(GDALGetMaskBand(band));
    }
  }

 private:
  std::string path_;
  gdal::Dataset dataset_;
  int columns_;
  int rows_;
  std::array<double, 6> transform_{};
  std::vector<GDALRasterBandH> handles_;
  std::vector<Packing> packings_;
};

}  // namespace

std::unique_ptr<RasterSource> open_with_gdal(const std::string& path, const Crs& crs) {
  return std::make_unique<GdalRaster>(path, crs);
}

}  // namespace nearway::io
