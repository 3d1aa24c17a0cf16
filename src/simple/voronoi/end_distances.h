// A site's distances from the two ends of a diagonal. A site *dominates* another if it is nearer to
// both ends, and it is then nearer all along (Lemma 3). So these two numbers rule most sites out of
// an envelope.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "geometry/box.h"
#include "simple/paths/funnel.h"
#include "simple/rounding.h"

namespace nearway {

struct EndDistances {
  double right = kInfinity;
  double left = kInfinity;

  static EndDistances of(const Funnel& funnel) {
    const auto to = [&](Hand end) {
      const Chain& chain = funnel.chains[end];
      return chain.empty()
                 ? funnel.apex.offset
                 : funnel.first_offset[end] + chain.first_run().distance_of(chain.first().corner);
    };
    return {to(kRight), to(kLeft)};
  }

  [[nodiscard]] double sum() const { return right + left; }

  /// Lowers these distances to a bound on both sites.
  void add(EndDistances other) {
    *this = {std::min(right, other.right), std::min(left, other.left)};
  }

  [[nodiscard]] EndDistances less(double length) const { return {right - length, left - length}; }

  /// Both distances, each reduced by a margin well above its rounding. A site that is nearer than
  /// these cannot tie with this site.
  [[nodiscard]] EndDistances less_margin() const {
    return less(simple::kClearLead * std::abs(sum()));
  }

  [[nodiscard]] bool dominates(EndDistances rival) const {
    return right < rival.less_margin().right && left < rival.less_margin().left;
  }
};

/// The minima of a set of points in the plane (Kung, Luccio and Preparata 1975): those sites that
/// no other is as near as at both ends.
class Staircase {
 public:
  [[nodiscard]] bool dominates(EndDistances rival) const {
    const auto after = steps_.lower_bound(rival.less_margin().right);
    return after != steps_.begin() && std::prev(after)->second < rival.less_margin().left;
  }

  void add(EndDistances site) {
    auto after = steps_.upper_bound(site.right);
    if (after != steps_.begin() && std::prev(after)->second <= site.left) return;
    while (after != steps_.end() && after->second >= site.left) after = steps_.erase(after);
    steps_.insert_or_assign(after, site.right, site.left);
  }

 private:
  /// From a site's distance to the right end, to its distance to the left end. The second falls as
  /// the first rises.
  std::map<double, double> steps_;
};

}  // namespace nearway
