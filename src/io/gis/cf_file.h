// Variables with dimensions and attributes, as NetCDF stores them, with nothing interpreted.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/gis/members.h"
#include "nearway/cf.h"
#include "parsing/text.h"

namespace nearway::io {

/// Every call throws Error if the file is damaged. Any thread may use it, one at a time.
class CfFile {
 public:
  virtual ~CfFile() = default;

  /// The variables of all the file's groups.
  [[nodiscard]] const std::vector<CfVariable>& variables() const { return variables_; }
  [[nodiscard]] std::size_t length(const std::string& dimension) const {
    return lengths_.at(dimension);
  }

  /// A block, with a start and a count for each of the variable's dimensions.
  [[nodiscard]] virtual std::vector<double> numbers(std::size_t variable,
                                                    std::span<const std::size_t> start,
                                                    std::span<const std::size_t> count) const = 0;

  /// The texts in a variable. Empty if the variable is not a list of texts.
  [[nodiscard]] virtual Names texts(std::size_t /*variable*/) const { return {}; }

  /// Along each of the variable's dimensions, the length of the pieces that are stored together.
  [[nodiscard]] virtual std::vector<std::size_t> chunks(std::size_t variable) const = 0;

  /// The order of the bands that a variable's steps become, if the format numbers them itself.
  [[nodiscard]] virtual std::size_t rank(std::size_t /*variable*/, std::size_t /*step*/) const {
    return 0;
  }

 protected:
  std::vector<CfVariable> variables_;
  std::map<std::string, std::size_t> lengths_;
};

std::unique_ptr<CfFile> open_netcdf(const Member& member);
std::unique_ptr<CfFile> open_zarr(const Member& member);
std::unique_ptr<CfFile> open_grib(const Member& member);

/// Room for a block with these lengths. Throws Error if that is beyond the limit.
std::vector<double> room_for_block(const std::string& path, std::span<const std::size_t> count);

}  // namespace nearway::io
