// Who is right where a peer differs from nearway, by the tests' solver, which shares code with
// neither.
#pragma once

#include <span>
#include <string>

#include "workloads.h"

namespace nearway::bench {

/// Settles a sample of the differences among the first queries, and sums up.
std::string settle(const Workload& workload, std::span<const double> own,
                   std::span<const double> peers);

}  // namespace nearway::bench
