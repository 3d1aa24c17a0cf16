// What an anchor's rays win. A ray that is beaten stays so, so each is known by where it ends.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cells/polar.h"

namespace nearway::cells {

/// Directions from `first` anticlockwise to `last`, over at most half a turn.
struct Fan {
  Point first;
  Point last;

  [[nodiscard]] bool is_empty() const { return dot(first, last) > 0 && cross(first, last) <= 0; }
  [[nodiscard]] Point middle() const {
    return unit(dot(first, last) > 0 ? first + last : turned_left(first - last));
  }
  /// Strictly.
  [[nodiscard]] bool holds(Point u) const { return cross(first, u) > 0 && cross(u, last) > 0; }

  /// What of it is left of a direction, for a `side` of 1, or right of it for -1.
  [[nodiscard]] std::optional<Fan> clipped(Point u, int side) const;
};

class Star {
 public:
  /// Rays that end on one curve.
  struct Sector : Fan {
    Side beyond;
    std::uint32_t cause = 0;
    /// Which of the cause's sides the curve is.
    std::uint8_t side = 0;
    bool is_checked = false;
  };

  /// The cause of rays that end before they start.
  static constexpr std::uint32_t kLost = ~std::uint32_t{0};

  /// Rays count only from where they enter a side, if one is given.
  void start(Fan fan, std::optional<Side> entry, Side beyond, std::uint32_t cause);

  /// False if no ray reaches the side.
  [[nodiscard]] bool may_be_cut(const Side& side) const;

  /// Ends each ray where it first is in all of up to three sides.
  void cut(std::span<const Side> sides, std::uint32_t cause);

  [[nodiscard]] std::span<Sector> sectors() { return sectors_; }
  [[nodiscard]] const std::optional<Side>& entry() const { return entry_; }

  /// The nearness at which a sector's first or last ray ends.
  [[nodiscard]] double end_of(std::size_t sector, bool is_last) const;

 private:
  void cut(const Sector& sector, std::span<const Side> sides, std::uint32_t cause);
  void append(const Sector& sector);

  std::optional<Side> entry_;
  std::vector<Sector> sectors_;
  std::vector<Sector> before_;
};

}  // namespace nearway::cells
