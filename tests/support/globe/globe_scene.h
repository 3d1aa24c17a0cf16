// Random points on the whole sphere. Many are opposite each other, or opposite a corner.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "support/globe/coast.h"
#include "support/stage.h"

namespace nearway::testing {

class GlobeScene final : public Stage {
 public:
  struct Layout {
    std::string name;
    std::shared_ptr<const Coast> coast;
    /// Between the coast's rays and the scene's points.
    std::function<Ray(Point)> ray_of = unflattened;
    std::function<Point(Ray)> point_of = flattened;
    /// How many metres the product's coast may be from this one, and its answers from these.
    double stray = 0;
    double slack = 0;
    std::function<bool(Point)> is_moot = [](Point /*point*/) { return false; };
  };

  /// `random` goes on from where making the layout left it.
  GlobeScene(std::uint64_t seed, Random random, Layout layout);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Reference& reference() const override { return reference_; }
  [[nodiscard]] bool is_moot(Point point) const override {
    return layout_.is_moot(point) || reference_.is_contact(point);
  }

 private:
  Point draw(Scatter scatter) override;
  Ray ray(Scatter scatter);

  Layout layout_;
  Reference reference_;
  double opposite_share_ = 0;
  double radius_ = 0;  ///< Of the circle and of the cluster, as an angle.
  std::vector<Ray> favorites_;
};

}  // namespace nearway::testing
