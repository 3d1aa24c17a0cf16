#include "mesh/mask.h"

#include <array>
#include <utility>

#include "base/check.h"
#include "base/stop.h"
#include "geometry/point.h"

namespace nearway {
namespace {

struct Cell {
  std::ptrdiff_t x;
  std::ptrdiff_t y;

  friend bool operator==(Cell, Cell) = default;

  /// Directions go anticlockwise from +x.
  [[nodiscard]] Cell toward(unsigned direction) const {
    constexpr std::array<int, 4> kCosines{1, 0, -1, 0};
    return {x + kCosines[direction % 4], y + kCosines[(direction + 3) % 4]};
  }

  /// Where the side in that direction ends, going anticlockwise.
  [[nodiscard]] Point corner(unsigned side) const {
    return {static_cast<double>(x + (side == 0 || side == 3 ? 1 : 0)),
            static_cast<double>(y + (side < 2 ? 1 : 0))};
  }
};

class Tracer {
 public:
  explicit Tracer(const Mask& mask) : mask_(mask), marks_(mask.cells.size()) {}

  std::vector<Polygon> run() {
    std::vector<Polygon> polygons;
    for (Cell cell{0, 0}; std::cmp_less(cell.y, mask_.rows); ++cell.y) {
      for (cell.x = 0; std::cmp_less(cell.x, mask_.columns); ++cell.x) {
        if (is_inside(cell) && mark(cell, kReached)) polygons.push_back(flood(cell));
      }
    }
    return polygons;
  }

 private:
  /// Marks 0 to 3 are for sides that have been traced.
  static constexpr unsigned kReached = 4;

  [[nodiscard]] std::size_t index(Cell cell) const { return cell.y * mask_.columns + cell.x; }

  [[nodiscard]] bool is_inside(Cell cell) const {
    return cell.x >= 0 && cell.y >= 0 && std::cmp_less(cell.x, mask_.columns) &&
           std::cmp_less(cell.y, mask_.rows) && mask_.cells[index(cell)] != 0;
  }

  /// Returns whether the mark is new.
  bool mark(Cell cell, unsigned bit) {
    std::uint8_t& marks = marks_[index(cell)];
    const bool is_new = (marks >> bit & 1U) == 0;
    marks |= 1U << bit;
    return is_new;
  }

  Polygon flood(Cell first) {
    Polygon polygon;
    for (std::vector<Cell> front{first}, next; !front.empty(); front.swap(next), next.clear()) {
      for (const Cell cell : front) {
        stop_point();
        for (unsigned side = 0; side < 4; ++side) {
          if (is_inside(cell.toward(side))) {
            if (mark(cell.toward(side), kReached)) next.push_back(cell.toward(side));
          } else if (Ring ring = follow(cell, side); signed_area(ring) > 0) {
            polygon.outer = std::move(ring);
          } else if (!ring.empty()) {
            polygon.holes.push_back(std::move(ring));
          }
        }
      }
    }
    return polygon;
  }

  /// Keeps the inside on its left, and never crosses a corner. Empty if it has been here before.
  Ring follow(Cell cell, unsigned side) {
    Ring ring;
    while (mark(cell, side)) {
      const Cell ahead = cell.toward(side + 1);
      if (!is_inside(ahead)) {
        ring.push_back(cell.corner(side));
        side = (side + 1) % 4;
      } else if (is_inside(ahead.toward(side))) {
        ring.push_back(cell.corner(side));
        cell = ahead.toward(side);
        side = (side + 3) % 4;
      } else {
        cell = ahead;
      }
    }
    return ring;
  }

  const Mask& mask_;
  std::vector<std::uint8_t> marks_;
};

}  // namespace

std::vector<Polygon> trace(const Mask& mask) {
  NEARWAY_ASSERT(mask.cells.size() == mask.columns * mask.rows);
  return Tracer(mask).run();
}

}  // namespace nearway
