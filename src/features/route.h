// A leg's shortest path, and the point at any distance along it.
#pragma once

#include <vector>

#include "features/itinerary.h"

namespace nearway {

class Route {
 public:
  Route() = default;

  /// The stops must be in one component.
  Route(const Domain& domain, const Stop& from, const Stop& to);

  [[nodiscard]] bool is_empty() const { return corners_.empty(); }

  /// As `distance_between`, but for rounding.
  [[nodiscard]] double length() const { return corners_.back().along; }

  /// The point so far from the start. It is rounded, and so may be just outside the domain.
  /// Longitudes are from -180 to 180.
  [[nodiscard]] Point at(const Domain& domain, double along) const;

 private:
  struct Corner {
    Point point;
    double along = 0;
  };

  std::vector<Corner> corners_;  ///< With both ends.
};

}  // namespace nearway
