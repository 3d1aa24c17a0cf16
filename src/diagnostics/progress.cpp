#include "nearway/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace nearway {
namespace {

std::string duration_text(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::ceil(std::min(seconds, 1e12)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  if (whole < 3600) return fmt::format("{} min", whole / 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace

ProgressBar::ProgressBar(std::string task, std::size_t total)
    : task_(std::move(task)), total_(total) {}

std::string ProgressBar::line(std::size_t done, double seconds) {
  constexpr std::size_t kWidth = 30;
  done = std::min(done, total_);
  if (done == earlier_.done) {
    // A standstill, as while trees are built, says nothing of the pace.
    earlier_ = later_ = {done, seconds};
  } else if (seconds > 2 * later_.seconds) {
    earlier_ = std::exchange(later_, {done, seconds});
    if (earlier_.seconds == 0) earlier_ = later_;
  }
  const auto share = [&](std::size_t of) { return total_ == 0 ? of : of * done / total_; };
  std::string text =
      fmt::format("{} [{:<{}}] {:3}%", task_, std::string(share(kWidth), '='), kWidth, share(100));
  if (done <= earlier_.done || done == total_) return text;
  const double each = (seconds - earlier_.seconds) / static_cast<double>(done - earlier_.done);
  return fmt::format("{}, {} left", text, duration_text(each * static_cast<double>(total_ - done)));
}

}  // namespace nearway
