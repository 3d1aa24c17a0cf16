// An array that several threads add to while others read it. It has all its room from the start,
// so nothing ever moves, and only what is used takes memory.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <new>
#include <stdexcept>

namespace nearway {

/// For a `T` that needs no destructor, and whose size is a power of two.
template <class T>
class Pool {
 public:
  /// A writer takes room for this many at a time.
  static constexpr std::size_t kBlock = 16;

  /// For one thread.
  class Writer {
   public:
    explicit Writer(Pool& pool) : pool_(pool) {}

    /// Returns the value's position.
    std::uint32_t add(const T& value) {
      if (next_ % kBlock == 0) next_ = pool_.take_block();
      std::construct_at(pool_.values_.get() + next_, value);
      return next_++;
    }

   private:
    Pool& pool_;
    std::uint32_t next_ = 0;
  };

  /// Call once, first. The first writer's positions start at 0, and run on until there is another.
  void reserve(std::size_t values, std::size_t writers) {
    room_ = std::min<std::size_t>(values + writers * kBlock, ~std::uint32_t{0});
    values_.reset(static_cast<T*>(::operator new(room_ * sizeof(T), kAlignment)));
  }

  const T& operator[](std::uint32_t position) const { return values_.get()[position]; }

 private:
  /// So that no value lies across two cache lines.
  static constexpr std::align_val_t kAlignment{sizeof(T)};

  struct Free {
    void operator()(T* values) const { ::operator delete(values, kAlignment); }
  };

  std::uint32_t take_block() {
    const std::size_t first = used_.fetch_add(kBlock, std::memory_order_relaxed);
    if (first + kBlock > room_) throw std::length_error("a pool has run out of room");
    return first;
  }

  std::unique_ptr<T, Free> values_;
  std::size_t room_ = 0;
  /// In a cache line of its own, since every reader needs `values_`.
  alignas(64) std::atomic<std::size_t> used_ = 0;
};

}  // namespace nearway
