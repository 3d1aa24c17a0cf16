#include "cli/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>

namespace nearway::cli {

Progress::Progress(std::string_view task, std::size_t total, bool wanted)
    : task_(task), total_(total), enabled_(wanted && total > 0 && isatty(STDERR_FILENO) != 0) {}

void Progress::clear() {
  if (std::exchange(drawn_, false)) std::fputs("\r\033[K", stderr);
}

void Progress::show(std::size_t done) {
  constexpr std::size_t kWidth = 30;
  if (!enabled_ || Clock::now() < due_) return;
  due_ = Clock::now() + std::chrono::milliseconds(100);
  drawn_ = true;
  const std::string bar =
      fmt::format("\r{} [{:<{}}] {:3}%", task_, std::string(kWidth * done / total_, '='), kWidth,
                  100 * done / total_);
  std::fputs(bar.c_str(), stderr);
}

}  // namespace nearway::cli
