#include "mesh/coverage.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>

#include "base/check.h"
#include "base/stop.h"

namespace nearway {
namespace {

/// One passage of a loop along an edge, filed under the edge's lower node.
struct Stroke {
  NodeId higher;
  std::uint32_t loop : 31;
  std::uint32_t upward : 1;
};

class Strokes {
 public:
  explicit Strokes(const Overlay& overlay) : starts_(overlay.triangulation.points.size() + 1) {
    const auto for_each_step = [&](auto visit) {
      for (std::uint32_t loop = 0; loop < overlay.loops.size(); ++loop) {
        const std::vector<NodeId>& nodes = overlay.loops[loop].nodes;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
          stop_point();
          visit(loop, i == 0 ? nodes.back() : nodes[i - 1], nodes[i]);
        }
      }
    };
    for_each_step([&](std::uint32_t, NodeId a, NodeId b) { ++starts_[raw(std::min(a, b))]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    strokes_.resize(starts_.back());
    for_each_step([&](std::uint32_t loop, NodeId a, NodeId b) {
      strokes_[--starts_[raw(std::min(a, b))]] = {std::max(a, b), loop, a < b};
    });
    for (std::size_t i = 0; i + 1 < starts_.size(); ++i) {
      if (starts_[i + 1] - starts_[i] < 2) continue;
      std::ranges::sort(strokes_.data() + starts_[i], strokes_.data() + starts_[i + 1], {},
                        &Stroke::higher);
    }
  }

  [[nodiscard]] std::span<const Stroke> between(NodeId a, NodeId b) const {
    const std::uint32_t lower = raw(std::min(a, b));
    const std::span all(strokes_.data() + starts_[lower], strokes_.data() + starts_[lower + 1]);
    return {std::ranges::lower_bound(all, std::max(a, b), {}, &Stroke::higher),
            std::ranges::upper_bound(all, std::max(a, b), {}, &Stroke::higher)};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Stroke> strokes_;
};

/// How each loop winds around a point that moves from face to face, starting outside them all.
class Windings {
 public:
  Windings(const Overlay& overlay, const Strokes& strokes, Roles roles,
           std::vector<Repair>& repairs)
      : overlay_(overlay),
        roles_(roles),
        strokes_(strokes),
        repairs_(repairs),
        windings_(overlay.loops.size()),
        polygons_(overlay.loops.back().name.polygon + 1) {
    NEARWAY_ASSERT(roles.shaping() <= polygons_.size());
    auto last = polygons_.rbegin();
    if (roles.has_frame) last++->role = kFrame;
    for (std::size_t i = 0; i < roles.clips; ++i) last++->role = kClip;
    for (std::size_t i = 0; i < roles.closed; ++i) last++->role = kClosed;
    for (std::size_t i = 0; i < roles.opened; ++i) last++->role = kOpened;
  }

  [[nodiscard]] bool is_inside() const {
    return (covering_[kFrame] > 0) == roles_.has_frame && covering_[kClosed] == 0 &&
           (covering_[kClip] > 0) == (roles_.clips > 0) &&
           (covering_[kOpened] > 0 || (covering_[kPlain] > 0) != roles_.is_barred);
  }

  /// Moves the point across an edge, into the edge's face.
  void enter_by(SideId edge) {
    const NodeId from = overlay_.triangulation.from(edge);
    const NodeId to = overlay_.triangulation.to(edge);
    const std::span<const Stroke> strokes = strokes_.between(from, to);
    for (const Stroke stroke : strokes) {
      turns_.push_back({stroke.loop, stroke.upward == (from < to) ? 1 : -1});
      wind(turns_.back());
    }
    for (const Stroke stroke : strokes) check_holes(stroke.loop, to);
  }

  /// A mark of where the point is on its way.
  [[nodiscard]] std::uint32_t mark() const { return turns_.size(); }

  /// Takes the point back along its way.
  void go_back_to(std::uint32_t mark) {
    for (; turns_.size() > mark; turns_.pop_back()) wind({turns_.back().loop, -turns_.back().by});
  }

 private:
  enum Role : std::uint8_t { kPlain, kOpened, kClosed, kClip, kFrame };

  /// How many of a polygon's rings wind around the moving point.
  struct Around {
    int outer = 0;
    int holes = 0;
    bool reported = false;
    Role role = kPlain;

    [[nodiscard]] int covers() const { return outer > 0 && holes == 0 ? 1 : 0; }
  };

  /// A change in one loop's winding number.
  struct Turn {
    std::uint32_t loop;
    int by;
  };

  void wind(Turn turn) {
    const auto [loop, by] = turn;
    const RingName name = overlay_.loops[loop].name;
    Around& around = polygons_[name.polygon];
    int& rings = name.is_hole() ? around.holes : around.outer;
    covering_[around.role] -= around.covers();
    if (windings_[loop] == 0) ++rings;
    windings_[loop] += by;
    if (windings_[loop] == 0) --rings;
    covering_[around.role] += around.covers();
  }

  void check_holes(std::uint32_t loop, NodeId place) {
    const RingName outer{.polygon = overlay_.loops[loop].name.polygon};
    Around& around = polygons_[outer.polygon];
    if (around.holes == 0 || around.outer > 0 || around.reported) return;
    around.reported = true;
    repairs_.push_back(
        {"a hole reaches outside " + outer.text(), overlay_.triangulation.points[place]});
  }

  const Overlay& overlay_;
  Roles roles_;
  const Strokes& strokes_;
  std::vector<Repair>& repairs_;
  std::vector<int> windings_;
  std::vector<Around> polygons_;
  std::vector<Turn> turns_;  ///< Those on the point's way from the outside.
  std::array<int, 5> covering_{};
};

SideId edge_on_box(const Triangulation& mesh) {
  for (std::uint32_t face = 0;; ++face) {
    for (std::uint32_t side = 0; side < 3; ++side) {
      const SideId edge = side_id(FaceId{face}, side);
      if (mesh.twin(edge) == kNo<SideId>) return edge;
    }
  }
}

bool has_seams(const Overlay& overlay, const Strokes& strokes,
               const IdVector<FaceId, std::uint8_t>& inside) {
  const Triangulation& mesh = overlay.triangulation;
  for (FaceId face{0}; raw(face) < mesh.faces.size(); face = FaceId{raw(face) + 1}) {
    if (inside[face] == 0) continue;
    unsigned inner_sides = 0;
    for (std::uint32_t side = 0; side < 3; ++side)
      inner_sides |= inside[face_of(mesh.faces[face].twins[side])] << side;
    for (unsigned sides = inner_sides & overlay.drawn_sides[face]; sides != 0; sides &= sides - 1) {
      const SideId edge = side_id(face, std::countr_zero(sides));
      if (!strokes.between(mesh.from(edge), mesh.to(edge)).empty()) return true;
    }
  }
  return std::ranges::any_of(overlay.loops,
                             [](const Loop& loop) { return loop.nodes.size() == 1; });
}

}  // namespace

Coverage find_coverage(const Overlay& overlay, Roles roles) {
  constexpr std::uint8_t kUnseen = 2;
  const Triangulation& mesh = overlay.triangulation;
  Coverage coverage;
  coverage.inside.assign(mesh.faces.size(), kUnseen);
  const Strokes strokes(overlay);
  Windings windings(overlay, strokes, roles, coverage.repairs);

  const auto is_unseen = [&](SideId edge) {
    return edge != kNo<SideId> && coverage.inside[face_of(edge)] == kUnseen;
  };

  // Depth first. A branch that waits knows where the point was when it came by.
  struct Branch {
    SideId entry;
    std::uint32_t mark;
  };
  for (std::vector branches{Branch{edge_on_box(mesh), 0}}; !branches.empty();) {
    auto [entry, mark] = branches.back();
    branches.pop_back();
    if (!is_unseen(entry)) continue;
    windings.go_back_to(mark);
    std::uint8_t inside = windings.is_inside() ? 1 : 0;
    do {
      stop_point();
      if (overlay.is_drawn(entry)) {
        windings.enter_by(entry);
        inside = windings.is_inside() ? 1 : 0;
      }
      coverage.inside[face_of(entry)] = inside;
      const SideId first = mesh.twin(next(entry));
      const SideId second = mesh.twin(next(next(entry)));
      if (!is_unseen(first)) {
        entry = second;
      } else {
        if (is_unseen(second)) branches.push_back({second, windings.mark()});
        entry = first;
      }
    } while (is_unseen(entry));
  }
  coverage.has_seams = has_seams(overlay, strokes, coverage.inside);
  return coverage;
}

}  // namespace nearway
