// A shortest path of constant size, however many vertices it has.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "simple/paths/chain.h"

namespace nearway {

/// The corners from a point to one end of a portal.
struct Way {
  /// The first and the last of the corners in the point's own cluster that are also on the way to
  /// the portal's other end. Null if there are none.
  const Corner* stem = nullptr;
  const Corner* apex = nullptr;
  Chain rest;

  [[nodiscard]] int stem_size() const {
    return stem == nullptr ? 0 : stem->depth - apex->depth + 1;
  }
  [[nodiscard]] int size() const { return stem_size() + rest.size(); }
  [[nodiscard]] Point operator[](int i) const;
};

class Path {
 public:
  /// The corners between one end of a path and the diagonal that the path crosses: those of `way`
  /// from `begin` up to `end`.
  struct Leg {
    Way way;
    int begin = 0;
    int end = 0;

    [[nodiscard]] std::size_t size() const { return end - begin; }
  };

  Path(Point from, Point to, const Leg& from_leg, const Leg& to_leg);

  /// The number of vertices, both ends included. No corner repeats the vertex before it.
  [[nodiscard]] std::size_t size() const { return legs_[0].size() + legs_[1].size() + 2; }

  /// The i-th vertex. O(log m).
  Point operator[](std::size_t i) const;

  [[nodiscard]] std::vector<Point> vertices() const;

 private:
  std::array<Point, 2> ends_;
  std::array<Leg, 2> legs_;
};

}  // namespace nearway
