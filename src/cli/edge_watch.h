#pragma once

#include <atomic>
#include <cstddef>

#include "cli/run.h"

namespace nearway::cli {

/// Counts the routes that a given --extent may have lengthened, and warns of them.
class EdgeWatch {
 public:
  explicit EdgeWatch(const Run& run) : run_(run) {}

  /// From any thread.
  void add(Point from, Point to, double distance);
  void warn() const;

 private:
  const Run& run_;
  std::atomic<std::size_t> count_ = 0;
};

}  // namespace nearway::cli
