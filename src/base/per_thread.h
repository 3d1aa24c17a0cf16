// A value for each thread that uses an object.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <utility>

namespace nearway {

/// A small number that no other living thread has.
std::size_t thread_slot();

/// A new thread may get the value that an ended thread left. The values are freed with this object.
template <class T>
class PerThread {
 public:
  T& local() {
    // A few objects may be used in turn, such as the transforms of a pair's two ends.
    thread_local std::array<std::pair<std::uint64_t, T*>, 4> recent{};
    auto& last = recent[serial_ % recent.size()];
    if (last.first != serial_) {
      const std::scoped_lock lock(mutex_);
      last = {serial_, &values_[thread_slot()]};
    }
    return *last.second;
  }

 private:
  static inline std::atomic<std::uint64_t> made = 0;

  std::uint64_t serial_ = ++made;
  std::mutex mutex_;
  std::map<std::size_t, T> values_;
};

}  // namespace nearway
