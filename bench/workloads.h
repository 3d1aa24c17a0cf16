// The benchmark's inputs. They are seeded, so every run measures the same points.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "nearway/domain.h"

namespace nearway::bench {

/// For a coast that is not in the repository, where the shared data is absent.
class MissingData : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The file of "britain", "aegean" or "north_america".
std::string coast_file(const std::string& name);

/// A file of the shared data.
std::string shared_file(const std::string& name);

struct Workload {
  Domain domain;
  std::vector<Point> sites;
  std::vector<Point> queries;        ///< In random order.
  std::vector<Point> arrivals = {};  ///< For churn: one more site per query.
};

/// Britain, with 100,000 sites anywhere. The straight-line nearest is nearly always right.
Workload spread(std::size_t queries);

/// Britain, with 1,000 sites and all queries scattered 300 m about the coast's vertices.
Workload coastal(std::size_t queries);

/// Britain, with sites in Wales and queries anywhere, so that many look across a gulf.
Workload range(std::size_t sites, std::size_t queries);

/// The Aegean, whose 1,538 islands are holes, with 1,000 sites and all queries along its coasts.
Workload islands(std::size_t queries);

/// The Aegean, with 100,000 sites in one gulf and queries anywhere.
Workload gulf(std::size_t queries);

/// As `spread`, on the 878,335 vertices of North America.
Workload north_america(std::size_t queries);

/// Outside the world's land, with 1,000 sites along the ocean's coasts and queries anywhere in it.
Workload ocean(const std::vector<Polygon>& land, std::size_t queries);

/// Outside the land of Natural Earth at 1:110 million.
Domain coarse_world();

/// That ocean, with no sites. The queries are about so many cells of a grid in degrees.
Workload ocean_cells(std::size_t queries);

/// A square sea from 0 to 10.
Domain island_of(Ring shore);

/// Points anywhere in a domain.
std::vector<Point> scattered(const Domain& domain, std::size_t count);

/// Britain, with that many sites and queries anywhere.
Workload everywhere(std::size_t points);

/// A smooth corridor of four turns, with 1,000 sites near one end and queries along the rest.
Workload spiral(int vertices, std::size_t queries);

enum class ArcPlace { kSameRoom, kThroughDoor };

/// Two rooms joined by a wide door. The queries are at the centre of an arc of `sites`, which
/// defeats bounds on distance. As many sites again lie nearer, but behind a thin wall.
Workload arc(ArcPlace place, std::size_t sites, std::size_t queries);

}  // namespace nearway::bench
