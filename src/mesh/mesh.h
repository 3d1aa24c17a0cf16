// The triangulated union of some polygons, and the triangle that holds a point.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geometry/box.h"
#include "mesh/component.h"
#include "nearway/domain.h"

namespace nearway {

class Locator;

struct Location {
  ComponentId component;
  TriangleId triangle;
};

/// A box that the domain is cut from.
struct Frame {
  Box box;
  /// Whether the domain is what the polygons leave of the box, and not what they cover.
  bool is_barred = false;
};

/// Throws Error if a coordinate is not finite or is too large, or if there are too many.
void check_vertices(const std::vector<Polygon>& polygons);

class Mesh {
 public:
  /// Small enough that a product of four lengths cannot overflow.
  static constexpr double kMaxCoordinate = 1e70;

  /// The union of the polygons, each being what its outer ring winds around and its holes do not.
  /// Throws Error as `check_vertices` does, or if the result has no area.
  explicit Mesh(const std::vector<Polygon>& polygons, const std::optional<Frame>& frame = {});
  Mesh(Mesh&&) noexcept;
  Mesh& operator=(Mesh&&) noexcept;
  ~Mesh();

  /// Two triangles are in one component if a chain of shared edges joins them.
  [[nodiscard]] const IdVector<ComponentId, Component>& components() const { return components_; }

  [[nodiscard]] std::vector<Polygon> outline() const;

  [[nodiscard]] const std::vector<Repair>& repairs() const { return repairs_; }

  /// A triangle that holds the point, edges included, or none if it is outside or not finite.
  /// Exact, safe from many threads, and always the same for the same point. O(log² m) at
  /// worst, by a structure that the first call to need it builds in O(m log m).
  [[nodiscard]] std::optional<Location> locate(Point point) const;

 private:
  IdVector<ComponentId, Component> components_;
  std::vector<Repair> repairs_;
  std::unique_ptr<const Locator> locator_;
};

}  // namespace nearway
