#include "base/stop.h"

#include "nearway/error.h"

namespace nearway {

void poll_for_stop() {
  if (Stoppable::current == nullptr) return;
  struct Polling {
    Polling() { ++poll_depth; }
    ~Polling() { --poll_depth; }
  } const polling;
  Stoppable::current->poll();
}

void refuse_reentry() {
  throw Error(
      "a signal handler, or a batch's poll, cannot use an index or a domain that is busy with the "
      "call that was interrupted. Let that call end first");
}

}  // namespace nearway
