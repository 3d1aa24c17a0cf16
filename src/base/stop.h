// Letting the caller stop a long step, such as building a map.
//
// A caller stops a call by throwing from its batch's `poll`. Every loop that can run for long
// therefore calls `stop_point`, which now and then lets the innermost `Stoppable` throw. Whatever
// such a loop was building must be safe to drop half-built.
#pragma once

#include <chrono>
#include <cstddef>
#include <utility>

namespace nearway {

/// Something that can stop the work of a thread, and of the threads that share that work.
class Stoppable {
 public:
  /// Throws if the work is to stop. Any thread may call it.
  virtual void poll() = 0;

  /// The `Stoppable` of the calling thread's work, or null.
  static inline constinit thread_local Stoppable* current = nullptr;

 protected:
  ~Stoppable() = default;
};

/// Makes a `Stoppable`, or null, current for as long as it lasts.
class StopScope {
 public:
  explicit StopScope(Stoppable* own) : outer_(Stoppable::current) { Stoppable::current = own; }
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope() { Stoppable::current = outer_; }

 private:
  Stoppable* outer_;
};

/// How often a thread that waits for another polls.
inline constexpr std::chrono::milliseconds kWaitBetweenPolls{20};

void poll_for_stop();

/// How many polls the calling thread's work is within. A poll may itself call the library, as a
/// signal handler of Python's can. The steps that it has interrupted cannot go on until it returns.
inline constinit thread_local unsigned poll_depth = 0;

/// Throws the Error for a poll that would wait for a step that it has interrupted, or disturb one.
[[noreturn]] void refuse_reentry();

/// Marks an object as being used by this thread, so that a poll can tell that it must keep out.
class InUse {
 public:
  explicit InUse(const void* object) : object_(object), outer_(std::exchange(innermost, this)) {}
  InUse(const InUse&) = delete;
  InUse& operator=(const InUse&) = delete;
  ~InUse() { innermost = outer_; }

  static bool has(const void* object) {
    const InUse* use = innermost;
    while (use != nullptr && use->object_ != object) use = use->outer_;
    return use != nullptr;
  }

 private:
  static inline constinit thread_local const InUse* innermost = nullptr;

  const void* object_;
  const InUse* outer_;
};

/// Counts units of work of 10 to 1,000 ns each, and polls once they add up to some milliseconds.
inline void stop_point(std::size_t units = 1) {
  constexpr std::size_t kUnitsBetweenPolls = 1 << 16;
  static constinit thread_local std::size_t counted = 0;
  if ((counted += units) < kUnitsBetweenPolls) [[likely]]
    return;
  counted = 0;
  poll_for_stop();
}

}  // namespace nearway
