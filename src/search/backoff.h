// Exponential backoff. Far from all sites, a shortcut fails for one query after another. So after
// each failure it sits out 0, 1, 3, 7 and up to 63 of a run's queries, until it next succeeds.
#pragma once

#include <algorithm>

namespace nearway {

class Backoff {
 public:
  /// What `shortcut()` returns, or false if it sits this query out.
  bool attempt(auto shortcut) {
    if (rests_ > 0) {
      --rests_;
      return false;
    }
    const bool is_settled = shortcut();
    rests_ = is_settled ? 0 : next_rests_;
    next_rests_ = is_settled ? 0 : std::min(2 * next_rests_ + 1, kMostRests);
    return is_settled;
  }

 private:
  static constexpr int kMostRests = 63;

  int rests_ = 0;
  int next_rests_ = 0;
};

}  // namespace nearway
