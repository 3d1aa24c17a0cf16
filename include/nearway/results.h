// Results as the rows of a table, as the command and the packages give them.
//
//   const nearway::AnalogColumns columns({"heat"}, variables, options, 50);
//   std::vector<double> row(columns.names().size());
//   columns.fill(row, i, analogs[i], past[i], [&](std::size_t j) { return present[j]; });
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/analogs.h"

namespace nearway {

/// Why a row has no distance, if it has none. The first four are numbered as `Analog::Status` is.
enum class Status : std::uint8_t { kOk, kOutside, kNoMatch, kInvalid, kUnreachable };

/// The word for a status in the column `status`: "ok", "no_match".
std::string_view name_of(Status status);

/// The status of a pair, from its distance as `Domain::distances` gives it. A point that is NaN is
/// invalid.
Status status_of_pair(Point from, Point to, double distance);

Status status_of_query(Point query, bool is_inside, std::size_t sites_found);

/// Where north is in a CRS.
class Compass {
 public:
  /// North is along y, with x to the east.
  Compass() = default;

  /// Takes the directions of the CRS's first two axes, such as "west" and "south". Directions that
  /// are not at right angles, such as a polar map's, count as east and north.
  Compass(std::string_view first, std::string_view second);

  /// For a rotated pole: where the true north pole lies, in the CRS's degrees.
  explicit Compass(Point pole) : pole_(pole) {}

  /// Turns a bearing from the y axis, as `Analog` has it, into one clockwise from north at `place`.
  [[nodiscard]] double bearing(double from_y, Point place) const;

 private:
  double y_bearing_ = 0;
  double sense_ = 1;  ///< -1 if the map is a mirror image.
  std::optional<Point> pole_;
};

class AnalogColumns {
 public:
  /// The first columns. From `kChanges` on come the change in each variable, the status, and with
  /// `euclidean` the `climate_distance`.
  enum Column : std::uint8_t {
    kSource,
    kAnalog,
    kX,
    kY,
    kAnalogX,
    kAnalogY,
    kDistance,
    kStraightDistance,
    kBearing,
    kVelocity,
    kChanges
  };

  /// Takes the variables and options of the search. The variables' values must outlive this object.
  /// Throws Error unless there is a name for each variable, and `years`, if given, is above 0.
  AnalogColumns(const std::vector<std::string>& variable_names, std::vector<Variable> variables,
                const AnalogOptions& options, std::optional<double> years,
                const Compass& compass = {});

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t status_column() const { return kChanges + variables_.size(); }

  /// Sets a number for each column, with NaN for what is missing. `source` and `analog` are
  /// positions from 0, and `status` is the number of a Status. `from` is the source's place, and
  /// `target(j)` that of a possible analog.
  void fill(std::span<double> row, std::size_t source, const Analog& analog, Point from,
            const std::function<Point(std::size_t)>& target) const;

 private:
  std::vector<std::string> names_;
  std::vector<Variable> variables_;
  bool backward_;
  bool euclidean_;
  double years_;
  Compass compass_;
};

}  // namespace nearway
