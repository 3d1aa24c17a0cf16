// A site's distances from the two ends of a diagonal. If another site is nearer to both, it is
// nearer all along (Lemma 3), so these two numbers rule most sites out of an envelope.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "geometry/box.h"
#include "simple/paths/funnel.h"

namespace nearway {

struct Reach {
  double right = kInfinity;
  double left = kInfinity;

  static Reach of(const Funnel& funnel) {
    const auto to = [&](Hand end) {
      const Chain& chain = funnel.chains[end];
      return chain.empty()
                 ? funnel.apex.offset
                 : funnel.first_offset[end] + chain.first_run().distance_of(chain.first().corner);
    };
    return {to(kRight), to(kLeft)};
  }

  [[nodiscard]] double sum() const { return right + left; }

  /// Becomes a bound on both.
  void add(Reach other) { *this = {std::min(right, other.right), std::min(left, other.left)}; }

  [[nodiscard]] Reach less(double length) const { return {right - length, left - length}; }

  /// Less by far more than rounding, so that what beats this is in no tie with the site.
  [[nodiscard]] Reach favoured() const { return less(0x1p-36 * std::abs(sum())); }

  [[nodiscard]] bool beats(Reach rival) const {
    return right < rival.favoured().right && left < rival.favoured().left;
  }
};

/// Of the reaches that were added, those that no other is within at both ends.
class Staircase {
 public:
  [[nodiscard]] bool beats(Reach rival) const {
    const auto after = steps_.lower_bound(rival.favoured().right);
    return after != steps_.begin() && std::prev(after)->second < rival.favoured().left;
  }

  void add(Reach reach) {
    auto after = steps_.upper_bound(reach.right);
    if (after != steps_.begin() && std::prev(after)->second <= reach.left) return;
    while (after != steps_.end() && after->second >= reach.left) after = steps_.erase(after);
    steps_.insert_or_assign(after, reach.right, reach.left);
  }

 private:
  /// From the right end to the left, which falls as that rises.
  std::map<double, double> steps_;
};

}  // namespace nearway
