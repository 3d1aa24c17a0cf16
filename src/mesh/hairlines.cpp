#include "mesh/hairlines.h"

#include "base/stop.h"
#include "geometry/box.h"
#include "geometry/ground.h"

namespace nearway {
namespace {

/// A hairline is under a metre wide, or one unit of the plane. Since that unit may be anything, it
/// is also thin beside the edge or the whole map.
constexpr double kWidestHairline = 1;
constexpr double kShareOfEdge = 1.0 / 200;
constexpr double kShareOfMap = 1e-5;
constexpr double kShortWayRound = 2e-4;  // of the map
/// In multiples of the gap's width: the least way round the gap along the shore, and the least
/// length for which the gap stays within `kMostWidening`. Real coasts have many corners that nearly
/// touch another shore.
constexpr double kLeastDetour = 100;
constexpr double kLeastLength = 30;
constexpr double kMostWidening = 2.5;

class HairlineFinder {
 public:
  HairlineFinder(const Overlay& overlay, const Coverage& coverage, Roles roles, bool lonlat)
      : mesh_(overlay.triangulation),
        inside_(coverage.inside),
        is_barred_(roles.is_barred),
        lonlat_(lonlat),
        is_plain_(mesh_.points.size()) {
    const std::size_t plain = overlay.loops.back().name.polygon + 1 - roles.shaping();
    for (const Loop& loop : overlay.loops) {
      for (const NodeId node : loop.nodes) is_plain_[raw(node)] = loop.name.polygon < plain;
    }
    const Box all = bounds(mesh_.plotted());
    map_size_ = Ground(all.centre(), lonlat).distance(all.min, all.max);
  }

  [[nodiscard]] std::optional<Gap> widest() const {
    std::optional<Gap> found;
    for (FaceId face{0}; raw(face) < mesh_.faces.size(); face = FaceId{raw(face) + 1}) {
      stop_point();
      if (!is_uncovered(face)) continue;
      for (std::uint32_t side = 0; side < 3; ++side) {
        const SideId edge = side_id(face, side);
        if (!is_shore(edge)) continue;
        if (const std::optional<Gap> gap = across_from(edge, found ? found->width : 0)) found = gap;
      }
    }
    return found;
  }

 private:
  struct Walk {
    SideId edge;
    Point at;
    bool is_onward;
  };

  [[nodiscard]] bool is_uncovered(FaceId face) const { return (inside_[face] != 0) == is_barred_; }
  [[nodiscard]] bool is_shore(SideId edge) const {
    return mesh_.twin(edge) != kNo<SideId> && !is_uncovered(face_of(mesh_.twin(edge)));
  }
  [[nodiscard]] Point start(SideId edge) const { return mesh_.points[mesh_.from(edge)]; }

  /// A quick test that a point is more than twice the widest hairline from a line. A cosine is at
  /// least 1 - latitude / 90°.
  [[nodiscard]] bool is_plainly_far(Point tip, Point a, Point b) const {
    const double unit = lonlat_ ? kEarthRadius * kDegree * (1 - std::abs(tip.y) / 90) : 1;
    return unit * std::abs(cross(b - a, tip - a)) > 2 * kWidestHairline * taxicab(b - a);
  }

  [[nodiscard]] std::optional<Gap> across_from(SideId edge, double wider_than) const {
    const Point a = start(edge);
    const Point b = start(next(edge));
    const NodeId apex = mesh_.to(next(edge));
    const Point tip = mesh_.points[apex];
    if (is_plainly_far(tip, a, b)) return std::nullopt;
    const Ground ground(tip, lonlat_);
    const Point foot = between(a, b, ground.foot(tip, a, b));
    const double width = ground.distance(tip, foot);
    if (width <= wider_than || width >= kWidestHairline ||
        width >= std::max(kShareOfEdge * ground.distance(a, b), kShareOfMap * map_size_))
      return std::nullopt;
    if (!is_plain_[raw(mesh_.from(edge))] || !is_plain_[raw(mesh_.to(edge))] ||
        !is_plain_[raw(apex)])
      return std::nullopt;

    bool is_long = false;
    for (const bool is_onward : {true, false}) {
      const Walk own{edge, foot, is_onward};
      if (!follow(own, std::max(kLeastDetour * width, kShortWayRound * map_size_), apex, ground))
        return std::nullopt;
      // The two banks run opposite ways.
      const SideId facing = shore_from(is_onward ? next(edge) : next(next(edge)), !is_onward);
      if (facing == kNo<SideId>) return std::nullopt;
      const double length = kLeastLength * width;
      const Point here = follow(own, length, kNo<NodeId>, ground).value();
      const Point there = follow({facing, tip, !is_onward}, length, kNo<NodeId>, ground).value();
      is_long = is_long || ground.distance(here, there) <= kMostWidening * width;
    }
    return is_long && !(is_barred_ && is_sealed(edge, ground)) ? std::optional(Gap{tip, width})
                                                               : std::nullopt;
  }

  /// Whether the gap beside an edge is a sliver that is shut at both ends, so that no path slips
  /// through.
  [[nodiscard]] bool is_sealed(SideId first, const Ground& ground) const {
    constexpr std::size_t kMostEdges = 256;
    Ring ring;
    double perimeter = 0;
    for (SideId edge = first; ring.empty() || edge != first; edge = shore_from(next(edge), true)) {
      if (ring.size() == kMostEdges) return false;
      ring.push_back(start(edge));
      perimeter += ground.distance(start(edge), start(next(edge)));
    }
    // A ring that goes clockwise is a thin polygon, and not a thin gap.
    const double area = signed_area(ring) * ground.scale().x * ground.scale().y;
    return area > 0 && area < perimeter * std::min(kWidestHairline, kShareOfEdge * perimeter) / 2;
  }

  /// Turns about the start of a side, or if not `is_onward` about its end, and returns the first
  /// side that is shore.
  [[nodiscard]] SideId shore_from(SideId first, bool is_onward) const {
    for (SideId side = first; mesh_.twin(side) != kNo<SideId>;) {
      if (is_shore(side)) return side;
      side = after(mesh_.twin(side), is_onward);
      if (side == first) break;
    }
    return kNo<SideId>;
  }

  /// The point that a walk along the shore comes to after `length`, or after going once round. None
  /// if the walk meets `node` first.
  [[nodiscard]] std::optional<Point> follow(Walk walk, double length, NodeId node,
                                            const Ground& ground) const {
    const SideId first = walk.edge;
    do {
      const NodeId end = walk.is_onward ? mesh_.to(walk.edge) : mesh_.from(walk.edge);
      const double step = ground.distance(walk.at, mesh_.points[end]);
      if (step > length) return between(walk.at, mesh_.points[end], length / step);
      if (end == node) return std::nullopt;
      length -= step;
      walk.at = mesh_.points[end];
      walk.edge = shore_from(after(walk.edge, walk.is_onward), walk.is_onward);
    } while (walk.edge != first);
    return walk.at;
  }

  static SideId after(SideId side, bool is_onward) {
    return is_onward ? next(side) : next(next(side));
  }

  const Triangulation& mesh_;
  const IdVector<FaceId, std::uint8_t>& inside_;
  bool is_barred_;
  bool lonlat_;
  std::vector<bool> is_plain_;  ///< For each node: whether only plain polygons are there.
  double map_size_ = 0;
};

}  // namespace

std::optional<Gap> find_hairline(const Overlay& overlay, const Coverage& coverage, Roles roles,
                                 bool lonlat) {
  return HairlineFinder(overlay, coverage, roles, lonlat).widest();
}

}  // namespace nearway
