// The triangulated union of some polygons, and the triangle that holds a point.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "geometry/box.h"
#include "mesh/component.h"
#include "mesh/union.h"
#include "nearway/domain.h"

namespace nearway {

class Locator;

/// What shapes a domain, besides its own polygons.
struct Shaping {
  /// A box that the domain is cut from.
  std::optional<Box> frame;
  /// Whether the domain is what the polygons leave of the box, and not what they cover.
  bool is_barred = false;
  /// Polygons that are added to the domain, and polygons that are taken from it. Closing wins.
  std::vector<Polygon> opened = {};
  std::vector<Polygon> closed = {};
  /// If there are any, the domain is also cut from the union of these polygons.
  std::vector<Polygon> clips = {};
  Hairlines hairlines = Hairlines::kIgnored;
};

/// Thrown when nothing is left of the domain.
class NoArea : public Error {
  using Error::Error;
};

/// Throws Error if a coordinate is not finite or is too large, or if there are too many.
void check_vertices(const std::vector<Polygon>& polygons);

/// The union that a `Mesh` is made from. Throws Error as `check_vertices` does, and NoArea.
Union unite_shaped(std::vector<Polygon> polygons, Shaping shaping);

class Mesh {
 public:
  /// Small enough that a product of four lengths cannot overflow.
  static constexpr double kMaxCoordinate = 1e70;

  /// The union of the polygons, each being what its outer ring winds around and its holes do not.
  /// Throws Error as `check_vertices` does, and NoArea.
  explicit Mesh(const std::vector<Polygon>& polygons);
  explicit Mesh(Union united);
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
  /// Locates many points, faster than one by one. `found` must be as long as `points`.
  void locate(std::span<const Point> points, std::span<std::optional<Located>> found) const;

  /// Reports a fault unless the components and the locator are sound, and agree.
  void check() const;

 private:
  IdVector<ComponentId, Component> components_;
  std::vector<Repair> repairs_;
  std::unique_ptr<const Locator> locator_;
};

}  // namespace nearway
