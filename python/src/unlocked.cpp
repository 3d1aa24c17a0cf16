#include "unlocked.h"

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

#include "frontend/interrupt.h"

namespace nearway::python {
namespace {

using Ticks = std::chrono::steady_clock;
constexpr auto kPatience = std::chrono::milliseconds(50);

class Interrupted : public std::exception {};

/// Python ends a thread that asks for the GIL during shutdown by unwinding it, which C++ frames
/// would turn into an abort. Such a thread waits for the process to end instead.
void take_gil(PyThreadState* state) {
  struct Guard {
    bool has_returned = false;
    ~Guard() {
      while (!has_returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } guard;
  PyEval_RestoreThread(state);
  guard.has_returned = true;
}

/// False if it raised an exception, which is then left pending.
bool tell(nanobind::handle show, std::size_t done) {
  return show.is_none() ||
         nanobind::steal(PyObject_CallFunction(show.ptr(), "n", static_cast<Py_ssize_t>(done)))
             .is_valid();
}

}  // namespace

void run_unlocked(unsigned threads, const std::function<void(const Batch&)>& work,
                  nanobind::handle show) {
  PyThreadState* state = PyEval_SaveThread();
  const std::thread::id caller = std::this_thread::get_id();
  Ticks::time_point due = Ticks::now() + kPatience;
  bool is_interrupted = false;
  std::atomic<std::size_t> done = 0;
  const auto check_signals = [&] {
    if (std::this_thread::get_id() != caller) return;
    if (is_interrupted) throw Interrupted();
    if (Ticks::now() < due) return;
    take_gil(state);
    is_interrupted = PyErr_CheckSignals() != 0 || !tell(show, done);
    state = PyEval_SaveThread();
    due = Ticks::now() + kPatience;
    if (is_interrupted) throw Interrupted();
  };
  std::exception_ptr failure;
  try {
    frontend::run_interruptibly(check_signals, [&] {
      work({threads, [&](std::size_t so_far) { done = so_far; }});
    });
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  take_gil(state);
  if (is_interrupted) throw nanobind::python_error();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace nearway::python
