// Running C++ while other Python threads go on.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

#include "nearway/batch.h"

namespace nearway::python {

/// Calls `work` without the GIL. Ctrl-C stops it. Its batch runs on that many threads, and
/// `show(done)`, unless it is None, hears of its progress.
void run_unlocked(unsigned threads, const std::function<void(const Batch&)>& work,
                  nanobind::handle show = Py_None);

template <class Work>
auto unlocked(unsigned threads, Work work, nanobind::handle show = Py_None) {
  std::optional<std::invoke_result_t<Work, const Batch&>> result;
  run_unlocked(
      threads, [&](const Batch& batch) { result.emplace(work(batch)); }, show);
  return std::move(*result);
}

template <class Work>
auto unlocked(Work work) {
  return unlocked(1, [&](const Batch& /*batch*/) { return work(); });
}

}  // namespace nearway::python
