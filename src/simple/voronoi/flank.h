// One site's side of a bisector: its distance at every point of the bisector's funnel.
#pragma once

#include <algorithm>

#include "simple/voronoi/spoke.h"

namespace nearway {

template <class Metric>
class Flank {
 public:
  /// For the site on that hand of a bisector whose end has the funnel `end`. The diagonal and the
  /// site's funnel must outlive this.
  Flank(const Diagonal<Metric>& diagonal, const Funnel& site, Hand hand, const Funnel& end)
      : diagonal_(&diagonal), site_(&site), hand_(hand), tip_(end.apex.point) {
    const Bridge path = bridge(trees(), site, end);
    // The end's funnel faces the other way, so its hands are the opposite of ours.
    const bool bends = path.to.is_on(other(hand));
    entry_ = bends ? path.from : tangent(trees(), site, tip_);
    spoke_.entry = entry_.point;
    if (bends) {
      spoke_.last = end.first[other(hand)];
      spoke_.first = path.to.corner;
      first_offset_ = distance_via<Metric>(entry_, path.to.point);
    }
  }

  /// The site's last bend on the way to a point of the funnel. O(log m).
  [[nodiscard]] Anchor anchor_at(Point x) const {
    const CornerId corner = last_corner(x);
    return corner == kNo<CornerId> ? near_piece(x) : far_anchor(corner);
  }

  /// The site's path to a point of the funnel.
  [[nodiscard]] Spoke spoke_to(Point x) const {
    const CornerId corner = last_corner(x);
    if (corner == kNo<CornerId>) return {near_piece(x).point};
    return {spoke_.entry, corner, spoke_.first};
  }

  /// The point at that height on the site's path to the bisector's end.
  [[nodiscard]] Point at_height(double height) const {
    const auto [from, to] = spoke_.edge_below(
        trees(), tip_, [&](Point vertex) { return diagonal_->height(vertex) > height; });
    const double low = diagonal_->height(from);
    const double high = diagonal_->height(to);
    return height >= high  ? to
           : height <= low ? from
                           : between(from, to, (height - low) / (high - low));
  }

  /// Along the bisector the site's anchor changes at each extension segment in the paper's G_s^t:
  /// it moves across the site's funnel to the spoke's entry, then along the spoke. This numbers
  /// those anchors from the one at `start`, the bisector's crossing of the diagonal.
  void start_at(Point start) {
    const int from = piece_number(trees(), *site_, tangent_on_gate(trees(), *site_, start));
    const int to = piece_number(trees(), *site_, entry_);
    near_changes_ = std::max(0, hand_ == kRight ? from - to : to - from);
  }

  /// How often the anchor changes.
  [[nodiscard]] int changes() const {
    if (spoke_.is_straight()) return near_changes_;
    return near_changes_ +
           static_cast<int>(trees()[spoke_.last].depth - trees()[spoke_.first].depth + 1);
  }

  /// The anchor after `i` changes. O(log m).
  [[nodiscard]] Anchor anchor(int i) const {
    const int past_entry = i - near_changes_;
    if (past_entry > 0) {
      return far_anchor(
          trees().ancestor(spoke_.last, trees()[spoke_.first].depth + past_entry - 1));
    }
    return numbered_piece(
        trees(), *site_,
        piece_number(trees(), *site_, entry_) + (hand_ == kRight ? -past_entry : past_entry));
  }

 private:
  [[nodiscard]] const PathTrees& trees() const { return diagonal_->trees(); }

  [[nodiscard]] Piece near_piece(Point x) const {
    return diagonal_->is_higher(x, diagonal_->end(kRight)) ? tangent(trees(), *site_, x)
                                                           : tangent_on_gate(trees(), *site_, x);
  }

  [[nodiscard]] Anchor far_anchor(CornerId corner) const {
    return {trees().point(corner),
            first_offset_ + (trees()[corner].distance - trees()[spoke_.first].distance)};
  }

  /// The last of the spoke's corners that the path to `x` goes round, if any.
  [[nodiscard]] CornerId last_corner(Point x) const {
    if (spoke_.is_straight()) return kNo<CornerId>;
    const auto is_missed = [&](CornerId corner) {
      const Point at = trees().point(corner);
      return !diagonal_->is_higher(x, at) || !turns(hand_, spoke_.before(trees(), corner), at, x);
    };
    if (!is_missed(spoke_.last)) return spoke_.last;
    const CornerId missed = trees().climb(spoke_.last, trees()[spoke_.first].depth, is_missed);
    return missed == spoke_.first ? kNo<CornerId> : trees()[missed].parent;
  }

  const Diagonal<Metric>* diagonal_;
  const Funnel* site_;
  Hand hand_;
  Point tip_;
  Piece entry_;
  Spoke spoke_;
  double first_offset_ = 0;
  int near_changes_ = 0;
};

}  // namespace nearway
