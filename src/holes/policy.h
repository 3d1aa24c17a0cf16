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
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "base/limits.h"
#include "geometry/box.h"
#include "nearway/index.h"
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
  std::uint64_t queries;  ///< Those asked since the last update, this batch's included.
  bool has_static_map;    ///< Whether that, or for several sites the distance field, is built.
  bool is_map_current;    ///< Whether the dynamic map is. Both are as they were before this batch.
  double map_credit;      ///< As `Policy::map_credit` gave it at the last update.
  double last_change;     ///< The share of the sites that the last run of updates changed.
};

/// What the whole visibility graph would take, as a sample of its vertices shows.
struct GraphForecast {
  double steps = 0;
  double edges = 0;
  double unbuilt = 1;  ///< The share of the vertices that have yet to find their edges.
};

/// A matrix, and the steps that one of its rows would take.
struct RowsForecast {
  std::size_t rows;
  double by_pairs;
  double by_cones = kInfinity;  ///< Infinite unless a row has been searched to its end.

  [[nodiscard]] double without_graph() const {
    return std::min(by_pairs, by_cones) * static_cast<double>(rows);
  }
};

/// The methods that a query tries, in this order. The dynamic map comes last, and never gives up.
struct QueryPlan {
  bool static_map_first = false;
  bool map_before_shortcut = false;  ///< Skips the shortcut where the dynamic map has few windows.
  bool shortcut = false;
  bool backs_off = false;           ///< Whether the shortcut rests after it has failed.
  std::size_t on_demand_steps = 0;  ///< For a cone search from the query. With 0 there is none.
  bool static_map_last = false;     ///< For several sites, the distance field stands in for it.
  bool corner_lists = false;        ///< Whether a steered search for several sites uses them.
};

class Policy {
 public:
  /// `offshore` is how many of the vertices lie on no ring.
  Policy(const Switches& switches, std::size_t vertices, std::size_t offshore, std::size_t edges)
      : switches_(switches), vertices_(vertices), offshore_(offshore), edges_(edges) {}

  [[nodiscard]] const Switches& switches() const { return switches_; }
  [[nodiscard]] bool checks_invariants() const { return switches_.checks_invariants; }
  [[nodiscard]] bool uses(SpeedUp speed_up, bool pays = true) const {
    return switches_.is_on(speed_up, pays);
  }

  // The nearest sites of an index. A map is built, or updated, by the first query that reaches it.

  [[nodiscard]] QueryPlan plan(const IndexState& index, std::size_t k, bool has_limit) const {
    constexpr std::size_t kEdgesPerSite = 32;  // With fewer sites, few are in sight. 8 to 128.
    QueryPlan plan;
    plan.corner_lists = k > 1 && k <= kLongestCornerList &&
                        uses(SpeedUp::kCornerLists, index.queries >= vertices_ / 32);
    if (!index.allows_shortcuts) return plan;

    // The static map answers sooner than the dynamic one, so sites that have come to rest get it.
    // Others get it until such maps have cost as much as the dynamic one, and for as long as
    // mending that would cost more.
    const auto size = static_cast<double>(edges_ + index.sites);
    const bool is_at_rest = k == 1 && 2 * index.queries >= edges_ + index.sites;
    const bool is_cheaper = index.map_credit >= kStaticMapSteps * size ||
                            index.last_change * kMapSteps > kStaticMapSteps;
    if (uses(SpeedUp::kStaticMap,
             is_at_rest || index.has_static_map || (!index.is_map_current && is_cheaper))) {
      plan.static_map_first =
          k == 1 && uses(SpeedUp::kStaticMap,
                         kEdgesPerSite * index.sites <= edges_ && 2 * index.queries >= edges_);
      plan.static_map_last = !plan.static_map_first;
      plan.backs_off = k == 1 && uses(SpeedUp::kBackoff);
    }
    plan.shortcut = uses(SpeedUp::kShortcut);
    if (index.is_map_current) {
      plan.map_before_shortcut = k == 1 && uses(SpeedUp::kMapBeforeShortcut, !plan.backs_off);
    } else if (!index.has_static_map) {
      const double credit = plan.static_map_last ? kStaticMapSteps * size : index.map_credit;
      plan.on_demand_steps = on_demand_steps(index, has_limit ? 0 : k, credit);
    }
    return plan;
  }

  /// Whether queries that the plan allows corner lists repay them. About half of the vertices are
  /// corners. A list costs a search, less the part that it shares with the next corner's, so lists
  /// are cheap where the k nearest sites are about equally far: where `spread` is near 0, not 1.
  /// Lists have no limit on distance, so they do not pay if the queries' limit `cuts` searches
  /// short.
  [[nodiscard]] bool repay_lists(std::uint64_t queries, double spread, bool cuts) const {
    const double cost = std::min(1.0, 4 * spread);  // 2 to 8.
    return uses(SpeedUp::kCornerLists,
                !cuts && static_cast<double>(queries) >= cost * static_cast<double>(vertices_) / 2);
  }

  /// The steps that queries may still spend before the dynamic map is brought up to date. `stale`
  /// is the share of the map that is out of date, from 0 to 1. Each update adds one site's share.
  [[nodiscard]] double map_credit(double stale, std::size_t sites, const Account& spent) const {
    return std::max(0.0, stale * kMapSteps * static_cast<double>(sites + edges_) - spent.review());
  }
  /// What a static map or a distance field takes from that credit.
  [[nodiscard]] std::size_t static_map_charge(std::size_t sites) const {
    return static_cast<std::size_t>(kStaticMapSteps) * (sites + edges_);
  }
  /// Whether a new dynamic map costs less than mending one that is so stale. 0.25 to 1.
  [[nodiscard]] bool starts_map_again(double stale) const {
    return uses(SpeedUp::kFreshMap, stale > 0.5);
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
    // For each edge and source: the 3 that real coasts take, and then what the dynamic map would.
    // Each vertex of a cover stands for some six corners, whose cones cross every level (128 to
    // 1,024).
    const auto spare = static_cast<std::size_t>(kMapSteps);
    return (3 + switches_.budget(spare)) * (edges_ + sources) +
           switches_.budget(256 * offshore_ + 8 * kFewestSteps);
  }
  /// The static map gives up a query that has measured more pruned sites than this. 32 to 512.
  [[nodiscard]] std::size_t static_map_sites() const { return switches_.budget(128); }
  /// In the static map, a triangle with more cones than this gets a `ConeTable`. 8 to 128.
  [[nodiscard]] std::size_t most_scanned_cones() const {
    return switches_.threshold(SpeedUp::kConeTable, 32);
  }
  /// One with more than this gets a tree of cones instead. 512 to 16,384.
  [[nodiscard]] std::size_t most_tabled_cones() const {
    return switches_.is_forced(SpeedUp::kConeTree) ? 4
                                                   : switches_.threshold(SpeedUp::kConeTree, 4096);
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

  // Many queries at once. A sample shows what a method would cost them all.

  static std::size_t sample_size(std::size_t all) { return std::clamp<std::size_t>(all / 8, 1, 8); }

  /// Whether to see if a wave from each site would serve the queries better than their own
  /// searches.
  [[nodiscard]] bool tries_waves(std::size_t sites, std::size_t queries, std::size_t k) const {
    return sites > 0 && queries > 0 && std::min(k, sites) <= limits::kResults / queries &&
           uses(SpeedUp::kSiteWaves, queries >= 2 * sites);
  }
  /// The share of a search for k sites, 2 or more, that is left once the nearest one steers it.
  static double steered_share(std::size_t k) { return std::pow(1 - 1 / static_cast<double>(k), 2); }
  /// The most that one of so many such queries costs, since beyond that they share corner lists.
  [[nodiscard]] double steered_query_steps(std::size_t queries, std::size_t k) const {
    constexpr std::size_t kStepsPerSite = 400;  // 100 to 1,000.
    return static_cast<double>(kStepsPerSite * k) +
           static_cast<double>(static_map_charge(0)) / static_cast<double>(queries);
  }
  static constexpr std::size_t kStepsPerQueryReached = 2;  // 1 to 4.
  /// The steps that the first wave may take, if the queries would take `steps` in all without
  /// waves. With 0 there is no wave.
  [[nodiscard]] std::size_t wave_steps(std::size_t sites, std::size_t queries, Wanted wanted,
                                       double steps) const {
    if (switches_.is_forced(SpeedUp::kSiteWaves)) return switches_.budget(64 * edges_);
    // With no limit on distance, a wave reaches every query.
    const double finding =
        wanted.max_distance < kInfinity ? 0 : static_cast<double>(kStepsPerQueryReached * queries);
    const double each = steps / static_cast<double>(sites) - finding;
    return each < kFewestSteps ? 0 : static_cast<std::size_t>(each);
  }
  /// Whether the other waves would take fewer than `steps`, to judge by those that were sent.
  [[nodiscard]] bool sends_more_waves(std::size_t sent, std::size_t sites, std::size_t spent,
                                      double steps) const {
    const double each = static_cast<double>(spent) / static_cast<double>(sent);
    return uses(SpeedUp::kSiteWaves, each * static_cast<double>(sites - sent) < steps);
  }

  // Pairs. `steps` is what they have spent, and are expected to, without the graph.

  /// Whether to take a sample of the graph, which takes a few passes over the mesh. 8 to 32.
  [[nodiscard]] bool samples_graph(double steps) const {
    return uses(SpeedUp::kVisibilityGraph, steps > 16 * static_cast<double>(edges_)) ||
           switches_.is_forced(SpeedUp::kLandmarks);
  }
  [[nodiscard]] bool pairs_use_graph(double steps, const GraphForecast& graph) const {
    return uses(SpeedUp::kVisibilityGraph, fits(graph) && steps > graph.unbuilt * graph.steps);
  }
  /// The landmarks' searches take some 40 steps for each edge, and save about half. 64 to 256.
  [[nodiscard]] bool builds_landmarks(double steps) const {
    return uses(SpeedUp::kLandmarks, steps > 96 * static_cast<double>(edges_));
  }

  /// Whether pairs should have the graph, and it costs less than the landmarks.
  [[nodiscard]] bool buys_graph_first(double steps, const GraphForecast& graph) const {
    return pairs_use_graph(steps, graph) && !builds_landmarks(graph.unbuilt * graph.steps);
  }

  /// A cone search that ends sooner would not repay looking round. 512 to 2,048.
  [[nodiscard]] std::size_t steps_before_look_round() const {
    return switches_.threshold(SpeedUp::kLookRound, 1024);
  }

  /// Getting on and off the graph costs more than a search of this many steps. 64 to 1,024.
  [[nodiscard]] std::size_t short_pair() const {
    return switches_.is_forced(SpeedUp::kVisibilityGraph) ? 0 : 256;
  }
  /// Such a search is tried only if the ends are near, as a share of the domain's width. 0.02 to
  /// 0.2.
  static bool may_be_short(double share) { return share < 0.05; }
  /// The graph gives up once it has more edges than this, at 16 bytes each. Only many small holes
  /// in open view of each other come near it. 16 to 256 for each vertex.
  [[nodiscard]] std::size_t most_graph_edges() const { return switches_.budget(96 * vertices_); }

  // Matrices.

  /// What a pair costs if it is in plain view. 8 to 64.
  static constexpr std::size_t kWalkSteps = 16;
  /// A row tries so many of its columns' access edges in the time of a step. 16 to 64.
  static constexpr std::size_t kAccessEdgesPerStep = 32;
  /// A row costs about as much as so many pairs do on the graph. 64 to 512.
  static constexpr std::size_t kPairsPerRow = 128;
  /// With fewer columns (2 to 16), or few pairs on the graph, each pair has a search of its own.
  [[nodiscard]] bool may_search_by_row(std::size_t rows, std::size_t columns,
                                       bool has_graph) const {
    return uses(SpeedUp::kRowSearch,
                columns >= 4 && (!has_graph || rows * columns >= kPairsPerRow));
  }
  /// Whether each row is best read from a map of its own: if there are columns enough to repay a
  /// map, and too few rows to repay their access edges. Half to twice these.
  [[nodiscard]] bool maps_rows(std::size_t rows, std::size_t columns) const {
    return rows <= 32 && columns >= 4096 + edges_ / 2 && uses(SpeedUp::kStaticMap);
  }
  /// A symmetric matrix has half the pairs, but its rows are not so much shorter. 0.5 to 1.
  static constexpr double kSymmetricPairs = 0.67;
  /// The steps that the first row may take: what its pairs would, or an eighth of what all would,
  /// since the graph may yet make rows pay. With 0, no row is tried.
  [[nodiscard]] std::size_t first_row_steps(const RowsForecast& job) const {
    if (switches_.is_forced(SpeedUp::kRowSearch)) return switches_.budget(64 * edges_);
    return static_cast<std::size_t>(job.by_pairs) * std::max<std::size_t>(job.rows / 8, 1);
  }
  /// Whether rows that are not on the graph have one search each.
  [[nodiscard]] bool searches_by_row(const RowsForecast& job) const {
    return job.by_cones < kInfinity && uses(SpeedUp::kRowSearch, job.by_cones <= job.by_pairs);
  }
  /// Bounds toward a ball round the columns pay unless its radius is a large share of the domain's
  /// width. 0.1 to 0.4.
  [[nodiscard]] bool steers_row(double share) const {
    return uses(SpeedUp::kSteeredRows, share < 0.25);
  }
  /// How far a search of the graph may run ahead along a wall. As a share of the domain's
  /// width, 0.001 to 0.01.
  [[nodiscard]] double wall_lead(double width) const {
    if (switches_.is_forced(SpeedUp::kWallRuns)) return kInfinity;
    return uses(SpeedUp::kWallRuns) ? width / 400 : -kInfinity;
  }
  /// `spent` is what all the component's rows have taken so far, and `access` what the columns
  /// would.
  [[nodiscard]] bool rows_use_graph(const RowsForecast& job, double spent, double access,
                                    const GraphForecast& graph) const {
    constexpr double kOnGraph = 0.25;  // The share of its steps that a row costs on the graph.
    constexpr double kCheaper = 0.6;   // The graph's steps take no bounds. Half to twice these.
    const double saved =
        job.without_graph() - kOnGraph * job.by_cones * static_cast<double>(job.rows) - access;
    // A whole row takes two steps for each edge, and a shorter one needs less of the graph.
    const double needed = std::min(1.0, job.by_cones / static_cast<double>(2 * edges_));
    return uses(SpeedUp::kVisibilityGraph,
                fits(graph) && saved > 0 &&
                    saved + spent > kCheaper * needed * graph.unbuilt * graph.steps);
  }

  // Queries with filters: analogs, and those of an offline index.

  /// Whether so many offline queries at one time get an `OnlineIndex` of the sites alive then.
  /// One query without it costs as much as 256 edges or sites of it (64 to 1,024).
  [[nodiscard]] bool builds_index_for(std::size_t queries, std::size_t sites) const {
    return uses(SpeedUp::kMapPerTime, queries >= 32 + (edges_ + sites) / 256);
  }

  /// A query that takes more steps is *slow*, and joins a cluster. 128 to 2,048. The neighbour of a
  /// slow query is seldom quick, so it is given less, and after a `streak` of them few are tried.
  [[nodiscard]] std::size_t quick_query_steps(std::size_t streak) const {
    if (switches_.is_forced(SpeedUp::kSharedHeuristic) ||
        (streak > 2 && !std::has_single_bit(streak)))
      return 0;
    return streak > 0 ? 128 : 512;
  }
  /// Whether slow queries are so many that it is worth learning what they cost. 32 to 512.
  [[nodiscard]] bool tries_sites_side(std::size_t slow) const {
    const bool are_many = slow >= 64;
    return slow > 0 &&
           (uses(SpeedUp::kSiteWaves, are_many) || uses(SpeedUp::kFilterGroups, are_many));
  }
  /// About what one costs in a cluster, if it would take `apart` steps by itself. 500 to 2,000.
  static double steps_in_cluster(double apart, std::size_t k) {
    return std::min(apart, 1000 * (static_cast<double>(k) + 1));
  }
  /// A group has so many queries of that cost that its field is at most a quarter of theirs.
  [[nodiscard]] std::size_t fewest_in_group(double steps) const {
    const auto fewest =
        static_cast<std::size_t>(4 * static_cast<double>(static_map_charge(0)) / (steps + 1));
    return std::max<std::size_t>(1, switches_.threshold(SpeedUp::kFilterGroups, fewest));
  }
  /// Whether filters that differ by so many of their widths are alike enough to be one group.
  [[nodiscard]] bool is_group(double spread, bool can_halve) const {
    return switches_.is_forced(SpeedUp::kFilterGroups) ||
           spread <= (can_halve ? 1 : 8);  // Half to twice these.
  }
  /// The steps that so many members of a group may take in all. After that, the rest are left to
  /// the clusters.
  [[nodiscard]] std::size_t group_steps(std::size_t members, double steps) const {
    return switches_.budget(edges_ + members * static_cast<std::size_t>(steps));
  }
  /// Whether slow queries are few enough, and close enough beside their way, to be one cluster.
  [[nodiscard]] bool is_cluster(std::size_t queries, double width, double way) const {
    constexpr std::size_t kLargestCluster = 512;  // 128 to 2,048.
    return queries <= kLargestCluster &&
           (width <= way / 2 || switches_.is_forced(SpeedUp::kSharedHeuristic));
  }
  /// Whether a cluster sends one member ahead, to learn if the rest should share a heuristic. With
  /// that, each of the k sites has a search of its own, so k must be small. 4 to 16.
  [[nodiscard]] bool sends_scout(std::size_t members, std::size_t k) const {
    return k <= 16 && members > 1 && uses(SpeedUp::kSharedHeuristic, members >= 4);  // 2 to 16.
  }
  /// The steps that each member of a cluster may spend, given the scout's, or 0 if they should not
  /// share a heuristic. The heuristic itself may cost half of the members' total.
  [[nodiscard]] std::size_t member_steps(std::size_t members, std::size_t scout_steps) const {
    constexpr std::size_t kCheapest = 8000;  // Its three searches. 2,000 to 32,000.
    if (members * scout_steps > kCheapest) return uses(SpeedUp::kSharedHeuristic) ? scout_steps : 0;
    return switches_.is_forced(SpeedUp::kSharedHeuristic) ? switches_.budget(kCheapest) : 0;
  }

 private:
  /// What the dynamic and the static map cost for each edge and site. 20 to 100, and 3 to 12.
  static constexpr double kMapSteps = 48;
  static constexpr double kStaticMapSteps = 6;
  /// A search with fewer seldom ends. 128 to 2,048.
  static constexpr std::size_t kFewestSteps = 512;

  /// The queries since the last update share a credit. `k` is 0 if a limit may end a search early.
  [[nodiscard]] std::size_t on_demand_steps(const IndexState& index, std::size_t k,
                                            double credit) const {
    const std::size_t steps = switches_.budget(static_cast<std::size_t>(credit) /
                                               std::max<std::uint64_t>(index.queries, 1));
    // Among evenly spread sites, a search covers about k of their cells, at two steps an edge.
    const std::size_t likely = 2 * edges_ * std::min(k, index.sites) / (index.sites + 1);
    return uses(SpeedUp::kOnDemandSearch, steps >= std::max(kFewestSteps, likely))
               ? std::max(steps, switches_.budget(kFewestSteps))
               : 0;
  }

  [[nodiscard]] bool fits(const GraphForecast& graph) const {
    return graph.edges < static_cast<double>(most_graph_edges());
  }

  Switches switches_;
  std::size_t vertices_;
  std::size_t offshore_;
  std::size_t edges_;
};

}  // namespace nearway
