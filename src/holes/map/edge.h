// How the windows on one edge cut each other back, to where no other is clearly nearer.
//
// "Clearly" means by more than the rounding of the lengths. The window that holds a shortest path
// is therefore never cut where that path crosses, and windows that tie simply overlap.
//
// Among many windows, a binary search finds where a newcomer first wins. For that a rival cuts it
// far beyond its own stretch: wherever its anchor sees the edge, and wherever their paths cross.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "holes/map/window_list.h"

namespace nearway {

template <class Metric>
class Edge {
 public:
  using Ruler = typename Metric::Ruler;

  /// `ends` are the lengths of known paths to the edge's start and end, which may be infinite.
  Edge(const HalfEdges& mesh, EdgeId edge, std::array<double, 2> ends);

  [[nodiscard]] const Ruler& ruler() const { return ruler_; }

  /// The window of a cone, which must cross the edge and have some width.
  [[nodiscard]] Window window(HalfEdgeId half_edge, const WaveAnchor& anchor, Point left,
                              Point right) const;

  /// With its cone cut back to a stretch of it.
  [[nodiscard]] Window narrowed(Window window, Stretch stretch) const;

  /// Where the window's anchor surely sees the edge. It may be empty, with its ends reversed.
  [[nodiscard]] Stretch seen(const Window& window) const;

  /// The least length of a path to the window.
  [[nodiscard]] static double nearest(const Window& window);

  /// Whether a path round one end of the edge is clearly shorter all across it (Xin and Wang).
  [[nodiscard]] bool is_outflanked(const Window& window) const;

  /// Where nothing in the list is clearly nearer than the window. Valid until the next call.
  [[nodiscard]] std::span<const Stretch> unbeaten(const WindowList& list,
                                                  const Window& window) const;

  /// Puts in the list what is unbeaten of a window, and appends to `fresh` what of that is new.
  void insert(WindowList& list, const Window& window, std::vector<Window>& fresh) const;

  /// Paths of about this length that differ by less are a tie.
  [[nodiscard]] double margin(double length) const { return rounding_ + 0x1p-40 * length; }

 private:
  void set_stretches(Window& window, Stretch lit, Stretch seen) const;

  /// Takes out of `stretches` wherever the rival is clearly nearer than the window.
  void cut(std::vector<Stretch>& stretches, const Window& window, double offset, Foot rival,
           Stretch rival_seen) const;
  void cut(std::vector<Stretch>& stretches, const Window& window, const Window& rival) const;
  void cut(std::vector<Stretch>& stretches, const Window& window, const WindowTree& rivals) const;

  /// Appends what a piece leaves of an old window.
  void keep_unbeaten(const Window& old, const Window& piece, std::vector<Window>& kept) const;

  /// Widens a piece by an old window that it adjoins, and takes that out of what is `unseen` of it.
  void join(Window& piece, std::optional<Window>& unseen, const Window& old) const;

  void insert_piece(std::vector<Window>& list, Window piece, std::vector<Window>& fresh) const;
  void insert_piece(WindowTree& tree, Window piece, std::vector<Window>& fresh) const;

  Point start_;
  Point end_;
  Ruler ruler_;
  std::array<double, 2> ends_;
  double rounding_;
};

}  // namespace nearway
