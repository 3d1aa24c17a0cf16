#include "cli/progress.h"

#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>

namespace nearway::cli {

Progress::Progress(std::string_view task, std::size_t total, bool wanted)
    : bar_(std::string(task), total), enabled_(wanted && total > 0 && isatty(STDERR_FILENO) != 0) {}

void Progress::clear() {
  if (std::exchange(drawn_, false)) std::fputs("\r\033[K", stderr);
}

void Progress::show(std::size_t done) {
  if (!enabled_ || Clock::now() < due_) return;
  due_ = Clock::now() + std::chrono::milliseconds(100);
  drawn_ = true;
  const std::chrono::duration<double> spent = Clock::now() - start_;
  std::fprintf(stderr, "\r%s\033[K", bar_.line(done, spent.count()).c_str());
}

}  // namespace nearway::cli
