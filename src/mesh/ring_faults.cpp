#include "mesh/ring_faults.h"

#include <algorithm>
#include <functional>
#include <span>
#include <tuple>

#include "geometry/predicates.h"

namespace nearway {
namespace {

/// An edge of a loop, seen from one end.
struct Spoke {
  NodeId hub;
  NodeId end;
  bool outward;
};

class Inspector {
 public:
  explicit Inspector(const Triangulation& mesh) : points_(mesh.points), visits_(points_.size()) {}

  void inspect(const Loop& loop) {
    const std::vector<NodeId>& nodes = loop.nodes;
    if (nodes.size() < 3) {
      if (!nodes.empty()) report(loop, "has no area", nodes.front());
      return;
    }
    std::vector<Spoke> spokes;
    bool is_retraced = false;
    for (const NodeId node : nodes) ++visits_[node];
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const NodeId before = i == 0 ? nodes.back() : nodes[i - 1];
      const NodeId after = i + 1 == nodes.size() ? nodes.front() : nodes[i + 1];
      if (before == after) {
        report(loop, "has a spike", nodes[i]);
        is_retraced = true;
      }
      if (visits_[nodes[i]] > 1) {
        spokes.push_back({nodes[i], before, false});
        spokes.push_back({nodes[i], after, true});
      }
    }
    for (const NodeId node : nodes) visits_[node] = 0;

    std::ranges::sort(spokes, [&](Spoke a, Spoke b) { return precedes(a, b); });
    for (auto first = spokes.begin(); first != spokes.end();) {
      const std::span wheel(
          first, std::ranges::upper_bound(first, spokes.end(), first->hub, {}, &Spoke::hub));
      if (std::ranges::adjacent_find(wheel, {}, &Spoke::end) != wheel.end()) {
        // One report serves for all the nodes along a spike or a slit.
        if (!is_retraced) report(loop, "runs along itself", first->hub);
        is_retraced = true;
      } else if (std::ranges::adjacent_find(wheel, {}, &Spoke::outward) != wheel.end()) {
        // Where a ring only touches itself, it arrives and leaves in turn around the node.
        report(loop, "crosses itself", first->hub);
      }
      first += std::ssize(wheel);
    }
  }

  std::vector<Repair> take_faults() { return std::move(faults_); }

 private:
  /// By hub, then anticlockwise.
  [[nodiscard]] bool precedes(Spoke a, Spoke b) const {
    if (a.hub != b.hub) return a.hub < b.hub;
    const Point hub = points_[a.hub];
    const auto is_late = [&](Point p) { return std::tie(p.y, p.x) < std::tie(hub.y, hub.x); };
    const Point p = points_[a.end];
    const Point q = points_[b.end];
    return is_late(p) != is_late(q) ? is_late(q) : orientation(hub, p, q) > 0;
  }

  void report(const Loop& loop, const char* fault, NodeId place) {
    faults_.push_back({loop.name.text() + " " + fault, points_[place]});
  }

  const IdVector<NodeId, Point>& points_;
  IdVector<NodeId, std::uint32_t> visits_;
  std::vector<Repair> faults_;
};

}  // namespace

std::vector<Repair> find_ring_faults(const Overlay& overlay) {
  Inspector inspector(overlay.triangulation);
  for (const Loop& loop : overlay.loops) inspector.inspect(loop);
  return inspector.take_faults();
}

}  // namespace nearway
