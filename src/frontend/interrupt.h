// Ctrl-C for the calls that take no batch, such as a route or an insertion.
#pragma once

#include <functional>

namespace nearway::frontend {

/// Calls `work`. Its long steps call `check` now and then, on any of their threads, and an
/// exception from that stops them. A batch's own `progress` takes over for as long as it runs.
void run_interruptibly(const std::function<void()>& check, const std::function<void()>& work);

}  // namespace nearway::frontend
