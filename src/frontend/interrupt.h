// Ctrl-C for any call, even one that takes no batch, such as a route or an insertion.
#pragma once

#include <functional>

namespace nearway::frontend {

/// Calls `work`. Its long steps call `check` now and then, on any of their threads, and an
/// exception from that stops them.
void run_interruptibly(const std::function<void()>& check, const std::function<void()>& work);

}  // namespace nearway::frontend
