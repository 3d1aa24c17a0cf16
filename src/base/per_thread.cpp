#include "base/per_thread.h"

#include <algorithm>
#include <vector>

#if defined(_WIN32) && !defined(__clang__)
#include <cxxabi.h>
#endif

namespace nearway {
namespace {

class Slot {
 public:
  Slot() {
    const std::scoped_lock lock(all().mutex);
    std::vector<char>& taken = all().taken;
    number_ = static_cast<std::size_t>(std::ranges::find(taken, 0) - taken.begin());
    taken.resize(std::max(taken.size(), number_ + 1));
    taken[number_] = 1;
  }
  Slot(const Slot&) = delete;
  Slot& operator=(const Slot&) = delete;
  ~Slot() {
    const std::scoped_lock lock(all().mutex);
    all().taken[number_] = 0;
  }

  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  struct All {
    std::mutex mutex;
    std::vector<char> taken;
  };

  /// Never destroyed, since threads may outlive `main`.
  static All& all() {
    static All* const slots = new All;
    return *slots;
  }

  std::size_t number_;
};

}  // namespace

std::size_t thread_slot() {
#if defined(_WIN32) && !defined(__clang__)
  // GCC for Windows frees a thread's variables before it destroys them.
  thread_local const Slot& slot = *[] {
    auto* own = new Slot;
    abi::__cxa_thread_atexit([](void* ended) { delete static_cast<Slot*>(ended); }, own, nullptr);
    return own;
  }();
#else
  thread_local const Slot slot;
#endif
  return slot.number();
}

}  // namespace nearway
