// What the attributes of a NetCDF file mean, by the CF conventions. The caller reads the file.
//
//   const std::optional<nearway::CfGrid> grid = nearway::find_grid(variables);
//   const nearway::CfVariable& first = variables[grid->variables[0]];
//   nearway::packing_of(first, true).unpack(stored);
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/error.h"
#include "nearway/values.h"

namespace nearway {

struct CfType {
  enum Kind : std::uint8_t { kOther, kSigned, kUnsigned, kFloat };

  Kind kind = kOther;
  int bytes = 0;

  friend bool operator==(CfType, CfType) = default;
};

/// An attribute's value: a text, or some numbers.
struct CfAttribute {
  std::string text = {};
  std::vector<double> numbers = {};
  CfType type = {};
};

struct CfVariable {
  std::string name;
  std::vector<std::string> dimensions = {};
  CfType type = {};
  std::map<std::string, CfAttribute, std::less<>> attributes = {};

  /// The text of an attribute. Empty if the variable has no such attribute.
  [[nodiscard]] std::string_view text(std::string_view key) const;

  /// The numbers of an attribute, or none. A 32-bit float gives the decimal that it stands for, and
  /// a text may be one number.
  [[nodiscard]] std::vector<double> numbers(std::string_view key) const;
};

/// How a variable's numbers are stored. In a file, a variable with no _FillValue has NetCDF's
/// default fill value wherever nothing was written.
Packing packing_of(const CfVariable& variable, bool is_in_file);

/// The CRS of a grid mapping as PROJ takes it, for axes in these units. Empty if it gives none.
std::string crs_of_mapping(const CfVariable& mapping, std::string_view units);

/// The grid that some variables lie on. Each variable is given by its position among them.
struct CfGrid {
  enum class CrsKind : std::uint8_t { kNone, kProjected, kGeographic, kRotated };

  struct Axis {
    std::size_t variable = 0;           ///< The coordinates, which have one dimension.
    std::optional<double> metres = {};  ///< The metres in their unit, if that is a length.
    /// The variable with each cell's true longitude or latitude. If the grid's CRS turns out to be
    /// `kGeographic`, its angles must pass `check_rectilinear`.
    std::optional<std::size_t> field = {};

    /// The factor that brings the coordinates into a projected CRS whose unit is so many metres.
    [[nodiscard]] double scale(double crs_metres) const;
  };

  Axis x;
  Axis y;
  std::string crs = {};                     ///< As `crs_of_mapping` gives it.
  std::vector<std::size_t> variables = {};  ///< The data on the grid, without coordinates.
  /// The `variables` that only describe others, as cells' areas do. Their data make no places.
  std::vector<std::size_t> ancillary = {};
  bool is_lonlat = false;        ///< The axes' attributes or names say longitude and latitude.
  bool is_named_lonlat = false;  ///< The axes' names alone say longitude and latitude.

  /// About a datum or a unit that is not known, and what serves in its place. They have no `place`.
  std::vector<Warning> warnings = {};

  /// Whether the axes are in WGS84, whatever CRS is stated: regridding leaves old mappings behind.
  [[nodiscard]] bool is_in_wgs84(CrsKind stated, std::span<const double> y_centres) const;
};

/// The rectilinear grid of the variables, or none if they have no axes. If they lie on several
/// grids, the `wanted` variables choose one. Throws Error if that leaves a choice, if the grid is
/// curvilinear, or if its pole is rotated to an unknown place and the caller has no CRS for it.
std::optional<CfGrid> find_grid(std::span<const CfVariable> variables,
                                std::span<const std::string> wanted = {}, bool has_crs = false);

/// Throws Error unless, for some cells, the angles in an axis's `field` equal those that the axis's
/// own coordinates give.
void check_rectilinear(std::string_view name, std::span<const double> field,
                       std::span<const double> by_axis);

}  // namespace nearway
