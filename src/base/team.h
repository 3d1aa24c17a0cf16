// The thread pool behind `Threads`. Its threads end with the public call that made them, so a
// process may fork afterwards, as R's and Python's parallel workers do.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "base/stop.h"

namespace nearway {

class Team {
 public:
  explicit Team(unsigned threads) : size_(threads) {
    helpers_.reserve(threads);
    try {
      while (helpers_.size() + 1 < threads) helpers_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {
      size_ = static_cast<unsigned>(helpers_.size() + 1);  // The system has no more to give.
    }
  }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  ~Team() {
    announce([&] { is_over_ = true; });
    for (std::thread& helper : helpers_) helper.join();
  }

  /// The number of threads, counting the caller's.
  [[nodiscard]] unsigned size() const { return size_; }

  /// As `Threads::run`. The caller runs `meanwhile` now and then while it waits for the helpers.
  /// Neither function may throw.
  void run(std::size_t count, const std::function<void(std::size_t)>& task, auto meanwhile) {
    Job job{count, task};
    announce([&] { jobs_.push_back(&job); });
    work_on(job);
    std::unique_lock lock(mutex_);
    std::erase(jobs_, &job);
    const auto is_done = [&] { return job.helpers == 0; };
    spin(lock, is_done);
    while (!changed_.wait_for(lock, kWaitBetweenPolls, is_done)) {
      lock.unlock();
      meanwhile();
      lock.lock();
    }
  }

 private:
  struct Job {
    std::size_t count;
    const std::function<void(std::size_t)>& task;
    std::atomic<std::size_t> next = 0;
    unsigned helpers = 0;
  };

  void announce(auto change) {
    const std::scoped_lock lock(mutex_);
    change();
    ++changes_;
    changed_.notify_all();
  }

  /// Waits a little for a change, since jobs often follow each other sooner than a sleeper wakes.
  void spin(std::unique_lock<std::mutex>& lock, auto is_ready) {
    constexpr int kYields = 200;
    if (is_ready()) return;
    const std::size_t seen = changes_;
    lock.unlock();
    for (int i = 0; i < kYields && changes_ == seen; ++i) std::this_thread::yield();
    lock.lock();
  }

  /// Takes runs of the job's tasks until none is left. The runs shorten toward the end, as in
  /// guided self-scheduling.
  void work_on(Job& job) const {
    for (std::size_t begin = job.next; begin < job.count;) {
      const std::size_t end = begin + 1 + (job.count - begin) / (std::size_t{32} * size_);
      if (!job.next.compare_exchange_weak(begin, end)) continue;
      for (; begin < end; ++begin) job.task(begin);
    }
  }

  void help() {
    std::unique_lock lock(mutex_);
    for (;;) {
      Job* job = nullptr;
      const auto is_ready = [&] {
        job = nullptr;
        for (Job* open : jobs_) job = open->next < open->count ? open : job;
        return job != nullptr || is_over_;
      };
      spin(lock, is_ready);
      changed_.wait(lock, is_ready);
      if (job == nullptr) return;
      ++job->helpers;
      lock.unlock();
      work_on(*job);
      announce([&] { --job->helpers; });
      lock.lock();
    }
  }

  unsigned size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::size_t> changes_ = 0;
  std::vector<Job*> jobs_;
  bool is_over_ = false;
  std::vector<std::thread> helpers_;
};

}  // namespace nearway
