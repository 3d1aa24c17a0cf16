// Which points of the whole sphere are at sea and which see each other, by testing the arcs of the
// coast one by one. Its points are flat ones, as in ray.h.
#pragma once

#include <cstddef>
#include <vector>

#include "support/globe/ray.h"
#include "support/sightlines.h"

namespace nearway::testing {

class Coast final : public Sightlines {
 public:
  /// The arcs are on the grid, have the sea on their left, and meet only at their ends. With none,
  /// all is sea.
  explicit Coast(std::vector<Arc> arcs);

  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }

  /// The straight corners too. Opposite points never see each other past a coast, but any free half
  /// circle between them can be swung aside until it touches one of these.
  [[nodiscard]] const std::vector<Wedge>& bends() const override { return flat_bends_; }
  [[nodiscard]] std::vector<std::size_t> first_bends(const Wedge& from) const override;
  [[nodiscard]] std::vector<Wedge> wedges_at(Point point) const override;
  [[nodiscard]] bool sees(const Wedge& from, const Wedge& to) const override;

  /// Whether it comes within that many metres of a ray.
  [[nodiscard]] bool is_near(Ray ray, double reach) const;

 private:
  /// A wedge, in rays.
  struct Corner {
    Ray apex;
    Ray first;
    Ray last;

    friend bool operator==(const Corner&, const Corner&) = default;

    static Corner of(const Wedge& wedge);
    [[nodiscard]] Wedge wedge() const;
    [[nodiscard]] bool opens_toward(Ray target) const;
  };

  /// A box round the ends of a few consecutive arcs, to skip them at once.
  struct Run {
    Ray centre;
    Ray half_sides;
  };

  /// Whether `test(i)` holds for some arc, of those at least that meet the great circle of `line`.
  bool any_on_circle(Arc line, auto test) const;

  [[nodiscard]] bool sees(const Corner& from, const Corner& to) const;

  std::vector<Arc> arcs_;
  std::vector<Corner> corners_;  ///< Where each arc starts.
  std::vector<Corner> bends_;
  std::vector<Wedge> flat_bends_;
  std::vector<Run> runs_;
  bool is_witness_at_sea_ = true;
};

}  // namespace nearway::testing
