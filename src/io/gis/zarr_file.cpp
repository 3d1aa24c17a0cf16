// A Zarr store, through GDAL's multidimensional interface. GDAL takes some of CF's attributes for
// its own, and they are put back here.
#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal_priv.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "io/gis/cf_file.h"
#include "io/gis/gdal_support.h"
#include "io/gis/raster_source.h"

namespace nearway::io {
namespace {

CfType cf_type_of(const GDALExtendedDataType& type) {
  const GDALDataType numeric = type.GetNumericDataType();
  if (type.GetClass() != GEDTC_NUMERIC || GDALDataTypeIsComplex(numeric) != 0) return {};
  return {GDALDataTypeIsFloating(numeric) != 0 ? CfType::kFloat
          : GDALDataTypeIsSigned(numeric) != 0 ? CfType::kSigned
                                               : CfType::kUnsigned,
          GDALGetDataTypeSizeBytes(numeric)};
}

CfAttribute cf_attribute_of(const GDALAttribute& attribute) {
  CfAttribute made{.type = cf_type_of(attribute.GetDataType())};
  if (made.type.kind != CfType::kOther) {
    made.numbers = attribute.ReadAsDoubleArray();
    return made;
  }
  const CPLStringList words = attribute.ReadAsStringArray();
  for (int i = 0; i < words.size(); ++i) made.text += fmt::format("{} ", words[i]);
  // In version 3, xarray writes the mark of floats as the bytes of a double, in base 64.
  if (attribute.GetName() == "_FillValue" && trimmed(made.text).ends_with('=')) {
    std::vector<GByte> bytes(made.text.c_str(), made.text.c_str() + made.text.size() + 1);
    if (CPLBase64DecodeInPlace(bytes.data()) == sizeof(double))
      std::memcpy(&made.numbers.emplace_back(), bytes.data(), sizeof(double));
  }
  return made;
}

/// The start of a file of metadata in the store. Empty if there is none.
std::string metadata_of(const Member& member, const char* name) {
  const gdal::File file(VSIFOpenL((member.location + "/" + name).c_str(), "rb"));
  std::string text(file ? std::size_t{1} << 24 : 0, '\0');
  if (file) text.resize(VSIFReadL(text.data(), 1, text.size(), file.get()));
  return text;
}

class ZarrFile final : public CfFile {
 public:
  explicit ZarrFile(const Member& member)
      : path_(member.path), is_version_3_(!metadata_of(member, "zarr.json").empty()) {
    // Kerchunk's stores of this form hold only references to other files, or to addresses.
    if (metadata_of(member, ".zmetadata").find("\"record_size\"") != std::string::npos)
      refuse(path_, {Format::kUnread, "Kerchunk"}, "a raster");
    dataset_ = gdal::try_open(member.location, GDAL_OF_MULTIDIM_RASTER);
    if (!dataset_) gdal::fail_to_open(path_, member.format, GDAL_OF_RASTER);
    groups_ = {GDALDataset::FromHandle(dataset_.get())->GetRootGroup()};
    // Links between folders could make the groups endless.
    for (std::size_t next = 0; next < std::min(groups_.size(), kMostGroups); ++next) {
      const std::shared_ptr<GDALGroup> group = groups_[next];
      if (!group) continue;
      Names names = group->GetMDArrayNames();
      std::ranges::sort(names, {}, sorting_key);
      for (const std::string& name : names) {
        if (const auto array = group->OpenMDArray(name)) add_array(array);
      }
      for (const std::string& name : group->GetGroupNames())
        groups_.push_back(group->OpenGroup(name));
    }
    if (arrays_.empty()) {
      gdal::fail(fmt::format("{}: this GDAL finds no array that it can read in this Zarr store{}",
                             path_, is_version_3_ ? ". Save it in version 2 of Zarr" : ""));
    }
    for (std::size_t i = 0; i < arrays_.size(); ++i) add_mapping(i);
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t variable,
                                            std::span<const std::size_t> start,
                                            std::span<const std::size_t> count) const override {
    std::vector<double> block = room_for_block(path_, count);
    // GDAL holds a whole chunk, however little of it lies in the array.
    double chunk = 1;
    for (const std::size_t length : chunks(variable)) chunk *= static_cast<double>(length);
    check_raster_size(path_, chunk);
    const std::vector<GUInt64> first(start.begin(), start.end());
    CPLErrorReset();
    if (!block.empty() &&
        !arrays_[variable]->Read(first.data(), count.data(), nullptr, nullptr,
                                 GDALExtendedDataType::Create(GDT_Float64), block.data())) {
      gdal::fail(path_ + ": the Zarr store is damaged");
    }
    return block;
  }

  [[nodiscard]] Names texts(std::size_t variable) const override {
    const GDALMDArray& array = *arrays_[variable];
    if (array.GetDataType().GetClass() != GEDTC_STRING || array.GetDimensionCount() != 1) return {};
    Names list;
    for (GUInt64 i = 0; i < array.GetTotalElementsCount(); ++i) {
      const std::size_t one = 1;
      char* text = nullptr;
      if (!array.Read(&i, &one, nullptr, nullptr, array.GetDataType(), static_cast<void*>(&text)))
        gdal::fail(path_ + ": the Zarr store is damaged");
      const gdal::Owner<char*, VSIFree> owner(text);
      list.emplace_back(text == nullptr ? "" : text);
    }
    return list;
  }

  [[nodiscard]] std::vector<std::size_t> chunks(std::size_t variable) const override {
    const std::vector<GUInt64> lengths = arrays_[variable]->GetBlockSize();
    return {lengths.begin(), lengths.end()};
  }

 private:
  static constexpr std::size_t kMostGroups = 10000;

  std::string dimension_named(const GDALDimension& dimension) {
    std::string& name = dimensions_[{dimension.GetFullName(), dimension.GetSize()}];
    if (!name.empty()) return name;
    // Each group may have its own of one name.
    for (name = dimension.GetName(); lengths_.contains(name);) name += '\'';
    lengths_[name] = dimension.GetSize();
    return name;
  }

  void add_array(const std::shared_ptr<GDALMDArray>& array) {
    CfVariable variable{array->GetName(), {}, cf_type_of(array->GetDataType())};
    for (const auto& dimension : array->GetDimensions())
      variable.dimensions.push_back(dimension_named(*dimension));
    for (const auto& attribute : array->GetAttributes())
      variable.attributes[attribute->GetName()] = cf_attribute_of(*attribute);
    const auto supply = [&](const char* key, double number, CfType type = {CfType::kFloat, 8}) {
      variable.attributes.try_emplace(key, CfAttribute{{}, {number}, type});
    };
    bool is_set = false;
    if (const double scale = array->GetScale(&is_set); is_set) supply("scale_factor", scale);
    if (const double offset = array->GetOffset(&is_set); is_set) supply("add_offset", offset);
    // In version 3 every array has a fill value, which is 0 unless it is meant as a mark.
    if (const double fill = array->GetNoDataValueAsDouble(&is_set);
        is_set && !(is_version_3_ && fill == 0)) {
      supply("_FillValue", fill, variable.type);
    }
    variable.attributes.try_emplace("units", CfAttribute{array->GetUnit()});
    variables_.push_back(std::move(variable));
    arrays_.push_back(array);
  }

  /// GDAL states a CRS in a way of its own.
  void add_mapping(std::size_t variable) {
    if (variables_[variable].attributes.contains("grid_mapping")) return;
    const Crs crs = Crs::copy_of(arrays_[variable]->GetSpatialRef().get());
    if (!crs.known()) return;
    const std::string name = fmt::format("crs/{}", variable);
    variables_[variable].attributes["grid_mapping"] = {name};
    variables_.push_back({.name = name, .attributes = {{"crs_wkt", {crs.wkt()}}}});
  }

  std::string path_;
  bool is_version_3_;
  gdal::Dataset dataset_;
  std::vector<std::shared_ptr<GDALGroup>> groups_;
  std::vector<std::shared_ptr<GDALMDArray>> arrays_;  ///< Those of the first variables.
  std::map<std::pair<std::string, GUInt64>, std::string> dimensions_;
};

}  // namespace

std::unique_ptr<CfFile> open_zarr(const Member& member) {
  return std::make_unique<ZarrFile>(member);
}

}  // namespace nearway::io
