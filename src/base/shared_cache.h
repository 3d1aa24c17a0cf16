// Values that threads build on demand and share, and that last only while one of them is in use.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "base/lazy.h"

namespace nearway {

template <class T>
class SharedCache {
 public:
  /// The value for a key. `build()` makes the value if nobody holds one. With `keep`, the value
  /// lasts as long as the cache does.
  template <class Build>
  std::shared_ptr<const T> get(std::uint64_t key, bool keep, Build build) {
    const std::shared_ptr<Lazy<T>> slot = find(key, keep);
    return {slot, &slot->get(build)};
  }

 private:
  struct Entry {
    std::weak_ptr<Lazy<T>> used;
    std::shared_ptr<Lazy<T>> kept;
  };

  std::shared_ptr<Lazy<T>> find(std::uint64_t key, bool keep) {
    const std::scoped_lock lock(mutex_);
    if (entries_.size() > sweep_at_) {
      std::erase_if(entries_, [](const auto& entry) { return entry.second.used.expired(); });
      sweep_at_ = 2 * entries_.size() + 64;
    }
    Entry& entry = entries_[key];
    std::shared_ptr<Lazy<T>> slot = entry.used.lock();
    if (!slot) entry.used = slot = std::make_shared<Lazy<T>>();
    if (keep) entry.kept = slot;
    return slot;
  }

  std::mutex mutex_;
  std::unordered_map<std::uint64_t, Entry> entries_;
  std::size_t sweep_at_ = 0;
};

}  // namespace nearway
