// What legs and positions share: the order of the fixes, those that are stepped over, and how a
// leg is measured and added to its track.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "api/domain_impl.h"
#include "nearway/legs.h"

namespace nearway {

/// A fix that is inside, and has a track and a time.
struct Stop {
  Fix fix;
  std::size_t position = 0;  ///< Among the fixes.
  std::optional<Located> at;
};

/// The length of the shortest path, or infinity if there is none.
double distance_between(const Domain& domain, const Stop& from, const Stop& to);

class Itinerary {
 public:
  /// The domain and `place_of` must outlive this.
  Itinerary(const Domain& domain, std::span<const Fix> fixes, const PlaceOf& place_of);

  /// Sorted by track, and then by time.
  [[nodiscard]] const std::vector<Stop>& stops() const { return stops_; }

  /// For each leg, the stop that it ends at. It starts at the stop before.
  [[nodiscard]] const std::vector<std::size_t>& arrivals() const { return arrivals_; }

  /// The leg that ends at a stop, without its total.
  [[nodiscard]] Leg leg_to(std::size_t stop, double distance) const;

  /// Takes all the legs. Adds their totals, and the warnings about them and the fixes.
  [[nodiscard]] Legs totalled(std::vector<Leg> legs) const;

  /// Adds a warning at the first of some fixes, if there are any.
  void report(std::vector<Warning>& warnings, std::span<const std::size_t> positions,
              Warning::Code code, std::string message) const;

 private:
  const Domain& domain_;
  const PlaceOf& place_of_;
  std::vector<Stop> stops_;
  std::vector<std::size_t> arrivals_;
  std::vector<Warning> warnings_;
};

}  // namespace nearway
