// When the engine for holes builds what, which method serves a call, and when a method gives up.
// Constants in other files only tune the inside of one method. No decision changes a distance.
//
// The rule is rent or buy, as in the ski-rental problem (Karlin, Manasse, Rudolph and Sleator
// 1988): do without a structure until that has cost as much as building it would. Costs are in
// *steps*. A step is one cone crossing one triangle, which takes 10 to 30 ns.
//
// A decision reads only counts that cannot depend on threads: sizes, the index's `Clock`, and
// accounts as they stood between batches. Each constant's comment ends with its sane range.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "search/switches.h"

namespace nearway {

inline constexpr std::size_t kNoLimit = ~std::size_t{0};

/// The steps that searches have spent for want of some structure.
class Account {
 public:
  /// Any thread may call this.
  void spend(std::size_t steps) const { recent_ += steps; }

  /// All that has been spent, and `repeats` times what has been spent since the last review.
  double review(double repeats = 0) const {
    const std::size_t recent = recent_.exchange(0);
    return static_cast<double>(reviewed_ += recent) + repeats * static_cast<double>(recent);
  }

  void clear() { recent_ = reviewed_ = 0; }

 private:
  mutable std::atomic<std::size_t> recent_ = 0;
  mutable std::atomic<std::size_t> reviewed_ = 0;
};

/// What the choice of methods for an `OnlineIndex` depends on.
struct IndexState {
  bool allows_shortcuts;  ///< `IndexOptions::shortcut`. If false, only the dynamic map is used.
  std::size_t sites;
  std::uint64_t queries;                ///< All that have been asked, this batch's included.
  std::uint64_t queries_before_update;  ///< Those that had been asked at the last update.
  bool is_map_current;                  ///< Whether the dynamic map was so before this batch.
  double map_credit;                    ///< As `Policy::map_credit` gave it at the last update.
};

/// The methods that a query tries, in this order. The dynamic map comes last, and never gives up.
struct QueryPlan {
  bool static_map_first = false;
  bool map_before_shortcut = false;  ///< Skips the shortcut where the dynamic map has few windows.
  bool shortcut = false;
  bool backs_off = false;  ///< Whether the shortcut rests after it has failed.
  bool static_map_second = false;
  std::size_t on_demand_steps = 0;  ///< For a cone search from the query. With 0 there is none.
  bool corner_lists = false;        ///< Whether the dynamic map's search for k sites uses them.
};

class Policy {
 public:
  Policy(const Switches& switches, std::size_t vertices, std::size_t edges)
      : switches_(switches), vertices_(vertices), edges_(edges) {}

  [[nodiscard]] const Switches& switches() const { return switches_; }
  [[nodiscard]] bool checks_invariants() const { return switches_.checks_invariants; }
  [[nodiscard]] bool uses(SpeedUp speed_up, bool pays = true) const {
    return switches_.is_on(speed_up, pays);
  }

  // The nearest sites of an index. A map is built, or updated, by the first query that reaches it.

  [[nodiscard]] QueryPlan plan(const IndexState& index, std::size_t k, bool has_limit) const {
    constexpr std::size_t kEdgesPerSite = 32;  // With fewer sites, few are in sight. 8 to 128.
    constexpr std::size_t kFewestSteps = 512;  // A search with fewer seldom ends. 128 to 2,048.
    const std::uint64_t since_update = index.queries - index.queries_before_update;
    QueryPlan plan;
    // A corner's list costs one search, and about half of the vertices are corners.
    plan.corner_lists = k > 1 && k <= kLongestCornerList && !has_limit &&
                        uses(SpeedUp::kCornerLists, since_update >= vertices_ / 2);
    if (!index.allows_shortcuts) return plan;

    // The static map cannot be updated, and sites that have changed once will change again.
    if (k == 1 && uses(SpeedUp::kStaticMap, index.queries_before_update == 0)) {
      plan.static_map_first = uses(SpeedUp::kStaticMap, kEdgesPerSite * index.sites <= edges_ &&
                                                            2 * index.queries >= edges_);
      plan.static_map_second = !plan.static_map_first;
      plan.backs_off = uses(SpeedUp::kBackoff);
    }
    plan.shortcut = uses(SpeedUp::kShortcut);
    if (index.is_map_current) {
      plan.map_before_shortcut = k == 1 && uses(SpeedUp::kMapBeforeShortcut);
    } else {
      // The queries since the last update share the credit.
      const std::size_t steps = switches_.budget(static_cast<std::size_t>(index.map_credit) /
                                                 std::max<std::uint64_t>(since_update, 1));
      if (uses(SpeedUp::kOnDemandSearch, steps >= kFewestSteps))
        plan.on_demand_steps = std::max(steps, switches_.budget(kFewestSteps));
    }
    return plan;
  }

  /// The steps that queries may still spend before the dynamic map is brought up to date. `stale`
  /// is the share of the map that is out of date, from 0 to 1. Each update adds one site's share.
  [[nodiscard]] double map_credit(double stale, std::size_t sites, const Account& spent) const {
    constexpr double kMapSteps = 48;  // The whole map's cost for each edge and site. 20 to 100.
    return std::max(0.0, stale * kMapSteps * static_cast<double>(sites + edges_) - spent.review());
  }

  /// So many windows round a triangle cost a query as much as the shortcut does. 16 to 256.
  static constexpr std::size_t kFewWindows = 64;
  /// The largest k that corners keep lists for. Each k has its own, of 16 k bytes. 4 to 16.
  static constexpr std::size_t kLongestCornerList = 16;

  /// The shortcut gives up after this many branches of its k-d tree, or triangles of a walk.
  [[nodiscard]] std::size_t shortcut_branches(std::size_t k) const {
    return switches_.budget(64 + 8 * std::min<std::size_t>(k, 64));  // Half to four times this.
  }
  [[nodiscard]] std::size_t shortcut_walk() const { return switches_.budget(48); }  // 16 to 256.

  /// The static map gives up for all queries if its search takes more steps than this.
  [[nodiscard]] std::size_t static_map_steps(std::size_t sources) const {
    // For each edge and source: the 3 that real coasts take, and a spare 9 (3 to 50).
    return (3 + switches_.budget(9)) * (edges_ + sources) + static_map_cones();
  }
  /// The static map gives up a query in a triangle with more cones than this. 512 to 16,384.
  [[nodiscard]] std::size_t static_map_cones() const { return switches_.budget(4096); }
  /// The static map gives up a query that has measured more pruned sites than this. 32 to 512.
  [[nodiscard]] std::size_t static_map_sites() const { return switches_.budget(128); }
  /// In the static map, a triangle with more cones than this gets a `ConeTable`. 8 to 128.
  [[nodiscard]] std::size_t most_scanned_cones() const {
    return switches_.threshold(SpeedUp::kConeTable, 32);
  }

  /// In the dynamic map, an edge with more windows than this gets a `WindowTree`. 64 to 1,024.
  [[nodiscard]] std::size_t most_listed_windows() const {
    return switches_.threshold(SpeedUp::kWindowTree, 256);
  }
  /// A query that has measured more of its triangle's sites turns to a `ConeTree`. 32 to 512.
  [[nodiscard]] std::size_t most_measured_sites() const {
    return switches_.threshold(SpeedUp::kConeTree, 128);
  }

  /// How many of a wavefront's waiting events to take at once, for threads to share. A round
  /// is out of order within itself, which wastes little while it is a small part of the queue.
  [[nodiscard]] std::size_t wave_round(std::size_t waiting) const {
    constexpr std::size_t kRoundsInQueue = 16;  // 8 to 64.
    constexpr std::size_t kLargestRound = 2048;
    const std::size_t round = std::min(waiting / kRoundsInQueue, kLargestRound);
    return uses(SpeedUp::kWaveRounds, round >= 16) ? std::max<std::size_t>(round, 1) : 1;
  }

  // Pairs and matrices. `steps` is what they have spent, and are expected to, without the graph.

  [[nodiscard]] bool builds_graph(double steps) const {
    return uses(SpeedUp::kVisibilityGraph, steps > kGraphSteps * static_cast<double>(edges_));
  }
  /// Landmarks are for pairs, which must first have paid for the graph, if they use it.
  [[nodiscard]] bool builds_landmarks(double steps, bool is_global) const {
    const double cost = kLandmarkSteps + (pairs_use_graph(is_global) ? kGraphSteps : 0);
    return uses(SpeedUp::kLandmarks, steps > cost * static_cast<double>(edges_));
  }
  /// From the open ocean so many core vertices are in view that reaching the graph costs more than
  /// a whole cone search that the landmarks steer.
  static constexpr bool pairs_use_graph(bool is_global) { return !is_global; }

  /// Getting on and off the graph costs more than a search of this many steps. 64 to 1,024.
  [[nodiscard]] std::size_t short_pair() const {
    return switches_.is_forced(SpeedUp::kVisibilityGraph) ? 0 : 256;
  }
  /// The graph gives up once it has more edges than this, at 16 bytes each. Only many small holes
  /// in open view of each other come near it. 16 to 256 for each vertex.
  [[nodiscard]] std::size_t most_graph_edges() const { return switches_.budget(64 * vertices_); }

  /// Whether one search serves a whole row of a matrix. If not, each pair has a steered one.
  [[nodiscard]] bool searches_by_row(std::size_t columns) const {
    return uses(SpeedUp::kRowSearch, columns > kPairsPerRow);
  }
  /// What a matrix would cost without the graph. A row takes about two steps for each edge.
  [[nodiscard]] double matrix_steps(std::size_t rows, std::size_t columns) const {
    return static_cast<double>(std::min(columns, kPairsPerRow)) / kPairsPerRow *
           static_cast<double>(rows * 2 * edges_);
  }
  /// To use the graph, each column needs a short search, which few rows would not repay.
  [[nodiscard]] bool rows_use_graph(std::size_t rows, std::size_t columns) const {
    return uses(SpeedUp::kVisibilityGraph, columns < 64 * rows);  // 16 to 256.
  }

  // Queries with filters: analogs, and those of an offline index.

  /// Whether so many offline queries at one time get an `OnlineIndex` of the sites alive then.
  /// One query without it costs as much as 256 edges or sites of it (64 to 1,024).
  [[nodiscard]] bool builds_index_for(std::size_t queries, std::size_t sites) const {
    return uses(SpeedUp::kMapPerTime, queries >= 32 + (edges_ + sites) / 256);
  }

  /// A query that takes more steps is *slow*, and joins a cluster. 128 to 2,048. The neighbour of a
  /// slow query is seldom quick, so it is given less.
  [[nodiscard]] std::size_t quick_query_steps(bool follows_slow) const {
    return switches_.is_forced(SpeedUp::kSharedHeuristic) ? 0 : follows_slow ? 128 : 512;
  }
  /// Whether slow queries are few enough, and close enough beside their way, to be one cluster.
  [[nodiscard]] bool is_cluster(std::size_t queries, double width, double way) const {
    constexpr std::size_t kLargestCluster = 512;  // 128 to 2,048.
    return queries <= kLargestCluster &&
           (width <= way / 2 || switches_.is_forced(SpeedUp::kSharedHeuristic));
  }
  /// Whether a cluster sends one member ahead, to learn if the rest should share a heuristic. That
  /// knows the way to the nearest site alone.
  [[nodiscard]] bool sends_scout(std::size_t members, std::size_t k) const {
    return k == 1 && members > 1 && uses(SpeedUp::kSharedHeuristic, members >= 4);  // 2 to 16.
  }
  /// The steps that each member of a cluster may spend, given the scout's, or 0 if they should not
  /// share a heuristic. The heuristic itself may cost half of the members' total.
  [[nodiscard]] std::size_t member_steps(std::size_t members, std::size_t scout_steps) const {
    constexpr std::size_t kCheapest = 8000;  // Its three searches. 2,000 to 32,000.
    if (members * scout_steps > kCheapest) return uses(SpeedUp::kSharedHeuristic) ? scout_steps : 0;
    return switches_.is_forced(SpeedUp::kSharedHeuristic) ? switches_.budget(kCheapest) : 0;
  }

 private:
  /// What the whole graph, and the landmarks' 16 searches, cost for each edge. 16 to 256.
  static constexpr double kGraphSteps = 64;
  static constexpr double kLandmarkSteps = 64;
  /// A search for a whole row costs about as much as this many steered ones. 4 to 64.
  static constexpr std::size_t kPairsPerRow = 16;

  Switches switches_;
  std::size_t vertices_;
  std::size_t edges_;
};

}  // namespace nearway
