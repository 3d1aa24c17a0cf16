#pragma once

#include <chrono>
#include <cstddef>
#include <string_view>

#include "nearway/progress.h"

namespace nearway::cli {

/// A bar on standard error, which appears once the work has proved long and is gone when it ends.
class Progress {
 public:
  /// Shows nothing unless `wanted` and standard error is a terminal.
  Progress(std::string_view task, std::size_t total, bool wanted);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void show(std::size_t done);

  /// Makes way for other output, until the next `show`.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  ProgressBar bar_;
  bool enabled_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point due_ = start_ + std::chrono::milliseconds(500);
};

}  // namespace nearway::cli
