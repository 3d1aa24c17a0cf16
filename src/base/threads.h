// Sharing work among threads. A public call says how many it may use, and whatever it builds, at
// any depth, shares those. Outside such a call, everything runs on the caller's thread.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>

namespace nearway {

class Team;

/// While this scope lasts, `parallel_for` on its thread uses at most `most` threads; 0 means one
/// per core.
class Threads {
 public:
  explicit Threads(unsigned most);
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads();

  /// Whether the calling thread is within a `Threads` scope, even a scope of one thread.
  [[nodiscard]] static bool are_open();

  /// How many threads the calling thread may share work among.
  [[nodiscard]] static unsigned available();

  /// Calls `task(i)` for each i below `count`. If some tasks throw, the exception of the lowest i
  /// is passed on, and later tasks may not run. A thread that waits here takes up no other work, so
  /// it may hold a lock.
  static void run(std::size_t count, const std::function<void(std::size_t)>& task);

 private:
  unsigned most_;
  Threads* outer_;
  std::unique_ptr<Team> team_;  ///< Made when it is first needed.
};

constexpr std::size_t chunk_count(std::size_t items, std::size_t size) {
  return (items + size - 1) / size;
}

/// Calls `work(begin, end)` on each chunk of [0, items). The chunks do not depend on the threads.
template <class Work>
void parallel_for_chunks(std::size_t items, std::size_t size, Work work) {
  if (items <= size) {
    if (items > 0) work(std::size_t{0}, items);
    return;
  }
  Threads::run(chunk_count(items, size),
               [&](std::size_t chunk) { work(chunk * size, std::min(items, (chunk + 1) * size)); });
}

/// Calls `work(i)` for each item. A thread takes `size` of them at a time.
template <class Work>
void parallel_for(std::size_t items, std::size_t size, Work work) {
  parallel_for_chunks(items, size, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) work(i);
  });
}

/// The size of chunk for items that share `total` steps about evenly: enough to repay a thread.
constexpr std::size_t chunk_for(std::size_t items, std::size_t total) {
  constexpr std::size_t kSteps = 4096;
  return 1 + kSteps * items / (total + 1);
}

/// Calls both functions, on two threads if their `steps` repay a second thread.
template <class First, class Second>
void side_by_side(std::size_t steps, First first, Second second) {
  parallel_for(2, chunk_for(2, steps), [&](std::size_t i) { i == 0 ? first() : second(); });
}

}  // namespace nearway
