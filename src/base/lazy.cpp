#include "base/lazy.h"

#include <array>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <new>

#include "base/stop.h"

namespace nearway {
namespace {

struct WaitingRoom {
  std::mutex mutex;
  std::condition_variable changed;
  std::atomic<unsigned> waiting = 0;
};

/// Never destroyed, since threads may outlive `main`. Making it cannot run out of memory.
WaitingRoom& waiting_room() {
  alignas(WaitingRoom) static std::array<std::byte, sizeof(WaitingRoom)> space;
  static auto* const room = new (space.data()) WaitingRoom;
  return *room;
}

}  // namespace

void* building_mark() {
  if (poll_depth >= building_marks.size()) refuse_reentry();
  return &building_marks[poll_depth];
}

void wait_while(const std::atomic<void*>& state, const void* mark) {
  WaitingRoom& room = waiting_room();
  const auto waits_in_vain = [&] {
    std::unique_lock lock(room.mutex);
    ++room.waiting;
    const bool has_changed =
        room.changed.wait_for(lock, kWaitBetweenPolls, [&] { return state != mark; });
    --room.waiting;
    return !has_changed;
  };
  while (waits_in_vain()) {
    if (mark < building_mark()) refuse_reentry();  // The builder may be waiting for this poll.
    poll_for_stop();
  }
}

void store_and_wake(std::atomic<void*>& state, void* value) {
  state = value;
  WaitingRoom& room = waiting_room();
  if (room.waiting == 0) return;
  const std::scoped_lock lock(room.mutex);
  room.changed.notify_all();
}

}  // namespace nearway
