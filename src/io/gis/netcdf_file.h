// A NetCDF file as it is stored, with nothing interpreted. Any thread may use it.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "nearway/cf.h"
#include "parsing/text.h"

namespace nearway::io {

/// Whether a file's first bytes show it to be NetCDF, whatever its name.
bool is_netcdf_file(const std::string& path);

/// Every call throws Error if the file is damaged.
class NetcdfFile {
 public:
  explicit NetcdfFile(std::string path);

  /// The variables of all the file's groups.
  [[nodiscard]] const std::vector<CfVariable>& variables() const { return variables_; }
  [[nodiscard]] std::size_t length(const std::string& dimension) const {
    return lengths_.at(dimension);
  }

  /// A block, with a start and a count for each of the variable's dimensions.
  [[nodiscard]] std::vector<double> numbers(std::size_t variable,
                                            std::span<const std::size_t> start,
                                            std::span<const std::size_t> count) const;

  /// The texts in a variable. Empty if the variable is not a list of texts.
  [[nodiscard]] Names texts(std::size_t variable) const;

  /// Along each of the variable's dimensions, the length of the pieces that are stored together.
  [[nodiscard]] std::vector<std::size_t> chunks(std::size_t variable) const;

 private:
  struct Address {
    int group;
    int id;
  };

  void check(int status) const;
  void check_not_cut_short() const;
  void add_variable(Address address);
  std::string dimension_named(int group, int id);
  [[nodiscard]] decltype(CfVariable::attributes) attributes_of(Address address) const;

  std::string path_;
  std::shared_ptr<int> root_;
  std::vector<CfVariable> variables_;
  std::vector<Address> addresses_;
  std::map<int, std::string> dimensions_;
  std::map<std::string, std::size_t> lengths_;
};

}  // namespace nearway::io
