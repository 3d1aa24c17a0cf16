// A GRIB file as CF would hold it. To GDAL each message is a band. Here the messages of one
// parameter at one level are the steps of a variable.
#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "io/gis/cf_file.h"
#include "io/gis/gdal_support.h"
#include "io/gis/raster_source.h"

namespace nearway::io {
namespace {

/// Walks the headers of the messages, for what GDAL does not check. It would put every message on
/// the first one's grid, pass over one that is cut short, and unpack one of any size as it opens.
class GribCheck {
 public:
  explicit GribCheck(const Member& member)
      : path_(member.path), file_(VSIFOpenL(member.location.c_str(), "rb")) {}

  void run() {
    for (std::size_t at = 0; skip_to_message(at);) {
      const bool is_first_edition = number(at + 7, 1) == 1;
      const std::size_t length = is_first_edition ? number(at + 4, 3) : number(at + 8, 8);
      if (is_first_edition) {
        // The grid's section follows the product's, if there is one. Levels may follow the grid.
        if (number(at + 15, 1) >= 128) add_grid(1, bytes(at + 8 + number(at + 8, 3) + 5, 23));
        if (length >= 1 << 23) return;  // ECMWF counts the length of so long a message otherwise.
      }
      if (length < 16 || length > SIZE_MAX / 2 || bytes(at + length - 4, 4) != "7777")
        throw Error(path_ + ": this GRIB file is damaged or cut short. Fetch it again.");
      if (!is_first_edition) check_sections(at + 16, at + length - 4);
      at += length;
    }
  }

 private:
  /// Padding, or a bulletin's heading, may come before each message. False if none is left.
  bool skip_to_message(std::size_t& at) {
    constexpr std::size_t kWindow = 4096;
    for (;; at += kWindow - 3) {
      const std::string window = bytes(at, kWindow);
      if (const std::size_t skip = window.find("GRIB"); skip != std::string::npos) {
        at += skip;
        return true;
      }
      if (window.size() < kWindow) return false;
    }
  }

  std::string bytes(std::size_t at, std::size_t count) {
    std::string read(count, '\0');
    const bool is_there = file_ && VSIFSeekL(file_.get(), at, SEEK_SET) == 0;
    read.resize(is_there ? VSIFReadL(read.data(), 1, count, file_.get()) : 0);
    return read;
  }

  std::size_t number(std::size_t at, std::size_t count) {
    std::size_t value = 0;
    for (const unsigned char byte : bytes(at, count)) value = value << 8U | byte;
    return value;
  }

  void check_sections(std::size_t at, std::size_t end) {
    for (std::size_t length = 0; at < end && (length = number(at, 4)) > 0; at += length) {
      if (number(at + 4, 1) != 3) continue;
      check_raster_size(path_, static_cast<double>(number(at + 6, 4)));
      // What comes before is the figure of the Earth.
      add_grid(2, bytes(at + 30, std::clamp<std::size_t>(length, 30, 128) - 30));
    }
  }

  void add_grid(int edition, const std::string& definition) {
    if (grids_.try_emplace(edition, definition).first->second == definition) return;
    throw Error(path_ +
                ": the messages of this GRIB file are on different grids. Copy those of one grid "
                "to a file of their own, as with grib_copy or wgrib2.");
  }

  std::string path_;
  gdal::File file_;
  std::map<int, std::string> grids_;
};

std::string grib_item(GDALRasterBandH message, const char* key) {
  const char* value = GDALGetMetadataItem(message, key, nullptr);
  return value == nullptr ? "" : std::string(trimmed(value));
}

/// One parameter at one level.
struct GribField {
  std::string element;
  std::string level;
  std::string comment;  ///< It tells apart the parameters that GDAL has no name for.
  std::vector<GDALRasterBandH> messages = {};
};

class GribFile final : public CfFile {
 public:
  explicit GribFile(const Member& member) : path_(member.path) {
    GribCheck(member).run();
    // An index beside the file may be stale, and leaves out the units.
    dataset_ = gdal::try_open(member.location, GDAL_OF_RASTER, {"@USE_IDX=NO"});
    if (!dataset_) gdal::fail_to_open(path_, member.format, GDAL_OF_RASTER);
    for (int i = 1; i <= GDALGetRasterCount(dataset_.get()); ++i)
      add_message(GDALGetRasterBand(dataset_.get(), i));
    for (std::size_t i = 0; i < fields_.size(); ++i)
      variables_.push_back({name_of_field(i), {}, kDouble});
    add_axes();
    for (std::size_t i = 0; i < fields_.size(); ++i) describe(i);
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t variable,
                                            std::span<const std::size_t> start,
                                            std::span<const std::size_t> count) const override {
    if (variable >= fields_.size()) return coordinates_.at(variables_[variable].name);
    std::vector<double> block = room_for_block(path_, count);
    GDALRasterBandH message = fields_[variable].messages[start[0]];
    const auto width = static_cast<int>(count[2]);
    const auto height = static_cast<int>(count[1]);
    CPLErrorReset();
    if (GDALRasterIO(message, GF_Read, static_cast<int>(start[2]), static_cast<int>(start[1]),
                     width, height, block.data(), width, height, GDT_Float64, 0, 0) != CE_None) {
      gdal::fail(path_ + ": this GRIB file is damaged, or packed in a way that GDAL cannot read");
    }
    GDALFlushRasterCache(message);
    // Each message has its own mark for no data.
    int has_mark = 0;
    const double mark = GDALGetRasterNoDataValue(message, &has_mark);
    if (has_mark != 0) std::ranges::replace(block, mark, double{NAN});
    return block;
  }

  [[nodiscard]] std::vector<std::size_t> chunks(std::size_t /*variable*/) const override {
    return {1, length("y"), length("x")};
  }

  [[nodiscard]] std::size_t rank(std::size_t variable, std::size_t step) const override {
    return GDALGetBandNumber(fields_[variable].messages[step]);
  }

 private:
  static constexpr CfType kDouble{CfType::kFloat, 8};

  void add_message(GDALRasterBandH message) {
    const GribField own{grib_item(message, "GRIB_ELEMENT"), grib_item(message, "GRIB_SHORT_NAME"),
                        grib_item(message, "GRIB_COMMENT")};
    auto field = std::ranges::find_if(fields_, [&](const GribField& other) {
      return other.element == own.element && other.level == own.level &&
             other.comment == own.comment;
    });
    if (field == fields_.end()) field = fields_.insert(field, own);
    field->messages.push_back(message);
  }

  /// "TMP", or "TMP_2-HTGL" if there are other levels. Failing those, a name that is made up.
  [[nodiscard]] std::string name_of_field(std::size_t number) const {
    const GribField& field = fields_[number];
    const auto is_twin = [&](const GribField& other) {
      return other.element == field.element && other.level == field.level;
    };
    if (field.element == "unknown" || std::ranges::count_if(fields_, is_twin) > 1)
      return fmt::format("band_{}", number + 1);
    const bool is_alone = std::ranges::count(fields_, field.element, &GribField::element) == 1;
    return is_alone ? field.element : field.element + "_" + field.level;
  }

  void add_coordinates(const std::string& name, std::vector<double> values, const char* units) {
    lengths_[name] = values.size();
    coordinates_[name] = std::move(values);
    variables_.push_back({name, {name}, kDouble, {{"units", {units}}}});
  }

  void add_axes() {
    std::array<double, 6> t{};
    const Crs crs = Crs::copy_of(GDALGetSpatialRef(dataset_.get()));
    if (GDALGetGeoTransform(dataset_.get(), t.data()) != CE_None || !crs.known()) {
      throw Error(path_ +
                  ": GDAL cannot place the grid of this GRIB file. Regrid it first, as with \"cdo "
                  "remapnn\".");
    }
    const auto centres = [](int count, double edge, double step) {
      std::vector<double> values(count);
      for (int i = 0; i < count; ++i) values[i] = edge + (i + 0.5) * step;
      return values;
    };
    // A model's sphere is no datum: its longitudes and latitudes are those of any map.
    const bool is_lonlat = crs.is_lonlat() && !crs.is_rotated();
    add_coordinates("x", centres(GDALGetRasterXSize(dataset_.get()), t[0], t[1]),
                    is_lonlat ? "degrees_east" : "");
    add_coordinates("y", centres(GDALGetRasterYSize(dataset_.get()), t[3], t[5]),
                    is_lonlat ? "degrees_north" : "");
    if (!is_lonlat) variables_.push_back({.name = "crs", .attributes = {{"crs_wkt", {crs.wkt()}}}});
  }

  /// The dimension of a field's steps, which other fields share if they have the same. It is one of
  /// times, unless some repeat, as those of an ensemble's members do.
  std::string dimension_of(const GribField& field) {
    std::vector<double> steps;
    for (GDALRasterBandH message : field.messages)
      steps.push_back(CPLAtof(grib_item(message, "GRIB_VALID_TIME").c_str()));
    const bool are_times = std::set(steps.begin(), steps.end()).size() == steps.size();
    if (!are_times) std::iota(steps.begin(), steps.end(), 1);
    const std::string stem = are_times ? "time" : "message";
    std::string name = stem;
    for (int i = 2; coordinates_.contains(name) && coordinates_[name] != steps; ++i)
      name = stem + std::to_string(i);
    if (!coordinates_.contains(name))
      add_coordinates(name, steps, are_times ? "seconds since 1970-01-01" : "");
    return name;
  }

  void describe(std::size_t number) {
    const std::string dimension = dimension_of(fields_[number]);
    std::string unit = grib_item(fields_[number].messages[0], "GRIB_UNIT");
    std::erase_if(unit, [](char c) { return c == '[' || c == ']'; });
    variables_[number].dimensions = {dimension, "y", "x"};
    variables_[number].attributes["units"] = {unit == "-" ? "" : unit};
  }

  std::string path_;
  gdal::Dataset dataset_;
  std::vector<GribField> fields_;  ///< Those of the first variables.
  std::map<std::string, std::vector<double>> coordinates_;
};

}  // namespace

std::unique_ptr<CfFile> open_grib(const Member& member) {
  return std::make_unique<GribFile>(member);
}

}  // namespace nearway::io
