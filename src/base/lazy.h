// A value that is built when it is first needed, by whichever thread needs it first.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <memory>
#include <utility>

namespace nearway {

/// The state of a value while it is being built: an address that no value can have. It tells how
/// many polls its builder is within.
void* building_mark();
inline std::array<char, 8> building_marks;
inline bool is_building(const void* state) {
  return std::bit_cast<std::uintptr_t>(state) - std::bit_cast<std::uintptr_t>(&building_marks) <
         building_marks.size();
}

/// Blocks while `state` has that mark, and may throw as `stop_point` does. This replaces
/// `atomic::wait`, which in GCC 12 for Windows can miss its notification.
void wait_while(const std::atomic<void*>& state, const void* mark);
void store_and_wake(std::atomic<void*>& state, void* value);

/// Threads may call `get` and `find` at once, but no other member. If a build throws, nothing is
/// kept, and the next `get` builds again.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(Lazy&& other) noexcept : state_(other.state_.exchange(nullptr)) {}
  Lazy& operator=(Lazy&& other) noexcept {
    other.state_ = state_.exchange(other.state_);
    return *this;
  }
  ~Lazy() { reset(); }

  /// The value, which `build()` returns if there is none yet. Other threads wait meanwhile.
  template <class Build>
  T& get(Build build) const {
    if (T* value = find()) [[likely]] {
      return *value;
    }
    return build_once(build);
  }

  /// The value, if it has been built.
  [[nodiscard]] T* find() const {
    void* state = state_.load(std::memory_order_acquire);
    return is_building(state) ? nullptr : static_cast<T*>(state);
  }

  void reset() {
    if (T* value = find()) {
      state_ = nullptr;
      delete value;
    }
  }

 private:
  template <class Build>
  T& build_once(Build& build) const {
    for (void* seen = nullptr; !state_.compare_exchange_strong(seen, building_mark());
         seen = nullptr) {
      if (!is_building(seen)) return *static_cast<T*>(seen);
      wait_while(state_, seen);
    }
    try {
      T* value = new T(build());
      store_and_wake(state_, value);
      return *value;
    } catch (...) {
      store_and_wake(state_, nullptr);
      throw;
    }
  }

  mutable std::atomic<void*> state_ = nullptr;
};

}  // namespace nearway
