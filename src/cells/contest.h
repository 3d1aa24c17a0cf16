// The borders in one triangle: each cone that lights it is cut back by the others.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "cells/arcs.h"
#include "holes/dynamic_map/cone_tree.h"

namespace nearway::cells {

/// Reusable, for one thread at a time.
template <class Metric>
class Contest {
 public:
  /// Of up to `most_compared` cones, every two are compared. More look their rivals up.
  Contest(const Lights<Metric>& lights, double within, std::size_t most_compared,
          std::vector<Arc>& arcs)
      : lights_(lights),
        mesh_(lights.mesh()),
        within_(within),
        most_compared_(most_compared),
        inset_(256 * lights.margin(0)),
        arcs_(arcs) {}

  void run(TriangleId triangle) {
    own_.clear();
    lights_.for_each_in(triangle, [&](const Light& light) { own_.push_back(light); });
    const Triangle& shape = mesh_.component().triangles[triangle];
    for (std::size_t i = 0; i < 3; ++i) corners_[i] = mesh_.point(shape.vertices[i]);
    if (!may_have_border(shape)) return;
    plant_tree();
    for (std::uint32_t i = 0; i < own_.size(); ++i) {
      stop_point(16);
      const Light& light = own_[i];
      Polar<Metric> polar(light.root.point);
      // So a border along a side is found in both triangles, and not in neither.
      polar.set_slack(8 * lights_.margin(0), corners_);
      if (light.entry != kNo<HalfEdgeId>) {
        contend(i, polar, light.right, light.left);
        continue;
      }
      for (std::size_t side = 0; side < 3; ++side) {
        if (faces(light, side)) contend(i, polar, corners_[side], corners_[(side + 1) % 3]);
      }
    }
  }

 private:
  /// Causes that are not rivals: none, the limit on distance, and the triangle's three sides.
  static constexpr std::uint32_t kEndless = Star::kLost - 1;
  static constexpr std::uint32_t kLimit = kEndless - 1;
  static constexpr std::uint32_t kFirstSide = kLimit - 3;
  /// Most stars meet fewer rivals than this, and those in any order.
  static constexpr std::size_t kFewRivals = 8;

  [[nodiscard]] bool may_have_border(const Triangle& shape) const {
    if (own_.empty()) return false;
    const OwnerId first = lights_.owner(own_[0].id);
    if (!lights_.tied_from(own_[0].id).empty() ||
        std::ranges::any_of(own_, [&](const Light& l) { return lights_.owner(l.id) != first; }))
      return true;
    return within_ < kInfinity && lights_.distance(shape.vertices[0]) +
                                          Metric::distance(corners_[0], corners_[1]) +
                                          Metric::distance(corners_[0], corners_[2]) >=
                                      within_;
  }

  [[nodiscard]] bool faces(const Light& light, std::size_t side) const {
    return Metric::orientation(corners_[side], corners_[(side + 1) % 3], light.root.point) > 0;
  }

  void plant_tree() {
    tree_.reset();
    if (own_.size() <= most_compared_) return;
    std::vector<Cone> cones(own_.begin(), own_.end());
    for (std::uint32_t i = 0; i < cones.size(); ++i) cones[i].root.source = SourceId{i};
    tree_.emplace(std::move(cones), mesh_.largest_coordinate());
    met_by_.assign(own_.size(), 0);
  }

  /// Finds the star of a cone's rays from one point anticlockwise to another, and its borders.
  void contend(std::uint32_t index, const Polar<Metric>& polar, Point right, Point left) {
    const Light& light = own_[index];
    const Fan all{polar.direction(right), polar.direction(left)};
    const std::optional<Fan> fan =
        all.is_empty() ? std::nullopt : lights_.onward(light.id, polar, all);
    if (!fan) return;
    std::optional<Side> entry;
    if (light.entry != kNo<HalfEdgeId>) {
      entry = polar.left_of(mesh_.point(mesh_[light.entry].left),
                            mesh_.point(mesh_[light.entry].right));
    }
    star_.start(*fan, entry, Side::beyond(polar.nearness_at(kInfinity)), kEndless);
    for (std::uint32_t side = 0; side < 3; ++side) {
      if (!faces(light, side)) continue;
      const Side inside = polar.left_of(corners_[side], corners_[(side + 1) % 3]);
      star_.cut(std::array{inside.opposite()}, kFirstSide + side);
    }
    if (tree_) {
      meet_rivals(index, polar, *fan);
    } else {
      for (std::uint32_t rival = 0; rival < own_.size(); ++rival) cut(light, polar, rival);
    }
    // The limit cuts last, since a rival may cross the circle between two corners of the star.
    if (within_ < kInfinity)
      star_.cut(std::array{Side::beyond(polar.nearness_at(within_ - light.root.offset))}, kLimit);
    add_bisectors(light, polar);
    for (const Point from : lights_.tied_from(light.id)) add_edge_of_shadow(light, polar, from);
  }

  void cut(const Light& light, const Polar<Metric>& polar, std::uint32_t index) {
    const Light& rival = own_[index];
    const double apart = Metric::distance(light.root.point, rival.root.point);
    const double lead = light.root.offset - rival.root.offset;
    // If one root is on the other's path, the edge of a shadow parts them, and no bisector.
    const double margin = lights_.margin(std::max(light.root.offset, rival.root.offset));
    if (std::abs(std::abs(lead) - apart) <= margin || lead < -apart) return;
    const Side won = lead > apart ? Side{0, 1, {}} : polar.won_by(rival.root.point, apart, lead);
    if (rival.is_all_round()) return star_.cut(std::array{won}, index);
    if (!star_.may_be_cut(won)) return;
    star_.cut(std::array{won, polar.left_of(rival.root.point, rival.right),
                         polar.left_of(rival.left, rival.root.point)},
              index);
  }

  /// Cuts the star by whatever beats it at a corner, until nothing does.
  void meet_rivals(std::uint32_t index, const Polar<Metric>& polar, const Fan& fan) {
    const Light& light = own_[index];
    met_by_[index] = ++stars_;
    meetings_ = 0;
    const auto meet = [&](std::uint32_t rival) {
      met_by_[rival] = stars_;
      ++meetings_;
      cut(light, polar, rival);
    };
    // Neighbours in the list are mostly neighbours on the ground.
    for (const std::uint32_t rival : {index - 1, index + 1}) {
      if (rival < own_.size()) meet(rival);
    }
    // What cut the window wins at its ends by little more than a tie. If their border runs almost
    // along the rays, it wins by no more farther on, and the lookups below would miss it.
    for (const Point u : {fan.first, fan.last}) {
      const double nearness = star_.entry() ? star_.entry()->nearness(u) : kInfinity;
      const double start = polar.distance_at(nearness);
      if (!(start > 0 && start < kInfinity)) continue;
      const auto rival = nearer_than(light.root.offset + start, polar.at(u, nearness), 1);
      if (rival && met_by_[*rival] != stars_) meet(*rival);
    }
    for (;;) {
      const auto sector = std::ranges::find_if(star_.sectors(), [](const Star::Sector& s) {
        return !s.is_checked && s.cause != Star::kLost;
      });
      if (sector == star_.sectors().end()) return;
      const std::optional<std::uint32_t> rival = new_rival(light, polar, *sector);
      sector->is_checked = !rival;
      if (rival) meet(*rival);
    }
  }

  /// A rival that has not yet cut the star, and that beats some ray of a sector before the ray
  /// ends.
  std::optional<std::uint32_t> new_rival(const Light& light, const Polar<Metric>& polar,
                                         const Star::Sector& sector) const {
    const Point middle = sector.middle();
    for (const Point end : {sector.first, sector.last}) {
      const double aside = inset_ / std::abs(polar.distance_at(sector.beyond.nearness(end)));
      const Point u = unit(between(end, middle, std::min(1.0, aside / taxicab(middle - end))));
      if (const auto rival = new_rival(light, polar, u, sector.beyond.nearness(u))) return rival;
    }
    // Among sites alone the ends decide. A corner's bisectors curve.
    const bool is_straight = light.root.offset == 0 &&
                             (sector.cause >= own_.size() || own_[sector.cause].root.offset == 0);
    return is_straight ? std::nullopt
                       : new_rival(light, polar, middle, sector.beyond.nearness(middle));
  }

  /// A rival that has not yet cut the star, and that beats one given ray.
  std::optional<std::uint32_t> new_rival(const Light& light, const Polar<Metric>& polar, Point u,
                                         double nearness) const {
    const double end = polar.distance_at(nearness);
    const double start = star_.entry() ? polar.distance_at(star_.entry()->nearness(u)) : 0;
    if (!(0 <= start && start < end)) return std::nullopt;
    const auto winner = [&](double back) {
      const double distance = end - back;
      return nearer_than(light.root.offset + distance, polar.at(u, polar.nearness_at(distance)));
    };
    const auto is_new = [&](auto rival) { return rival && met_by_[*rival] != stars_; };
    const std::optional<std::uint32_t> last = winner(std::min(inset_, (end - start) / 2));
    if (!last || (is_new(last) && meetings_ < kFewRivals)) return last;
    // The ray ends at the side of a known cone, or crosses the many thin cones of a smooth shore.
    // So another has beaten it on the way there.
    for (double back = (end - start) / 2; back > inset_; back /= 2) {
      if (const std::optional<std::uint32_t> rival = winner(back); is_new(rival)) return rival;
    }
    return is_new(last) ? last : std::nullopt;
  }

  /// The cone with the shortest path to a point, if that is shorter than a length by so many ties.
  /// With fewer than four, the tree cannot rule out the sites of a circle at its centre.
  std::optional<std::uint32_t> nearer_than(double length, Point point, double ties = 4) const {
    std::optional<std::uint32_t> nearest;
    length -= ties * lights_.margin(length);
    tree_->near(
        {point}, [&] { return length; },
        [&](const Cone& cone) {
          const double own = distance_via<Metric>(cone.root, point);
          if (own >= length || !holds<Metric>(cone, point)) return;
          length = own;
          nearest = raw(cone.root.source);
        });
    return nearest;
  }

  void add_bisectors(const Light& light, const Polar<Metric>& polar) {
    const std::span<const Star::Sector> sectors = star_.sectors();
    for (std::size_t i = 0; i < sectors.size(); ++i) {
      const Star::Sector& sector = sectors[i];
      const bool is_limit = sector.cause == kLimit;
      const bool is_bisector = sector.cause < own_.size() && sector.side == 0 &&
                               lights_.owner(own_[sector.cause].id) != lights_.owner(light.id);
      if (!is_limit && !is_bisector) continue;
      add_arc(lights_, within_,
              {light.id, is_limit ? kNo<AnchorId> : own_[sector.cause].id, 0, 0,
               polar.at(sector.first, star_.end_of(i, false)),
               polar.at(sector.last, star_.end_of(i, true))},
              arcs_);
    }
  }

  /// A region of ties begins at the edge of its corner's shadow.
  void add_edge_of_shadow(const Light& light, const Polar<Metric>& polar, Point from) {
    constexpr double kSlack = 0x1p-30;
    const Point u = -1 * polar.direction(from);
    for (const Star::Sector& sector : star_.sectors()) {
      if (sector.cause == Star::kLost || cross(sector.first, u) < -kSlack ||
          cross(u, sector.last) < -kSlack || dot(u, sector.middle()) < -0.5)
        continue;
      const Point ray = sector.holds(u)                              ? u
                        : dot(u, sector.first) > dot(u, sector.last) ? sector.first
                                                                     : sector.last;
      const double length = polar.distance_at(sector.beyond.nearness(ray));
      if (!(length > 0 && length < kInfinity)) continue;
      const double angle = std::atan2(u.y, u.x);
      arcs_.push_back({light.id, light.id, angle, angle, light.root.point,
                       polar.at(u, polar.nearness_at(length))});
    }
  }

  const Lights<Metric>& lights_;
  const HalfEdges& mesh_;
  double within_;
  std::size_t most_compared_;
  double inset_;  ///< Keeps a point that is looked up clear of the rounding of the sides round it.
  std::vector<Arc>& arcs_;

  std::vector<Light> own_;
  std::array<Point, 3> corners_;
  Star star_;
  std::optional<ConeTree<Metric>> tree_;
  std::vector<std::size_t> met_by_;  ///< The last star that each cone has cut, by its number.
  std::size_t stars_ = 0;
  std::size_t meetings_ = 0;  ///< The rivals that have cut the present star.
};

}  // namespace nearway::cells
