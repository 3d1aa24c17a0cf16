// A value that is built when it is first needed, by whichever thread needs it first.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

namespace nearway {

/// Blocks while `state` has the value, and may throw as `stop_point` does. This replaces
/// `atomic::wait`, which in GCC 12 for Windows can miss its notification.
void wait_while(const std::atomic<void*>& state, const void* value);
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
    return state == building() ? nullptr : static_cast<T*>(state);
  }

  void reset() {
    if (T* value = find()) {
      state_ = nullptr;
      delete value;
    }
  }

 private:
  /// The state while a thread is building: an address that no value can have.
  static void* building() {
    static char marker;
    return &marker;
  }

  template <class Build>
  T& build_once(Build& build) const {
    for (void* seen = nullptr; !state_.compare_exchange_strong(seen, building()); seen = nullptr) {
      if (seen != building()) return *static_cast<T*>(seen);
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
