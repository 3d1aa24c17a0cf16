// A domain's reference and random points in it, whatever its surface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "nearway/geometry.h"
#include "support/random.h"
#include "support/reference.h"

namespace nearway::testing {

/// How points are scattered.
enum class Scatter {
  kUniform,
  kVertices,
  kEdges,           ///< On an edge, or within a rounding of it.
  kLattice,         ///< On the centres, sides and corners of unit cells.
  kCircle,          ///< About the first of the points that `kCoincident` repeats.
  kCluster,         ///< At one end of the domain.
  kCoincident,      ///< A few points, again and again.
  kNearCoincident,  ///< From a rounding to 1e-6 away from those.
  kMixed,           ///< Any of the above.
};

class Stage {
 public:
  virtual ~Stage() = default;

  /// Such as "seed 7: comb of 24 vertices, rotated; sites on edges; queries uniform".
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] virtual const Reference& reference() const = 0;
  Random& random() { return random_; }

  /// Whether a point has no one right answer, as where the boundary touches itself.
  [[nodiscard]] virtual bool is_moot(Point point) const { return reference().is_contact(point); }

  /// New points on each call. All lie in the domain, and none is moot.
  std::vector<Point> points(Scatter scatter, std::size_t count);
  std::vector<Point> sites(std::size_t count) { return points(site_scatter_, count); }
  std::vector<Point> queries(std::size_t count);

  /// A point that may also be moot or lie outside, perhaps by only a rounding.
  Point candidate(Scatter scatter);

 protected:
  explicit Stage(Random random) : random_(random) {}

  /// Chooses how sites and queries are scattered, and so completes the name.
  void choose_scatters(std::uint64_t seed, const std::string& layout);
  Point point(Scatter scatter);

 private:
  /// For any scatter but `kMixed`.
  virtual Point draw(Scatter scatter) = 0;

  Random random_;
  Scatter site_scatter_{};
  Scatter query_scatter_{};
  std::string name_;
};

}  // namespace nearway::testing
