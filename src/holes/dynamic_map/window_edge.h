// How the windows on one edge cut each other back, to where no other is clearly nearer.
//
// "Clearly" means by more than the rounding of the lengths. The window that holds a shortest path
// is therefore never cut where that path crosses, and windows that tie simply overlap.
//
// Among many windows, a binary search finds where a newcomer first wins. For that a rival cuts it
// far beyond its own stretch: wherever its root sees the edge, and wherever their paths cross.
#pragma once

#include <optional>
#include <span>
#include <vector>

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
  WindowEdge(const MeasuredMesh<Metric>& mesh, EdgeId edge, std::array<double, 2> ends);

  [[nodiscard]] const Ruler& ruler() const { return ruler_; }

  /// The window of a cone, which must cross the edge and have some width.
  [[nodiscard]] Window window(HalfEdgeId half_edge, const Root& root, Point left,
                              Point right) const;

  /// The window, with its cone cut back to a part of its stretch.
  [[nodiscard]] Window narrowed(Window window, Stretch stretch) const;

  /// Where the window's root surely sees the edge. An empty stretch has its ends reversed.
  [[nodiscard]] Stretch seen(const Window& window) const;

  /// The least length of a path to the window.
  [[nodiscard]] static double nearest(const Window& window);

  /// Whether the way round one end of the edge is clearly shorter, all across the window (Xin and
  /// Wang 2009).
  [[nodiscard]] bool is_dominated(const Window& window) const;

  /// Finds the stretches where nothing in the list is clearly nearer than the window.
  void find_unbeaten(const WindowList& list, const Window& window,
                     std::vector<Stretch>& stretches) const;

  /// Puts the unbeaten pieces of a window in the list, and appends what is new to `scratch.fresh`.
  void insert(WindowList& list, const Window& window, Scratch& scratch) const;

  /// Paths of about this length that differ by less are a tie.
  [[nodiscard]] double margin(double length) const { return margins_.window_tie(length); }

 private:
  void set_stretches(Window& window, Stretch lit, Stretch seen) const;

  /// Takes out of `stretches` wherever the rival is clearly nearer than the window.
  void cut(std::vector<Stretch>& stretches, const Window& window, double offset, Foot rival,
           Stretch rival_seen) const;
  void cut(std::vector<Stretch>& stretches, const Window& window, const Window& rival) const;
  void cut(std::vector<Stretch>& stretches, const Window& window, const WindowTree& rivals) const;

  /// Appends to `scratch.kept` what a piece leaves of an old window.
  void keep_unbeaten(const Window& old, const Window& piece, Scratch& scratch) const;

  /// Widens a piece by an old window that it adjoins, and takes that out of the piece's new part.
  void join(Window& piece, std::optional<Window>& unseen, const Window& old) const;

  void insert_piece(std::vector<Window>& list, Window piece, Scratch& scratch) const;
  void insert_piece(WindowTree& tree, Window piece, Scratch& scratch) const;

  Point start_;
  Point end_;
  Ruler ruler_;
  std::array<double, 2> ends_;
  Margins margins_;
};

}  // namespace nearway
