#include "base/stop.h"

#include <utility>

#include "nearway/error.h"

namespace nearway {
namespace {

thread_local bool is_polling = false;

}  // namespace

void poll_for_stop() {
  if (Stoppable::current == nullptr) return;
  struct Polling {
    bool before = std::exchange(is_polling, true);
    ~Polling() { is_polling = before; }
  } const polling;
  Stoppable::current->poll();
}

void refuse_within_poll() {
  if (!is_polling) return;
  throw Error(
      "a signal handler, or a batch's poll, cannot use an index or a domain that is being "
      "prepared. "
      "Let the call that was interrupted end first");
}

}  // namespace nearway
