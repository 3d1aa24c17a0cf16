// The windows on one door, in both directions, each cut back to where no other is clearly nearer.
//
// "Clearly" means by more than the rounding of the lengths. The window that holds a shortest path
// is therefore never cut where that path crosses, and windows that tie simply overlap.
#pragma once

#include <span>
#include <vector>

#include "wavefront/window.h"

namespace nearway {

/// In the order of their starts.
using WindowList = std::vector<Window>;

template <class Metric>
class Door {
 public:
  using Ruler = typename Metric::Ruler;

  /// `ends` are the lengths of known paths to the door's start and end, which may be infinite.
  Door(const Portals& portals, DoorId door, std::array<double, 2> ends);

  [[nodiscard]] const Ruler& ruler() const { return ruler_; }

  /// The window of a cone, which must cross the door and have some width.
  [[nodiscard]] Window window(PortalId portal, const Origin& origin, Point left, Point right) const;

  /// The least length of a path to the window.
  [[nodiscard]] static double nearest(const Window& window);

  /// Whether a path round one end of the door is clearly shorter all across it (Xin and Wang).
  [[nodiscard]] bool is_outflanked(const Window& window) const;

  /// Where nothing in the list is clearly nearer than the window. Valid until the next call.
  [[nodiscard]] std::span<const Stretch> unbeaten(const WindowList& list,
                                                  const Window& window) const;

  /// Puts in the list what is unbeaten of a window, and appends to `fresh` what of that is new.
  void insert(WindowList& list, const Window& window, std::vector<Window>& fresh) const;

  /// Paths of about this length that differ by less are a tie.
  [[nodiscard]] double margin(double length) const { return rounding_ + 0x1p-40 * length; }

 private:
  /// With its cone cut back to a stretch of it.
  [[nodiscard]] Window narrowed(Window window, Stretch stretch) const;

  /// Takes out of `stretches` wherever the rival is clearly nearer than the window.
  void cut(std::vector<Stretch>& stretches, const Window& window, double offset, Sight rival,
           Stretch rival_lit) const;
  void cut(std::vector<Stretch>& stretches, const Window& window, const Window& rival) const;

  void insert_piece(WindowList& list, Window piece, std::vector<Window>& fresh) const;

  Point start_;
  Point end_;
  Ruler ruler_;
  std::array<double, 2> ends_;
  double rounding_;
};

}  // namespace nearway
