// The border of a sweep lies on its convolution (Guibas, Ramshaw and Stolfi 1983): the curve that
// follows each step's tangent, and goes on to the next round the disc between them. Inside a bend
// it goes by the disc's centre instead, so that it never doubles back along itself. On a real coast
// that curve crosses itself very often, but nearly always deep inside the sweep. So only its bare
// stretches are drawn, each a little way into what covers it, where it surely crosses the next.
// Those divide the plane into regions, and one point of each says whether it is swept.
#include "mesh/clearance/swept_area.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/check.h"
#include "base/stop.h"
#include "base/threads.h"
#include "geometry/box.h"
#include "geometry/point.h"
#include "mesh/overlay.h"
#include "mesh/union.h"
#include "nearway/error.h"

namespace nearway::clearance {
namespace {

/// How deep a stretch goes into what covers it: some 4,000 roundings of the largest coordinate.
double overshoot_for(std::span<const Chain> chains) {
  double largest = 0;
  double narrowest = kInfinity;
  for (const Chain& chain : chains) {
    for (const auto& [centre, radius] : chain) {
      largest = std::max(largest, taxicab(centre) + radius);
      narrowest = std::min(narrowest, radius);
    }
  }
  const double overshoot = 0x1p-40 * largest;
  if (narrowest < 100 * overshoot)
    throw Error("the clearance is too small to be told from the rounding of the coordinates");
  return overshoot;
}

/// Follows a convolution, and keeps its bare stretches as lines.
class Tracer {
 public:
  Tracer(const Sweeps& sweeps, double overshoot) : sweeps_(sweeps), overshoot_(overshoot) {}

  /// Follows the right-hand side from one disc to the next, and turns toward the disc after that.
  void follow(const Disc& from, const Disc& to, const Disc& after, std::size_t step) {
    std::size_t corner = tangent_corner(from, to);
    add(from.corner(corner), to.corner(corner), step);
    const std::size_t last = tangent_corner(to, after);
    // A slight turn goes the short way, whatever the rounding of its sense.
    const std::size_t sides = (last + kSides - corner) % kSides;
    const bool is_left =
        sides < kSides / 4 ||
        (sides < 3 * kSides / 4 && cross(to.centre - from.centre, after.centre - to.centre) >= 0);
    if (is_left) {
      for (; corner != last; corner = (corner + 1) % kSides)
        add(to.corner(corner), to.corner((corner + 1) % kSides), step);
    } else {
      add(to.corner(corner), to.centre, step);
      add(to.centre, to.corner(last), step);
    }
  }

  /// Each line is the outer ring of a polygon, as `overlay` takes it.
  std::vector<Polygon> lines;

 private:
  void add(Point from, Point to, std::size_t step) {
    sweeps_.find_bare(from, to, overshoot_, step, bare_);
    for (const auto& [begin, end] : bare_) {
      const Point start = between(from, to, begin);
      if (lines.empty() || lines.back().outer.back() != start) lines.push_back({{start}});
      lines.back().outer.push_back(between(from, to, end));
    }
  }

  const Sweeps& sweeps_;
  double overshoot_;
  std::vector<Stretch> bare_;
};

enum class Sides : std::uint8_t { kLeft, kBoth };

/// Goes up the right of each chain, and down its left. The threads share pieces of chains.
std::vector<Polygon> trace(std::span<const Chain> chains, Sides sides, const Sweeps& sweeps,
                           double overshoot) {
  constexpr std::size_t kStepsInPiece = 1024;
  struct Piece {
    const Chain* chain;
    std::size_t begin;
    std::size_t first_step;  ///< The chain's first among all the steps.
    std::vector<Polygon> lines = {};
  };
  std::vector<Piece> pieces;
  std::size_t steps = 0;
  for (const Chain& chain : chains) {
    for (std::size_t i = 0; i + 1 < chain.size(); i += kStepsInPiece)
      pieces.push_back({&chain, i, steps});
    steps += chain.size() - 1;
  }
  parallel_for(pieces.size(), chunk_for(pieces.size(), steps), [&](std::size_t number) {
    Piece& piece = pieces[number];
    const Chain& chain = *piece.chain;
    const std::size_t last = chain.size() - 1;
    const std::size_t end = std::min(last, piece.begin + kStepsInPiece);
    // A ring goes on round, and any other chain turns back.
    const bool is_ring = chain.front() == chain.back();
    const Disc& before_first = chain[is_ring ? last - 1 : 1];
    const Disc& after_last = chain[is_ring ? 1 : last - 1];
    Tracer tracer(sweeps, overshoot);
    for (std::size_t i = piece.begin; sides == Sides::kBoth && i < end; ++i)
      tracer.follow(chain[i], chain[i + 1], i + 1 < last ? chain[i + 2] : after_last,
                    piece.first_step + i);
    for (std::size_t i = end; i-- > piece.begin;)
      tracer.follow(chain[i + 1], chain[i], i > 0 ? chain[i - 1] : before_first,
                    piece.first_step + i);
    piece.lines = std::move(tracer.lines);
  });
  std::vector<Polygon> lines;
  for (Piece& piece : pieces) std::ranges::move(piece.lines, std::back_inserter(lines));
  return lines;
}

/// The faces that can be reached from one without crossing a line. It marks them as seen.
std::vector<FaceId> region_round(FaceId seed, const Overlay& drawn,
                                 IdVector<FaceId, std::uint8_t>& is_seen) {
  std::vector<FaceId> region{seed};
  is_seen[seed] = 1;
  for (std::size_t i = 0; i < region.size(); ++i) {
    stop_point();
    for (std::uint32_t side = 0; side < 3; ++side) {
      const SideId edge = side_id(region[i], side);
      const SideId twin = drawn.triangulation.twin(edge);
      if (twin != kNo<SideId> && !drawn.is_drawn(edge) &&
          std::exchange(is_seen[face_of(twin)], 1) == 0)
        region.push_back(face_of(twin));
    }
  }
  return region;
}

/// The regions whose points `is_wanted(point, is_swept)`.
std::vector<Polygon> regions_of(std::span<const Chain> chains, Sides sides, auto is_wanted) {
  constexpr std::size_t kFacesUnchecked = 128;
  const double overshoot = overshoot_for(chains);
  const Sweeps sweeps(chains);
  const std::vector<Polygon> lines = trace(chains, sides, sweeps, overshoot);
  if (lines.empty()) return {};
  Overlay drawn = overlay(lines, lines.size());
  const Triangulation& mesh = drawn.triangulation;
  const auto corners = [&](FaceId face) {
    const auto& [a, b, c] = mesh.faces[face].nodes;
    return std::array{mesh.points[a], mesh.points[b], mesh.points[c]};
  };
  std::vector<Stretch> bare;
  const auto wants = [&](FaceId face, double depth) {
    const auto [a, b, c] = corners(face);
    const Point centre = between(a, between(b, c, 0.5), 2.0 / 3);
    sweeps.find_bare(centre, centre, depth, 0, bare);
    return is_wanted(centre, bare.empty());
  };

  IdVector<FaceId, std::uint8_t> is_seen(mesh.faces.size());
  IdVector<FaceId, std::uint8_t> wanted(mesh.faces.size());
  for (FaceId seed{0}; raw(seed) < wanted.size(); seed = FaceId{raw(seed) + 1}) {
    if (is_seen[seed] != 0) continue;
    const std::vector<FaceId> region = region_round(seed, drawn, is_seen);
    const FaceId largest =
        std::ranges::max(region, {}, [&](FaceId face) { return signed_area(corners(face)); });
    // Where two sweeps all but touch, the sliver between them is swept too.
    const bool is_taken = wants(largest, -overshoot);
    for (const FaceId face : region) wanted[face] = is_taken ? 1 : 0;
    // A gap in the lines would silently give the wrong side to a whole coast.
    for (std::size_t i = region.size() / 2 % kFacesUnchecked; i < region.size();
         i += kFacesUnchecked) {
      if (wants(region[i], -2 * overshoot) != is_taken &&
          wants(region[i], 2 * overshoot) != is_taken)
        NEARWAY_FAULT("the border of the clearance has a gap");
    }
  }
  return outline_of(partition(std::move(drawn.triangulation), wanted));
}

}  // namespace

std::vector<Polygon> swept_area(std::span<const Chain> chains) {
  if (chains.empty()) return {};
  return regions_of(chains, Sides::kBoth, [](Point /*point*/, bool is_swept) { return is_swept; });
}

std::vector<Polygon> unswept_area(std::span<const Chain> rings,
                                  const std::function<bool(Point)>& is_in_area) {
  return regions_of(rings, Sides::kLeft,
                    [&](Point point, bool is_swept) { return !is_swept && is_in_area(point); });
}

}  // namespace nearway::clearance
