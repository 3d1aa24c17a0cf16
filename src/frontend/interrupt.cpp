#include "frontend/interrupt.h"

#include "base/batches.h"

namespace nearway::frontend {

void run_interruptibly(const std::function<void()>& check, const std::function<void()>& work) {
  const Batch batch{.poll = check};
  const BatchProgress progress(batch);
  work();
}

}  // namespace nearway::frontend
