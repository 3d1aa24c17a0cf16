// The straight stretches of shortest paths between the corners that lie outside all pockets: the
// reduced visibility graph of a component's *core*. A step along one costs a few nanoseconds, where
// a beam crosses a dozen triangles. Each corner finds its own when a search first turns at it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "base/lazy.h"
#include "base/thread_own.h"
#include "holes/outward/outward.h"

namespace nearway {

/// A corner of the core, by its position among them.
enum class HubId : std::uint32_t {};

/// A direction at a hub: from 0 along the wall that leaves it, through the inside. It is not in
/// proportion to the angle, but opposite directions differ by half a turn.
using Bearing = std::uint16_t;
inline constexpr int kHalfTurn = 1 << 15;

/// A path from some place to the first hub that it turns at.
struct Ramp {
  HubId hub;
  std::optional<Bearing>
      back;  ///< The way that it came, unless it starts there or at the antipode.
  double length;
};

/// For a search that only labels the corners of the core.
template <class Metric>
struct Nothing : Goal<Metric> {
  static double limit() { return kInfinity; }
  static bool may_lie_in(TriangleId /*mouth*/) { return false; }
  static void visit(TriangleId /*triangle*/, const Beam<Metric>& /*beam*/) {}
};

template <class Metric>
class Tangents {
 public:
  /// For each vertex of the component, at 16 bytes each. Only many small holes in open view of each
  /// other have more.
  static constexpr std::size_t kMostPerVertex = 64;

  struct Tangent {
    double length;
    HubId head;
    Bearing out;   ///< At its tail.
    Bearing back;  ///< At its head.
  };

  /// About how many steps of a search it takes to find them all.
  static std::size_t price(const Terrain<Metric>& terrain) { return 64 * terrain.mesh().edges(); }

  explicit Tangents(const Terrain<Metric>& terrain)
      : terrain_(terrain), mesh_(terrain.mesh()), hubs_(terrain.vertices(), kNo<HubId>) {
    for (TriangleId id{0}; raw(id) < mesh_.component().triangles.size();
         id = TriangleId{raw(id) + 1}) {
      if (!mesh_.pocket(id).is_everything()) continue;
      for (const VertexId vertex : mesh_.component().triangles[id].vertices) {
        if (mesh_.is_reflex(vertex) && hubs_[vertex] == kNo<HubId>) {
          hubs_[vertex] = all_.add({terrain.embedded(vertex), mesh_.point(vertex),
                                    mesh_.point(mesh_.beside(vertex)[1]), id});
          vertices_.add(vertex);
        }
      }
    }
    shelves_ = IdVector<HubId, Shelf>(all_.size());
  }

  [[nodiscard]] const Terrain<Metric>& terrain() const { return terrain_; }
  [[nodiscard]] std::size_t hubs() const { return all_.size(); }
  [[nodiscard]] VertexId vertex(HubId hub) const { return vertices_[hub]; }
  [[nodiscard]] HubId hub(VertexId vertex) const { return hubs_[vertex]; }
  [[nodiscard]] Place place(HubId hub) const { return {all_[hub].point, all_[hub].home}; }
  [[nodiscard]] const typename Metric::Vector& embedded(HubId hub) const {
    return all_[hub].embedded;
  }

  /// Whether more have been asked for than may be kept. The rest are found anew each time.
  [[nodiscard]] bool has_overflowed() const {
    return found_ > kMostPerVertex * terrain_.vertices();
  }

  /// Wraps a goal, so that its search ends at the hubs, and notes the ways to them.
  template <class Own>
  struct ToHubs : Own {
    const Tangents& tangents;
    std::vector<Ramp>& ramps;

    bool turns_at(const Lamp<Metric>& corner, Point before) {
      const HubId hub = tangents.hub(corner.vertex);
      if (hub != kNo<HubId>) ramps.push_back({hub, tangents.way_back(hub, before), corner.offset});
      return hub == kNo<HubId>;
    }
    static bool is_thorough() { return true; }
    static bool is_mostly_straight() { return true; }
  };

  [[nodiscard]] std::vector<Ramp> ramps(Place from) const {
    std::vector<Ramp> ramps;
    ToHubs<Nothing<Metric>> goal{{}, *this, ramps};
    search_outward(terrain_, from, goal);
    return ramps;
  }

  /// Calls `visit(tangent)` for those by which a path that came that way can go on.
  template <class Visit>
  void for_each_onward(HubId hub, std::optional<Bearing> back, Visit visit) const {
    // Straight on is half a turn from the way back. The slack covers rounding, and is as in
    // `Shadow`.
    constexpr int kSlack = 2;
    const int last_low = back ? *back - kHalfTurn + kSlack : 2 * kHalfTurn;
    const int first_high = back ? *back + kHalfTurn - kSlack : 2 * kHalfTurn;
    const std::span<const Tangent> all = list(hub);
    auto low = all.begin();
    for (; last_low >= 0 && low != all.end() && low->out <= last_low; ++low) visit(*low);
    for (auto high = all.end();
         first_high < 2 * kHalfTurn && high != low && high[-1].out >= first_high;)
      visit(*--high);
  }

  /// The lists are too large for the caches, so a search asks for each just before it needs it.
  void prefetch(HubId hub, std::optional<Bearing> back) const {
    const Tangent* end = shelves_[hub].end;
    if (end == nullptr) return;
    const std::span<const Tangent> all(shelves_[hub].begin.load(), end);
    const bool is_high = back && *back < kHalfTurn;
    for (std::size_t i = 0; i < std::min<std::size_t>(all.size(), 9); i += 4)
      __builtin_prefetch(&all[is_high ? all.size() - 1 - i : i]);
  }

 private:
  struct Hub {
    typename Metric::Vector embedded;
    Point point;
    Point wall;       ///< The next vertex of its ring.
    TriangleId home;  ///< Outside the pockets.
    Lazy<std::vector<Tangent>> tangents = {};
  };

  /// Where a hub's list is, once it has one.
  struct Shelf {
    std::atomic<const Tangent*> begin = nullptr;
    std::atomic<const Tangent*> end = nullptr;
  };

  [[nodiscard]] std::optional<Bearing> bearing(HubId hub, Point toward) const {
    const Point corner = all_[hub].point;
    const Point wall = all_[hub].wall;
    const typename Metric::View view(corner);
    const Point way = view.to(toward);
    if (way == Point{}) return std::nullopt;
    const double along = dot(view.to(wall), way);
    const double across = std::abs(cross(view.to(wall), way));
    const double half = kHalfTurn * (1 - along / (std::abs(along) + across)) / 2;
    return static_cast<Bearing>(
        std::min(Metric::orientation(corner, wall, toward) >= 0 ? half : 2 * kHalfTurn - half,
                 2.0 * kHalfTurn - 1));
  }

  /// Paths count as reaching a huddled hub along one wall and leaving it along the other, so that
  /// every turn is taken.
  [[nodiscard]] std::optional<Bearing> way_back(HubId hub, Point before) const {
    const std::optional<Bearing> back = bearing(hub, before);
    return back && terrain_.is_huddled(vertex(hub)) ? 2 * kHalfTurn - 1 : back;
  }
  [[nodiscard]] Bearing way_out(HubId hub, HubId head) const {
    return terrain_.is_huddled(vertex(hub)) ? 0 : *bearing(hub, all_[head].point);
  }

  /// Valid until this thread's next call.
  [[nodiscard]] std::span<const Tangent> list(HubId hub) const {
    Shelf& shelf = shelves_[hub];
    if (const Tangent* end = shelf.end) [[likely]]
      return {shelf.begin.load(), end};
    if (!has_overflowed()) {
      const std::vector<Tangent>& kept = all_[hub].tangents.get([&] { return find(hub); });
      shelf.begin = kept.data();
      shelf.end = kept.data() + kept.size();
      return kept;
    }
    thread_local auto& passing = thread_own<std::vector<Tangent>>();
    return passing = find(hub);
  }

  /// In the order of their bearings.
  [[nodiscard]] std::vector<Tangent> find(HubId hub) const {
    std::vector<Ramp> seen;
    ToHubs<Nothing<Metric>> goal{{}, *this, seen};
    Outward<Metric, decltype(goal)> search(terrain_, goal);
    for (const VertexId end : mesh_.beside(vertex(hub)))
      search.add_source(place(hub), 0, 0, Shadow<Metric>(terrain_, mesh_.point(end), vertex(hub)));
    search.run();
    std::vector<Tangent> tangents;
    tangents.reserve(seen.size());
    // A way to the antipode can be swung aside, at no cost, until it touches another hub.
    for (const auto& [head, back, length] : seen) {
      if (back) tangents.push_back({length, head, way_out(hub, head), *back});
    }
    std::ranges::sort(tangents, {}, &Tangent::out);
    found_ += tangents.size();
    return tangents;
  }

  const Terrain<Metric>& terrain_;
  const HalfEdges& mesh_;
  IdVector<VertexId, HubId> hubs_;
  IdVector<HubId, VertexId> vertices_;
  IdVector<HubId, Hub> all_;
  mutable IdVector<HubId, Shelf> shelves_;
  mutable std::atomic<std::size_t> found_ = 0;
};

}  // namespace nearway
