// Long work that Ctrl-C can stop.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "nearway/batch.h"

namespace nearway::r {

using Show = std::function<void(std::size_t done)>;

/// Shows a bar as R's messages. Only R's thread may call it.
Show progress_bar(std::string task, std::size_t total);

/// With the threads of the option nearway.threads. The batch looks for Ctrl-C as it goes, and calls
/// any `show` on R's thread.
Batch interruptible(const Show& show = {});

/// For work that takes no batch, and never calls R. Its long steps look for Ctrl-C, even where R
/// has suspended interrupts.
void run_interruptibly(const std::function<void()>& work);

/// For work with steps that cannot stop. It runs on a thread of its own, so it must own all that it
/// uses and never call R. After Ctrl-C it goes on to the end of its step, and is dropped.
void run_apart(std::function<void(const Batch&)> work, const Show& show);

template <class Work>
auto abandonable(Work work, const Show& show = {}) {
  const auto result = std::make_shared<std::optional<std::invoke_result_t<Work, Batch>>>();
  const auto shared = std::make_shared<Work>(std::move(work));
  run_apart([result, shared](const Batch& batch) { result->emplace((*shared)(batch)); }, show);
  return std::move(**result);
}

}  // namespace nearway::r
