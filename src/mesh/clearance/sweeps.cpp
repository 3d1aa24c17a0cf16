#include "mesh/clearance/sweeps.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "base/stop.h"
#include "geometry/box.h"
#include "geometry/point.h"
#include "geometry/spatial_order.h"

namespace nearway::clearance {
namespace {

/// The polygon of a disc of radius 1.
struct UnitPolygon {
  UnitPolygon() {
    constexpr double kTurn = 2 * std::numbers::pi / kSides;
    constexpr std::size_t kQuarter = kSides / 4;
    apothem = std::cos(kTurn / 2);
    // The later quarters are turned copies, so that the corners on the axes are exact.
    for (std::size_t i = 0; i < kSides; ++i) {
      const double angle = kTurn * static_cast<double>(i);
      corners[i] = i < kQuarter ? Point{std::cos(angle), std::sin(angle)}
                                : Point{-corners[i - kQuarter].y, corners[i - kQuarter].x};
      normal_x[i] = std::cos(angle + kTurn / 2);
      normal_y[i] = std::sin(angle + kTurn / 2);
    }
  }

  [[nodiscard]] double reach(std::size_t side, Point centre, double radius = 0) const {
    return normal_x[side] * centre.x + normal_y[side] * centre.y + apothem * radius;
  }

  std::array<Point, kSides> corners;
  std::array<double, kSides> normal_x{};
  std::array<double, kSides> normal_y{};
  double apothem;
};

const UnitPolygon& unit_polygon() {
  static const UnitPolygon polygon;
  return polygon;
}

}  // namespace

Point Disc::corner(std::size_t i) const { return centre + radius * unit_polygon().corners[i]; }

// It is where the sides that the first disc holds farther out give way to those of the second.
std::size_t tangent_corner(const Disc& from, const Disc& to) {
  const UnitPolygon& unit = unit_polygon();
  const auto gains = [&](std::size_t side) {
    return unit.reach(side, to.centre - from.centre, to.radius - from.radius) > 0;
  };
  bool has_gained = gains(kSides - 1);
  for (std::size_t side = 0; side < kSides; ++side) {
    if (gains(side) && !has_gained) return side;
    has_gained = gains(side);
  }
  return 0;
}

Sweeps::Reach Sweeps::Step::reach() const {
  const UnitPolygon& unit = unit_polygon();
  Reach reach;
  for (std::size_t i = 0; i < kSides; ++i)
    reach[i] =
        std::max(unit.reach(i, from.centre, from.radius), unit.reach(i, to.centre, to.radius));
  return reach;
}

/// A segment, and its stretches that no step has covered so far.
class Sweeps::Segment {
 public:
  Segment(Point from, Point to, double depth, std::vector<Stretch>& bare)
      : from_(from), way_(to - from), depth_(depth), bare_(bare) {
    const UnitPolygon& unit = unit_polygon();
    for (std::size_t i = 0; i < kSides; ++i) {
      starts_[i] = unit.reach(i, from) + depth;
      slopes_[i] = unit.reach(i, way_);
    }
    bare.assign(1, {});
    bound();
  }

  [[nodiscard]] bool is_covered() const { return bare_.empty(); }

  /// False if one of the sides parts what is bare from something of that reach.
  [[nodiscard]] bool may_meet(const Reach& reach) const {
    double apart = -kInfinity;
    for (std::size_t i = 0; i < kSides; i += kSides / 4)
      apart = std::max(apart, least_[i] - reach[i]);
    if (apart >= 0) return false;
    for (std::size_t i = 0; i < kSides; ++i) {
      if (least_[i] >= reach[i]) return false;
    }
    return true;
  }

  void cover(const Step& step) {
    Stretch inside{bare_.front().begin, bare_.back().end};
    // Keeps the fractions t for which `slope * t < room`.
    const auto keep = [&](double slope, double room) {
      if (slope * inside.begin < room && slope * inside.end < room) return true;
      if (slope * inside.begin >= room && slope * inside.end >= room) return false;
      (slope > 0 ? inside.end : inside.begin) = room / slope;
      return true;
    };
    for (const auto& [normal, reach] : step.tangents) {
      if (!keep(dot(normal, way_), reach - dot(normal, from_) - depth_)) return;
    }
    const Reach reach = step.reach();
    if (!may_meet(reach)) return;
    for (std::size_t i = 0; i < kSides; ++i) {
      if (!keep(slopes_[i], reach[i] - starts_[i])) return;
    }
    take_away(inside);
  }

 private:
  void take_away(Stretch covered) {
    const auto first = std::ranges::upper_bound(bare_, covered.begin, {}, &Stretch::end);
    const auto last = std::ranges::lower_bound(bare_, covered.end, {}, &Stretch::begin);
    if (first >= last) return;
    const Stretch before{first->begin, covered.begin};
    const Stretch after{covered.end, last[-1].end};
    auto place = bare_.erase(first, last);
    for (const Stretch rest : {after, before}) {
      if (rest.begin < rest.end) place = bare_.insert(place, rest);
    }
    if (!is_covered()) bound();
  }

  void bound() {
    const double begin = bare_.front().begin;
    const double end = bare_.back().end;
    for (std::size_t i = 0; i < kSides; ++i)
      least_[i] = starts_[i] + std::min(slopes_[i] * begin, slopes_[i] * end);
  }

  Point from_;
  Point way_;
  double depth_;
  std::vector<Stretch>& bare_;
  /// Along each side's normal, with the depth added: where the segment starts, how far it goes on,
  /// and the least that its bare stretches reach.
  Reach starts_{};
  Reach slopes_{};
  Reach least_{};
};

Sweeps::Sweeps(std::span<const Chain> chains) {
  const auto tangent = [](const Disc& from, const Disc& to) {
    const std::size_t corner = tangent_corner(from, to);
    const Point way =
        to.centre - from.centre + (to.radius - from.radius) * unit_polygon().corners[corner];
    const Point normal = (1 / std::hypot(way.x, way.y)) * Point{way.y, -way.x};
    return HalfPlane{normal, dot(normal, from.corner(corner))};
  };
  std::vector<std::size_t> firsts;  // The first step of each leaf, and then the end.
  for (const Chain& chain : chains) {
    for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
      stop_point();
      if (i % kStepsInLeaf == 0) firsts.push_back(steps_.size());
      const Disc& from = chain[i];
      const Disc& to = chain[i + 1];
      steps_.push_back({from, to, {tangent(from, to), tangent(to, from)}});
    }
  }
  const std::vector<std::size_t> order =
      spatial_order(firsts.size(), [&](std::size_t i) { return steps_[firsts[i]].from.centre; });
  firsts.push_back(steps_.size());

  Reach nothing;
  nothing.fill(-kInfinity);
  leaves_.resize(std::bit_ceil(order.size()));
  nodes_.assign(2 * leaves_.size(), nothing);
  leaf_of_.resize(steps_.size());
  const auto extend = [&](std::size_t node, const Reach& reach) {
    for (std::size_t i = 0; i < kSides; ++i) nodes_[node][i] = std::max(nodes_[node][i], reach[i]);
  };
  for (std::size_t leaf = 0; const std::size_t run : order) {
    stop_point(kStepsInLeaf);
    for (std::size_t step = firsts[run]; step < firsts[run + 1]; ++step)
      extend(leaf_of_[step] = leaves_.size() + leaf, steps_[step].reach());
    leaves_[leaf++] = std::span(steps_).first(firsts[run + 1]).subspan(firsts[run]);
  }
  for (std::size_t node = nodes_.size() - 1; node > 1; --node) extend(node / 2, nodes_[node]);
}

// From the leaf upward, since most segments are covered by a step close to their own.
void Sweeps::find_bare(Point from, Point to, double depth, std::size_t near,
                       std::vector<Stretch>& bare) const {
  Segment segment(from, to, depth, bare);
  std::array<std::size_t, 64> stack;  // NOLINT(*-member-init): only what was pushed is read.
  const auto search = [&](std::size_t top) {
    stack[0] = top;
    for (std::size_t size = 1; size > 0;) {
      const std::size_t node = stack[--size];
      if (!segment.may_meet(nodes_[node])) continue;
      if (node < leaves_.size()) {
        stack[size++] = 2 * node + 1;
        stack[size++] = 2 * node;
        continue;
      }
      stop_point();
      for (const Step& step : leaves_[node - leaves_.size()]) {
        segment.cover(step);
        if (segment.is_covered()) return;
      }
    }
  };
  search(leaf_of_[near]);
  for (std::size_t node = leaf_of_[near]; node > 1 && !segment.is_covered(); node /= 2)
    search(node ^ 1);
}

}  // namespace nearway::clearance
