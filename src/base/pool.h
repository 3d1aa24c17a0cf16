// Scratch space that searches borrow, so that they need not allocate it each time. A domain or an
// index owns the pool, and frees all of it when it goes.
#pragma once

#include <forward_list>
#include <memory>

#include "base/per_thread.h"

namespace nearway {

/// Each thread has values of its own, so threads seldom wait for each other.
template <class T>
class Pool {
  struct Slot {
    T value;
    bool is_lent = false;
  };
  struct GiveBack {
    bool* is_lent;
    void operator()(T* /*value*/) const { *is_lent = false; }
  };

 public:
  /// A loan must end on the thread that took it, and before the pool does.
  using Loan = std::unique_ptr<T, GiveBack>;

  /// A value that no other loan has, in whatever state its last borrower left it.
  [[nodiscard]] Loan borrow() const {
    std::forward_list<Slot>& slots = slots_.local();
    auto slot = slots.begin();
    while (slot != slots.end() && slot->is_lent) ++slot;
    if (slot == slots.end()) slot = slots.emplace_after(slots.before_begin());
    slot->is_lent = true;
    return {&slot->value, {&slot->is_lent}};
  }

 private:
  mutable PerThread<std::forward_list<Slot>> slots_;
};

}  // namespace nearway
