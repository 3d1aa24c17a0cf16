// How the windows on one edge cut each other back, to where no other is clearly nearer.
//
// "Clearly" means by more than the rounding of the lengths. The window that holds a shortest path
// is therefore never cut where that path crosses, and windows that tie simply overlap.
//
// Among many windows, a binary search finds where a newcomer first wins. For that a rival cuts it
// far beyond its own stretch: wherever its root sees the edge, and wherever their paths cross.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "base/work.h"
#include "geometry/box.h"
#include "geometry/root.h"
#include "holes/core/measured_mesh.h"
#include "holes/dynamic_map/window_list.h"

namespace nearway {

template <class Metric>
class WindowEdge {
 public:
  using Ruler = typename Metric::Ruler;

  /// One thread's space for insertions.
  struct Scratch {
    std::vector<Window> fresh;  ///< The pieces that are new, and must be sent on.
    std::vector<Stretch> unbeaten;
    std::vector<Stretch> left_over;
    std::vector<Window> kept;
  };

  /// `ends` are the lengths of known paths to the edge's start and end, which may be infinite.
  WindowEdge(const MeasuredMesh<Metric>& mesh, EdgeId edge, std::array<double, 2> ends)
      : start_(mesh.point(mesh[forward(edge)].left)),
        end_(mesh.point(mesh[forward(edge)].right)),
        ruler_(start_, end_),
        ends_(ends),
        margins_(mesh.margins()) {}

  [[nodiscard]] const Ruler& ruler() const { return ruler_; }

  /// The window of a cone, which must cross the edge and have some width.
  [[nodiscard]] Window window(HalfEdgeId half_edge, const Root& root, Point left,
                              Point right) const {
    NEARWAY_ASSERT(is_left_of<Metric>(root, left, right));
    const typename Metric::View view(root.point);
    const Point to_start = view.to(start_);
    const Point back = view.across(end_, start_);
    // The fractions of the edge between which the ray through a point surely crosses it.
    const auto crossing = [&](Point through) -> Stretch {
      if (through == start_) return {0, 0};
      if (through == end_) return {1, 1};
      const Point ray = view.to(through);
      const double slope = cross(ray, back);
      const double error =
          Metric::View::kRounding * taxicab(ray) * (taxicab(to_start) + taxicab(back));
      if (std::abs(slope) <= 2 * error) return {0, 1};
      const double fraction = cross(ray, to_start) / slope;
      const double spread = 2 * error / std::abs(slope);
      return {std::clamp(fraction - spread, 0.0, 1.0), std::clamp(fraction + spread, 0.0, 1.0)};
    };
    const Stretch first = crossing(is_forward(half_edge) ? left : right);
    const Stretch last = crossing(is_forward(half_edge) ? right : left);
    const double from = ruler_.position(first.from);
    const double doubt =
        std::max(first.to - first.from, last.to - last.from) * Metric::drawn_length(start_, end_);
    const double to = std::max(from, ruler_.position(last.to));
    Window window{{root, left, right}, half_edge};
    window.foot = ruler_.foot(root.point);
    set_stretches(window, {from, to}, {from + doubt, to - doubt});
    return window;
  }

  /// The window, with its cone cut back to a part of its stretch.
  [[nodiscard]] Window narrowed(Window window, Stretch stretch) const {
    NEARWAY_ASSERT(window.extent.from <= stretch.from && stretch.to <= window.extent.to);
    if (stretch.from == window.extent.from && stretch.to == window.extent.to) return window;
    // A ray that grazes the edge crosses it far from a point that is only a rounding off it. So the
    // cone takes in a point on either side.
    const auto narrow = [&](Point& side, double position) {
      const auto [a, b] = ruler_.astride(position, rounding::kAstride * margins_.scale);
      const Point point = is_left_of<Metric>(window.root, a, b) == (&side == &window.left) ? a : b;
      if (is_left_of<Metric>(window.root, window.left, point) &&
          is_left_of<Metric>(window.root, point, window.right))
        side = point;
    };
    const bool is_ahead = is_forward(window.half_edge);
    if (stretch.from > window.extent.from)
      narrow(is_ahead ? window.left : window.right, stretch.from);
    if (stretch.to < window.extent.to) narrow(is_ahead ? window.right : window.left, stretch.to);
    set_stretches(window, stretch, seen(window));
    return window;
  }

  /// Where the window's root surely sees the edge. An empty stretch has its ends reversed.
  [[nodiscard]] Stretch seen(const Window& window) const {
    return {window.extent.from - window.seen_before * ruler_.length(),
            window.extent.to + window.seen_after * ruler_.length()};
  }

  /// The least length of a path to the window.
  [[nodiscard]] static double nearest(const Window& window) {
    const auto [from, to] = window.extent;
    const double along = window.foot.along;
    // On a sphere, the nearer end may be the other way round.
    return window.root.offset +
           (from <= along && along <= to
                ? window.foot.height
                : std::min(Ruler::distance(window.foot, from), Ruler::distance(window.foot, to)));
  }

  /// Whether the way round one end of the edge is clearly shorter, all across the window (Xin and
  /// Wang 2009).
  [[nodiscard]] bool is_dominated(const Window& window) const {
    const auto is_clearly_less = [&](double length, double position) {
      const double own = window.root.offset + Ruler::distance(window.foot, position);
      return length + margin(own) < own;
    };
    const auto [from, to] = window.extent;
    return is_clearly_less(ends_[0] + to, to) ||
           is_clearly_less(ends_[1] + ruler_.length() - from, from);
  }

  /// Finds the stretches where nothing in the list is clearly nearer than the window.
  void find_unbeaten(const WindowList& list, const Window& window,
                     std::vector<Stretch>& stretches) const {
    stretches.assign(1, window.extent);
    if (const WindowTree* tree = list.many()) cut(stretches, window, *tree);
    const std::vector<Window>& few = list.few();
    for (auto rival = few.begin(); !stretches.empty(); ++rival) {
      rival = first_reaching(rival, few.end(), stretches.front().from);
      if (rival == few.end() || rival->extent.from > stretches.back().to) break;
      cut(stretches, window, *rival);
    }
    const Stretch whole{0, ruler_.length()};
    if (ends_[0] < kInfinity) cut(stretches, window, ends_[0], {whole.from, 0}, whole);
    if (ends_[1] < kInfinity) cut(stretches, window, ends_[1], {whole.to, 0}, whole);
  }

  /// Puts the unbeaten pieces of a window in the list, and appends what is new to `scratch.fresh`.
  void insert(WindowList& list, const Window& window, Scratch& scratch) const {
    find_unbeaten(list, window, scratch.unbeaten);
    for (const Stretch stretch : scratch.unbeaten) {
      if (WindowTree* tree = list.many()) {
        insert_piece(*tree, narrowed(window, stretch), scratch);
      } else {
        insert_piece(list.few(), narrowed(window, stretch), scratch);
      }
    }
  }

  /// Paths of about this length that differ by less are a tie.
  [[nodiscard]] double margin(double length) const { return margins_.window_tie(length); }

 private:
  static double start_of(const Window& window) { return window.extent.from; }

  /// The first window from `begin` on that reaches a position. It may pass over one that ties with
  /// its neighbours, which costs only a chance to cut.
  template <class Iterator>
  static Iterator first_reaching(Iterator begin, Iterator end, double position) {
    Iterator first = std::ranges::upper_bound(begin, end, position, {}, start_of);
    while (first != begin && std::prev(first)->extent.to >= position) --first;
    return first;
  }

  /// Whether two windows are parts of one. After a deletion, a window spreads again beside the part
  /// of it that was always there.
  static bool adjoins(const Window& piece, const Window& old) {
    return old.root == piece.root && old.half_edge == piece.half_edge &&
           !is_left_of<Metric>(piece.root, old.right, piece.left) &&
           !is_left_of<Metric>(piece.root, piece.right, old.left);
  }

  /// Whether an old window holds all of a piece. The cones alone do not settle that, since the cone
  /// of a root within a rounding of the edge cannot be narrowed.
  static bool covers(const Window& old, const Window& piece) {
    return old.extent.from <= piece.extent.from && piece.extent.to <= old.extent.to &&
           holds<Metric>(old, piece.left) && holds<Metric>(old, piece.right);
  }

  static void subtract(std::vector<Stretch>& stretches, Stretch gap) {
    for (auto at = stretches.begin(); at != stretches.end() && at->from < gap.to;) {
      const Stretch whole = *at;
      if (whole.to <= gap.from) {
        ++at;
      } else if (whole.from < gap.from) {
        at++->to = gap.from;
        if (gap.to < whole.to) at = stretches.insert(at, {gap.to, whole.to});
      } else if (gap.to < whole.to) {
        at->from = gap.to;
      } else {
        at = stretches.erase(at);
      }
    }
  }

  void set_stretches(Window& window, Stretch extent, Stretch seen) const {
    const auto rounded_down = [per_length = 1 / ruler_.length()](double length) {
      return static_cast<float>((length - rounding::kWindowExtent * std::abs(length)) * per_length);
    };
    window.extent = extent;
    window.seen_before = rounded_down(extent.from - seen.from);
    window.seen_after = rounded_down(seen.to - extent.to);
  }

  /// Takes out of `stretches` wherever the rival is clearly nearer than the window.
  void cut(std::vector<Stretch>& stretches, const Window& window, double offset, Foot rival,
           Stretch rival_seen) const {
    if (stretches.empty()) return;
    ++work_done.windows;
    const double from = std::max(rival_seen.from, stretches.front().from);
    const double to = std::min(rival_seen.to, stretches.back().to);
    if (from > to) return;
    // By how much the rival is clearly nearer.
    const auto lead = [&](double position) {
      const double own = window.root.offset + Ruler::distance(window.foot, position);
      return own - margin(own) - offset - Ruler::distance(rival, position);
    };
    // A lead lasts for half its size beyond where it is measured, by a path along the edge.
    const auto cut_monotone = [&](double a, double a_lead, double b, double b_lead) {
      const double step = rounding::kCutStep * margins_.scale;
      if (a_lead > 0 && b_lead > 0) {
        subtract(stretches, {a - a_lead / 2 - step, b + b_lead / 2 + step});
      } else if (a_lead > 0) {
        const auto falls = [&](double position) { return -lead(position); };
        subtract(stretches,
                 {a - a_lead / 2 - step, find_root(falls, {a, -a_lead}, {b, -b_lead}, step)});
      } else if (b_lead > 0) {
        subtract(stretches,
                 {find_root(lead, {a, a_lead}, {b, b_lead}, step), b + b_lead / 2 + step});
      }
    };
    // The lead turns only where the two roots are in line with the edge's point.
    const double turn = Ruler::meeting(window.foot, rival);
    if (from < turn && turn < to) {
      const double turn_lead = lead(turn);
      cut_monotone(from, lead(from), turn, turn_lead);
      cut_monotone(turn, turn_lead, to, lead(to));
    } else {
      cut_monotone(from, lead(from), to, lead(to));
    }
  }

  void cut(std::vector<Stretch>& stretches, const Window& window, const Window& rival) const {
    const Stretch sure = seen(rival);
    cut(stretches, window, rival.root.offset, rival.foot,
        {std::max(sure.from, rival.extent.from), std::min(sure.to, rival.extent.to)});
  }

  void cut(std::vector<Stretch>& stretches, const Window& window, const WindowTree& rivals) const {
    const auto cut_by = [&](const Window& rival) {
      cut(stretches, window, rival.root.offset, rival.foot, seen(rival));
    };
    rivals.bisect([&](const Window& rival) {
      if (stretches.empty() || rival.extent.from > stretches.back().to) return false;
      if (rival.extent.from > stretches.front().from) cut_by(rival);
      return !stretches.empty() && rival.extent.from <= stretches.front().from;
    });
    for (double done = window.extent.from;;) {
      const auto next = std::ranges::upper_bound(stretches, done, {}, &Stretch::to);
      if (next == stretches.end()) return;
      const Window* rival = rivals.covering(std::max(done, next->from));
      if (rival == nullptr || rival->extent.from > stretches.back().to) return;
      cut_by(*rival);
      done = rival->extent.to;
    }
  }

  /// Appends to `scratch.kept` what a piece leaves of an old window.
  void keep_unbeaten(const Window& old, const Window& piece, Scratch& scratch) const {
    scratch.left_over.assign(1, old.extent);
    cut(scratch.left_over, old, piece);
    for (const Stretch stretch : scratch.left_over) scratch.kept.push_back(narrowed(old, stretch));
  }

  /// Widens a piece by an old window that it adjoins, and takes that out of the piece's new part.
  void join(Window& piece, std::optional<Window>& unseen, const Window& old) const {
    if (unseen) {
      const bool has_left = holds<Metric>(old, unseen->left);
      const bool has_right = holds<Metric>(old, unseen->right);
      if (has_left) unseen->left = old.right;
      if (has_right) unseen->right = old.left;
      if (has_left && has_right) unseen.reset();
    }
    if (is_left_of<Metric>(piece.root, old.left, piece.left)) piece.left = old.left;
    if (is_left_of<Metric>(piece.root, piece.right, old.right)) piece.right = old.right;
    set_stretches(piece, hull(piece.extent, old.extent), hull(seen(piece), seen(old)));
  }

  void insert_piece(WindowTree& tree, Window piece, Scratch& scratch) const {
    std::optional<Window> unseen = piece;
    std::vector<WindowTree::Slot> joined;
    for (const WindowTree::Slot slot : tree.of_root(piece.root)) {
      if (!adjoins(piece, tree[slot])) continue;
      if (covers(tree[slot], piece)) return;
      join(piece, unseen, tree[slot]);
      joined.push_back(slot);
    }
    for (const WindowTree::Slot slot : joined) tree.take(slot);
    if (unseen) scratch.fresh.push_back(*unseen);

    // A piece has two neighbours. More survive only by a tie, as where bisectors meet on the edge,
    // and then any number may. Cutting saves work but decides nothing, so the rest are passed over.
    constexpr std::size_t kMostSurvivors = 4;
    std::vector<Window>& kept = scratch.kept;
    kept.clear();
    for (double limit = piece.extent.to;;) {
      const WindowTree::Slot slot = tree.farthest_from(limit);
      if (slot == kNo<WindowTree::Slot> || tree[slot].extent.to < piece.extent.from) break;
      const Window old = tree.take(slot);
      const std::size_t survivors = kept.size();
      keep_unbeaten(old, piece, scratch);
      if (survivors >= kMostSurvivors && kept.size() > survivors) {
        limit = std::nextafter(old.extent.from - (old.extent.to - old.extent.from), -kInfinity);
      }
    }
    for (const Window& window : kept) tree.insert(window);
    tree.insert(piece);
  }

  void insert_piece(std::vector<Window>& list, Window piece, Scratch& scratch) const {
    const auto first = first_reaching(list.begin(), list.end(), piece.extent.from);
    const auto last = std::ranges::upper_bound(first, list.end(), piece.extent.to, {}, start_of);
    std::vector<Window>& kept = scratch.kept;
    kept.clear();
    std::optional<Window> unseen = piece;
    for (const Window& old : std::span(first, last)) {
      if (!adjoins(piece, old)) {
        keep_unbeaten(old, piece, scratch);
      } else if (covers(old, piece)) {
        return;
      } else {
        join(piece, unseen, old);
      }
    }
    if (unseen) scratch.fresh.push_back(*unseen);
    kept.push_back(piece);

    // Trimmed windows may now start after some that were not touched.
    const double last_start = start_of(*std::ranges::max_element(kept, {}, start_of));
    const auto end = std::ranges::upper_bound(last, list.end(), last_start, {}, start_of);
    kept.insert(kept.end(), last, end);
    std::ranges::sort(kept, {}, start_of);
    const std::ptrdiff_t shared = std::min(end - first, std::ssize(kept));
    const auto rest = std::copy_n(kept.begin(), shared, first);
    const std::ptrdiff_t place = rest - list.begin();
    list.erase(rest, end);
    // Most lists are short, and doubling them would leave much of the map's memory empty.
    if (const std::size_t size = list.size() + kept.size() - shared; size > list.capacity()) {
      list.reserve(size + size / 4);
    }
    list.insert(list.begin() + place, kept.begin() + shared, kept.end());
  }

  Point start_;
  Point end_;
  Ruler ruler_;
  std::array<double, 2> ends_;
  Margins margins_;
};

}  // namespace nearway
