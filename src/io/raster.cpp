#include "io/raster.h"

#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <limits>
#include <map>

#include "analogs/decimals.h"
#include "geometry/limits.h"
#include "geometry/point.h"
#include "io/gdal_support.h"

namespace nearway::io {
namespace {

constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();

std::string_view metadata(void* object, const char* key, const char* domain = nullptr) {
  const char* value = CSLFetchNameValue(GDALGetMetadata(object, domain), key);
  return value == nullptr ? "" : value;
}

/// NetCDF often keeps a scale as a float.
double as_written(double value) {
  const auto narrow = static_cast<float>(value);
  return narrow == value ? as_decimal(narrow) : value;
}

std::optional<Grid> grid_of(GDALDatasetH dataset) {
  std::array<double, 6> t{};
  if (GDALGetGeoTransform(dataset, t.data()) != CE_None) return std::nullopt;
  return Grid{static_cast<std::size_t>(GDALGetRasterXSize(dataset)),
              static_cast<std::size_t>(GDALGetRasterYSize(dataset)),
              {t[0], t[3]},
              {t[1], t[4]},
              {t[2], t[5]}};
}

/// A NetCDF file in degrees seldom names a CRS, but its axes have units.
bool has_axes_in_degrees(GDALDatasetH dataset) {
  for (CSLConstList item = GDALGetMetadata(dataset, nullptr); item != nullptr && *item != nullptr;
       ++item) {
    const std::string text = lower_case(*item);
    if (text.ends_with("#units=degrees_east") || text.ends_with("#units=degree_east")) return true;
  }
  return false;
}

}  // namespace

class Raster::Bands {
 public:
  explicit Bands(const std::string& path) : path_(path) {
    datasets_.push_back(gdal::open(path, GDAL_OF_RASTER));
    GDALDatasetH whole = datasets_[0].get();
    for (int i = 1; GDALGetRasterCount(whole) == 0; ++i) {
      const std::string name(
          metadata(whole, fmt::format("SUBDATASET_{}_NAME", i).c_str(), "SUBDATASETS"));
      if (name.empty()) break;
      datasets_.emplace_back(GDALOpenEx(name.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
    }
    // Beside its variables, a NetCDF file has lists such as the bounds of its times.
    std::erase_if(datasets_, [](const gdal::Dataset& dataset) {
      return !dataset || GDALGetRasterCount(dataset.get()) == 0 || !grid_of(dataset.get());
    });
    if (datasets_.empty())
      throw Error(path + ": the raster does not say where its cells are, on a regular grid.");
    for (const gdal::Dataset& dataset : datasets_) {
      if (grid_of(dataset.get()) != grid_of(first())) {
        throw Error(path +
                    ": its variables are on different grids. Save those that you need in a file of "
                    "their own.");
      }
      check_size(static_cast<double>(grid_of(first())->size()) *
                 (static_cast<double>(handles.size()) + GDALGetRasterCount(dataset.get())));
      for (int i = 1; i <= GDALGetRasterCount(dataset.get()); ++i) {
        GDALRasterBandH band = GDALGetRasterBand(dataset.get(), i);
        if (GDALGetRasterColorInterpretation(band) != GCI_AlphaBand) handles.push_back(band);
      }
    }
  }

  [[nodiscard]] GDALDatasetH first() const { return datasets_[0].get(); }

  /// As stored, but NaN where there is no data.
  void read_row(GDALRasterBandH band, std::size_t row, std::vector<double>& values) const {
    const int width = GDALGetRasterBandXSize(band);
    const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type) {
      if (GDALRasterIO(from, GF_Read, 0, static_cast<int>(row), width, 1, to, width, 1, type, 0,
                       0) != CE_None) {
        gdal::fail(path_ + ": the file is damaged");
      }
    };
    values.resize(width);
    read(band, values.data(), GDT_Float64);
    std::vector<std::uint8_t> has_data(width);
    read(GDALGetMaskBand(band), has_data.data(), GDT_Byte);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (has_data[i] == 0 || !std::isfinite(values[i])) values[i] = kNoData;
    }
  }

  std::vector<GDALRasterBandH> handles;

 private:
  void check_size(double cells) const {
    if (cells <= limits::kCells) return;
    throw Error(
        fmt::format("{}: the raster has more than {} cells over all its bands, which is the limit. "
                    "Crop it, or take fewer bands.",
                    path_, with_commas(limits::kCells)));
  }

  std::string path_;
  std::vector<gdal::Dataset> datasets_;
};

bool is_raster_file(const std::string& path) {
  GDALDriverH driver = gdal::identify(path);
  if (driver == nullptr || metadata(driver, GDAL_DCAP_RASTER).empty()) return false;
  // Some formats hold either kind.
  return metadata(driver, GDAL_DCAP_VECTOR).empty() ||
         same_name(GDALGetDriverShortName(driver), "netCDF");
}

Raster::Raster(const std::string& path, const Crs& crs)
    : bands_(std::make_unique<Bands>(path)),
      grid_(*grid_of(bands_->first())),
      crs_(Crs::copy_of(GDALGetSpatialRef(bands_->first()))) {
  if (!is_finite(grid_.corner) || !std::isnormal(cross(grid_.across, grid_.down))) {
    throw Error(path + ": the raster's cells have no area.");
  }
  if (!crs_.known()) crs_ = crs;
  const Point middle = grid_.centre(grid_.size() / 2);
  if (!crs_.known() && has_axes_in_degrees(bands_->first()) && std::abs(middle.y) <= 90)
    crs_ = Crs::wgs84();

  Names described;
  for (GDALRasterBandH band : bands_->handles) {
    const std::string_view description = trimmed(GDALGetDescription(band));
    described.emplace_back(description.empty() ? metadata(band, "NETCDF_VARNAME") : description);
  }
  std::map<std::string, int> uses;
  for (const std::string& name : described) ++uses[lower_case(name)];
  for (const std::string& name : described) {
    names_.push_back(name.empty() || uses[lower_case(name)] > 1 ? std::to_string(names_.size() + 1)
                                                                : name);
  }
}

Raster::Raster(Raster&&) noexcept = default;
Raster::~Raster() = default;

void Raster::align_with(const Grid& other) {
  const auto is_near = [&](std::size_t cell) {
    const Point apart = grid_.centre(cell) - other.centre(cell);
    return dot(apart, apart) < 1e-6 * dot(other.across, other.across);
  };
  const bool same_shape = grid_.columns == other.columns && grid_.rows == other.rows;
  if (same_shape && is_near(0) && is_near(grid_.columns - 1) && is_near(grid_.size() - 1))
    grid_ = other;
}

const std::vector<std::uint8_t>& Raster::mask() const {
  return mask_.get([&] { return read_mask(); });
}

std::vector<std::uint8_t> Raster::read_mask() const {
  std::vector<std::uint8_t> mask(grid_.size());
  std::vector<double> values;
  for (std::size_t row = 0; row < grid_.rows; ++row) {
    for (GDALRasterBandH band : bands_->handles) {
      bands_->read_row(band, row, values);
      for (std::size_t i = 0; i < values.size(); ++i)
        mask[row * grid_.columns + i] |= std::isnan(values[i]) ? 0 : 1;
    }
  }
  return mask;
}

std::vector<double> Raster::values(std::size_t band, std::span<const std::size_t> cells) const {
  GDALRasterBandH handle = bands_->handles[band];
  const bool is_float = GDALGetRasterDataType(handle) == GDT_Float32;
  const double scale = as_written(GDALGetRasterScale(handle, nullptr));
  const double offset = as_written(GDALGetRasterOffset(handle, nullptr));
  std::vector<double> values;
  std::vector<double> stored;
  for (std::size_t row = grid_.rows; const std::size_t cell : cells) {
    if (cell / grid_.columns != row) bands_->read_row(handle, row = cell / grid_.columns, stored);
    double value = stored[cell % grid_.columns];
    if (is_float && !std::isnan(value)) value = as_decimal(static_cast<float>(value));
    values.push_back(scale == 1 && offset == 0 ? value : decimal_sum(value * scale, offset));
  }
  return values;
}

class RasterWriter::File {
 public:
  File(Output& output, const Grid& grid, const Crs& crs, const Names& bands)
      : failure_("cannot write " + output.path()),
        grid_(grid),
        bands_(bands.size()),
        row_(grid.columns * bands_, kNoData) {
    gdal::start();
    const std::array<const char*, 5> options{"COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=3",
                                             "BIGTIFF=IF_SAFER", nullptr};
    dataset_.reset(GDALCreate(GDALGetDriverByName("GTiff"), output.release_draft().c_str(),
                              static_cast<int>(grid.columns), static_cast<int>(grid.rows),
                              static_cast<int>(bands_), GDT_Float64, options.data()));
    if (!dataset_) gdal::fail(failure_);
    std::array transform{grid.corner.x, grid.across.x, grid.down.x,
                         grid.corner.y, grid.across.y, grid.down.y};
    GDALSetGeoTransform(dataset_.get(), transform.data());
    if (crs.known()) GDALSetSpatialRef(dataset_.get(), crs.handle());
    for (int i = 0; const std::string& name : bands) {
      GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), ++i);
      GDALSetDescription(band, name.c_str());
      GDALSetRasterNoDataValue(band, kNoData);
    }
  }

  void write(std::size_t cell, std::span<const double> values) {
    advance_to(cell / grid_.columns);
    std::ranges::copy(values, &row_[cell % grid_.columns * bands_]);
  }

  void finish() {
    advance_to(grid_.rows);
    CPLErrorReset();
    dataset_.reset();
    gdal::check(failure_);
  }

 private:
  void advance_to(std::size_t row) {
    for (; next_row_ < row; ++next_row_) {
      const int width = static_cast<int>(grid_.columns);
      const int bands = static_cast<int>(bands_);
      constexpr int kBytes = sizeof(double);
      if (GDALDatasetRasterIO(dataset_.get(), GF_Write, 0, static_cast<int>(next_row_), width, 1,
                              row_.data(), width, 1, GDT_Float64, bands, nullptr, bands * kBytes, 0,
                              kBytes) != CE_None) {
        gdal::fail(failure_);
      }
      std::ranges::fill(row_, kNoData);
    }
  }

  std::string failure_;
  Grid grid_;
  std::size_t bands_;
  std::vector<double> row_;
  std::size_t next_row_ = 0;
  gdal::Dataset dataset_;
};

RasterWriter::RasterWriter(Output& output, const Grid& grid, const Crs& crs, const Names& bands)
    : file_(std::make_unique<File>(output, grid, crs, bands)) {}
RasterWriter::~RasterWriter() = default;

void RasterWriter::write(std::size_t cell, std::span<const double> values) {
  file_->write(cell, values);
}
void RasterWriter::finish() { file_->finish(); }

}  // namespace nearway::io
