// Watches the heap, and makes it fail. Linking this replaces the program's operator new.
#pragma once

#include <cstddef>

namespace nearway::testing {

/// What the program has allocated and not freed.
std::size_t bytes_held();

/// The most that has been held since the last call.
std::size_t take_peak_bytes();

/// While this lasts, its thread may allocate only that many times, and then gets std::bad_alloc.
class AllocationBudget {
 public:
  explicit AllocationBudget(std::size_t allocations);
  AllocationBudget(const AllocationBudget&) = delete;
  AllocationBudget& operator=(const AllocationBudget&) = delete;
  ~AllocationBudget();
};

}  // namespace nearway::testing
