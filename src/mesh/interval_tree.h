// Point location in O(log² m) time and O(m) space, whatever the shape of the faces. It is an
// interval tree (Edelsbrunner 1980; McCreight 1980) over the faces' ranges of x.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "mesh/triangulation.h"

namespace nearway {

/// Each branch holds the faces that an upright line stabs, from the bottom up, and passes the other
/// faces to its left and right children. A face is taken to span from its least x up to, but not
/// including, its greatest, so that the faces over any x are strictly ordered.
class IntervalTree {
 public:
  /// The triangulation must outlive the tree. O(m log m).
  explicit IntervalTree(const Triangulation& mesh);

  /// A face that holds a point strictly inside the triangulation's box.
  [[nodiscard]] FaceId find(Point point) const;

 private:
  /// A face, with its least and greatest x.
  struct Extent;

  struct Branch {
    double x;
    std::uint32_t first;  ///< Its faces are `faces_[first, first + count)`.
    std::uint32_t count;
    std::array<std::uint32_t, 2> children;
  };

  std::uint32_t add_branch(std::span<Extent> extents);
  void add_faces(std::span<Extent> stabbed, double x);
  [[nodiscard]] std::optional<FaceId> search(const Branch& branch, Point point) const;

  const Triangulation& mesh_;
  std::vector<Branch> branches_;
  std::vector<FaceId> faces_;
  /// A branch's faces are halved again and again. Each run of two or more records, at the index
  /// where it is halved, its face that reaches farthest left (0) and right (1).
  std::array<std::vector<FaceId>, 2> farthest_;
};

}  // namespace nearway
