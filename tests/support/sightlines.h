// What the reference needs to know of a domain: what is in it, and what sees what.
#pragma once

#include <cstddef>
#include <vector>

#include "nearway/geometry.h"

namespace nearway::testing {

/// A point of the domain and the directions that lead from it into the domain: those from
/// `first` counterclockwise to `last`. Off the boundary that is all of them, and the three
/// points coincide. Where the boundary touches itself, each side has its own wedge.
struct Wedge {
  Point apex;
  Point first;
  Point last;

  friend bool operator==(const Wedge&, const Wedge&) = default;
};

class Sightlines {
 public:
  virtual ~Sightlines() = default;

  /// Shortest paths need turn nowhere else.
  [[nodiscard]] virtual const std::vector<Wedge>& bends() const = 0;

  /// Those where a shortest path from a wedge may first turn. A taut path turns only at a corner
  /// that it grazes, with both of the corner's edges on one side.
  [[nodiscard]] virtual std::vector<std::size_t> first_bends(const Wedge& from) const = 0;

  /// None outside the domain, several where the boundary touches itself, and otherwise one.
  [[nodiscard]] virtual std::vector<Wedge> wedges_at(Point point) const = 0;

  /// Whether the straight line between two wedges is a path in the domain.
  [[nodiscard]] virtual bool sees(const Wedge& from, const Wedge& to) const = 0;
};

}  // namespace nearway::testing
