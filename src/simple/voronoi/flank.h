// One site's side of a bisector, which gives that site's distance to every point of the bisector's
// funnel.
#pragma once

#include <algorithm>

#include "base/check.h"
#include "simple/voronoi/spoke.h"

namespace nearway {

template <class Metric>
class Flank {
 public:
  /// The flank of the site on one hand of a bisector. `end` is the funnel from the bisector's end
  /// to the diagonal. The diagonal and the site's funnel must outlive the flank.
  Flank(const Diagonal<Metric>& diagonal, const Funnel& site, Hand hand, const Funnel& end)
      : diagonal_(&diagonal), site_(&site), hand_(hand), tip_(end.apex.point) {
    const Bridge path = bridge(site, end);
    // The end's funnel faces the other way, so its hands are the opposite of ours.
    const bool bends = path.to.is_on(other(hand));
    entry_ = bends ? path.from : tangent(site, tip_);
    spoke_.entry = entry_.point;
    if (bends) {
      spoke_.bends = end.chains[other(hand)];
      spoke_.top = spoke_.bends.depth(path.to.bend);
      first_ = path.to.bend;
      first_offset_ = distance_via<Metric>(entry_, path.to.point);
    }
  }

  /// The site's last bend on the way to a point of the funnel. O(log m).
  [[nodiscard]] Anchor anchor_at(Point x) const {
    const Bend bend = last_bend(x);
    return bend ? far_anchor(bend) : near_piece(x);
  }

  /// The site's path to a point of the funnel.
  [[nodiscard]] Spoke spoke_to(Point x) const {
    const Bend bend = last_bend(x);
    if (!bend) return {near_piece(x).point};
    return {spoke_.entry, spoke_.bends.from(bend), spoke_.top};
  }

  /// The point at that height on the site's path to the bisector's end.
  [[nodiscard]] Point at_height(double height) const {
    const auto [from, to] =
        spoke_.edge_below(tip_, [&](Point vertex) { return diagonal_->height(vertex) > height; });
    return diagonal_->at_height(from, to, height);
  }

  /// Along the bisector, the site's anchor changes at each extension segment in the paper's G_s^t.
  /// The anchor moves across the site's funnel to the spoke's entry, and then along the spoke. This
  /// call numbers the anchors from the one at `start`, where the bisector crosses the diagonal.
  void start_at(Point start) {
    const int from = piece_number(*site_, tangent_on_portal(*site_, start));
    const int to = piece_number(*site_, entry_);
    near_changes_ = std::max(0, hand_ == kRight ? from - to : to - from);
  }

  /// How often the anchor changes.
  [[nodiscard]] int changes() const { return near_changes_ + spoke_.bends.size() - spoke_.top; }

  /// The anchor after `i` changes. O(log m).
  [[nodiscard]] Anchor anchor(int i) const {
    NEARWAY_ASSERT(0 <= i && i <= changes());
    const int past_entry = i - near_changes_;
    if (past_entry > 0) return far_anchor(spoke_.bends.at(spoke_.top + past_entry - 1));
    return numbered_piece(
        *site_, piece_number(*site_, entry_) + (hand_ == kRight ? -past_entry : past_entry));
  }

 private:
  [[nodiscard]] Piece near_piece(Point x) const {
    return diagonal_->is_higher(x, diagonal_->end(kRight)) ? tangent(*site_, x)
                                                           : tangent_on_portal(*site_, x);
  }

  [[nodiscard]] Anchor far_anchor(Bend bend) const {
    return {bend->point, first_offset_ + spoke_.bends.distance(bend, first_)};
  }

  /// The last of the spoke's corners that the path to `x` goes round, if any.
  [[nodiscard]] Bend last_bend(Point x) const {
    if (spoke_.is_straight()) return {};
    const auto is_missed = [&](Point corner, Point before) {
      return !diagonal_->is_higher(x, corner) || !turns(hand_, before, corner, x);
    };
    const Bend bend = spoke_.bends.advance(spoke_.top, is_missed);
    return bend == first_ && is_missed(bend->point, spoke_.entry) ? Bend() : bend;
  }

  const Diagonal<Metric>* diagonal_;
  const Funnel* site_;
  Hand hand_;
  Point tip_;
  Piece entry_;
  Spoke spoke_;
  /// The spoke's first bend in the far subpolygon.
  Bend first_;
  double first_offset_ = 0;
  int near_changes_ = 0;
};

}  // namespace nearway
