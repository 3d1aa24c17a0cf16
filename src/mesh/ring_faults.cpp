#include "mesh/ring_faults.h"

#include <algorithm>
#include <functional>
#include <span>
#include <tuple>

#include "base/stop.h"
#include "geometry/predicates.h"

namespace nearway {
namespace {

/// An edge of a loop, as seen from the node at one of its ends.
struct Incidence {
  NodeId node;
  NodeId end;
  bool outward;
};

class Inspector {
 public:
  explicit Inspector(const Triangulation& mesh) : points_(mesh.points), visits_(points_.size()) {}

  void inspect(const Loop& loop) {
    const std::vector<NodeId>& nodes = loop.nodes;
    stop_point(nodes.size());
    if (nodes.size() < 3) {
      if (!nodes.empty()) report(loop, "has no area", nodes.front());
      return;
    }
    std::vector<Incidence> incidences;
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
        incidences.push_back({nodes[i], before, false});
        incidences.push_back({nodes[i], after, true});
      }
    }
    for (const NodeId node : nodes) visits_[node] = 0;

    std::ranges::sort(incidences, [&](Incidence a, Incidence b) { return precedes(a, b); });
    for (auto first = incidences.begin(); first != incidences.end();) {
      const std::span at_node(first, std::ranges::upper_bound(first, incidences.end(), first->node,
                                                              {}, &Incidence::node));
      if (std::ranges::adjacent_find(at_node, {}, &Incidence::end) != at_node.end()) {
        // One report serves for all the nodes along a spike or a slit.
        if (!is_retraced) report(loop, "runs along itself", first->node);
        is_retraced = true;
      } else if (std::ranges::adjacent_find(at_node, {}, &Incidence::outward) != at_node.end()) {
        // Where a ring only touches itself, it arrives and leaves in turn around the node.
        report(loop, "crosses itself", first->node);
      }
      first += std::ssize(at_node);
    }
  }

  std::vector<Repair> take_faults() { return std::move(faults_); }

 private:
  /// Orders by node, and then anticlockwise round the node.
  [[nodiscard]] bool precedes(Incidence a, Incidence b) const {
    if (a.node != b.node) return a.node < b.node;
    const Point node = points_[a.node];
    const auto is_late = [&](Point p) { return std::tie(p.y, p.x) < std::tie(node.y, node.x); };
    const Point p = points_[a.end];
    const Point q = points_[b.end];
    return is_late(p) != is_late(q) ? is_late(q) : orientation(node, p, q) > 0;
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
