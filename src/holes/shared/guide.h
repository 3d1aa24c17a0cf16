// One search outward from a whole convoy of queries, whose distances bound those of each.
//
// A query that is nearer to where the convoy is going starts later, by just that much. Their fronts
// then merge into one, and each query's bounds are nearly exact in that direction, however wide the
// convoy is. They name the few sites that could be its nearest, whatever its filter, and they steer
// a search back from those along a narrow way. Any delays give true bounds; good ones give close
// ones.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/thread_own.h"
#include "holes/outward/filed_sites.h"
#include "holes/outward/one_place.h"
#include "holes/shared/candidates.h"

namespace nearway {

/// It lasts until this thread makes another.
template <class Metric>
class Guide {
 public:
  struct Member {
    Place place;
    Filter filter;
    double least;  ///< It admits no site that is nearer in a straight line.
  };

  /// `aim` is a place that the convoy is thought to be going to. It gives up after about
  /// `most_steps`.
  Guide(const Terrain<Metric>& terrain, const FiledSites<Metric>& sites,
        std::span<const Member> convoy, Place aim, double max_distance, std::size_t most_steps)
      : terrain_(terrain),
        sites_(sites),
        convoy_(convoy),
        max_distance_(max_distance),
        known_(own_frontier()) {
    for (std::uint32_t i = 0; i < convoy.size(); ++i)
      by_rank_.emplace_back(terrain.mesh().pocket(convoy[i].place.triangle).rank, i);
    std::ranges::sort(by_rank_);
    const std::optional<std::size_t> steps = find_delays(aim, most_steps);
    is_ready_ = steps && spread(most_steps - std::min(*steps, most_steps));
  }

  [[nodiscard]] bool is_ready() const { return is_ready_; }

  /// None if that would take more steps, or if the answer lies beyond what the guide knows.
  std::optional<Neighbor> nearest(std::size_t member, std::size_t most_steps) {
    const auto [place, filter, nearest_straight] = convoy_[member];
    const double known = reach_ - delays_[member] - terrain_.margin(reach_);
    Homeward goal{{terrain_.mesh(), place, std::min(known, max_distance_)}, *this, member};
    Outward<Metric, Homeward> search(terrain_, goal);
    const auto join = [&](const auto& candidate) {
      const double least = candidate.distance - delays_[member] - terrain_.margin(reach_);
      if (!search.run(most_steps, least) || least > goal.limit()) return false;
      const Site& site = sites_.tree().sites()[candidate.position];
      if (convoy_[member].filter.passes(site.id))
        search.add_source(site.place, 0, candidate.position);
      return true;
    };
    candidates_.for_each(filter, join);
    const bool is_finished = search.run(most_steps);
    if (!is_finished || (!goal.last() && known < max_distance_)) return std::nullopt;
    return goal.last() ? Neighbor{sites_.tree().sites()[goal.last()->source].id, goal.limit()}
                       : Neighbor{};
  }

 private:
  /// The search goes far enough for this many of the convoy, taken evenly.
  static constexpr std::size_t kProbes = 8;
  /// And on for the others, by this much of its radius.
  static constexpr double kBeyond = 0.75;

  /// From the aim to every member.
  struct Inward : Goal<Metric> {
    Guide& guide;
    Ball<Metric> ball;
    std::size_t unreached;
    double farthest = 0;

    [[nodiscard]] double limit() const { return unreached == 0 ? farthest : kInfinity; }
    [[nodiscard]] std::span<const Ball<Metric>> balls() const { return {&ball, 1}; }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const { return guide.has_member_in(mouth); }

    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      const std::uint32_t rank = guide.terrain_.mesh().pocket(triangle).rank;
      for (auto at = guide.first_from(rank); at != guide.by_rank_.end() && at->first == rank;
           ++at) {
        const Point point = guide.convoy_[at->second].place.point;
        if (!beam.shines_on(point)) continue;
        double& distance = guide.delays_[at->second];
        unreached -= distance == kInfinity ? 1 : 0;
        distance = std::min(distance, distance_via<Metric>(beam.from, point));
        farthest = std::max(farthest, distance);
      }
    }
  };

  /// From the convoy to all the sites that any member admits.
  struct Onward : Goal<Metric> {
    Guide& guide;
    Filter filter;
    double beyond;      ///< How far to go on after the last probe's site.
    double bare_chord;  ///< No member admits a site this near to the centre.
    std::vector<std::pair<Filter, double>> probes = {};

    [[nodiscard]] double limit() const { return guide.reach_; }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const {
      return guide.sites_.may_lie_in(mouth, filter) || guide.has_member_in(mouth);
    }

    void visit(TriangleId triangle, const Beam<Metric>& beam) {
      const auto is_bare = [&](VertexId vertex) {
        return squared_chord(guide.terrain_.embedded(vertex), guide.centre_) <
               bare_chord * bare_chord;
      };
      if (!guide.sites_.may_hold(triangle, filter) ||
          std::ranges::all_of(guide.terrain_.mesh().component().triangles[triangle].vertices,
                              is_bare))
        return;
      guide.sites_.visit(
          triangle, filter, beam, [&] { return limit(); },
          [&](std::uint32_t at, double distance) {
            ++guide.known_.steps;
            if (distance > limit() || !guide.candidates_.offer(at, distance)) return;
            double farthest = 0;
            for (auto& [own, nearest] : probes) {
              if (distance < nearest && guide.sites_.tree().admits(own, at)) nearest = distance;
              farthest = std::max(farthest, nearest);
            }
            guide.reach_ = std::min(guide.reach_, farthest + beyond);
          });
    }
  };

  /// From its candidates back to one member.
  struct Homeward : OnePlace<Metric> {
    const Guide& guide;
    std::size_t member;

    static bool knows_remaining() { return true; }
    [[nodiscard]] double remaining(VertexId vertex) const {
      return std::max(
          0.0, std::min(guide.known_.distance(vertex), guide.reach_) - guide.delays_[member]);
    }
    [[nodiscard]] bool may_lie_in(TriangleId mouth) const {
      return OnePlace<Metric>::may_lie_in(mouth) ||
             guide.sites_.may_lie_in(mouth, guide.convoy_[member].filter);
    }
  };

  static Frontier<Metric>& own_frontier() {
    thread_local auto& frontier = thread_own<Frontier<Metric>>();
    return frontier;
  }

  [[nodiscard]] auto first_from(std::uint32_t rank) const {
    return std::ranges::lower_bound(by_rank_, std::pair(rank, 0U));
  }

  [[nodiscard]] bool has_member_in(TriangleId mouth) const {
    const Pocket& pocket = terrain_.mesh().pocket(mouth);
    const auto next = first_from(pocket.first);
    return next != by_rank_.end() && pocket.holds(next->first);
  }

  /// Returns its steps, or none if it gave up.
  std::optional<std::size_t> find_delays(Place aim, std::size_t most_steps) {
    VectorBox<typename Metric::Vector> box;
    for (const Member& member : convoy_) box.add(Metric::embed(member.place.point));
    centre_ = Metric::on_surface(box.centre());
    radius_ = Metric::radius_of(std::sqrt(box.squared_chord_to_farthest(centre_)));
    delays_.assign(convoy_.size(), kInfinity);
    Inward goal{{}, *this, {centre_, radius_}, convoy_.size()};
    Outward<Metric, Inward> search(terrain_, goal);
    search.add_source(aim);
    if (!search.run(most_steps)) return std::nullopt;
    // A member on the side of its triangle may have been reached only in the next.
    for (double& delay : delays_) delay = std::max(0.0, goal.farthest - delay);
    return search.known().steps;
  }

  bool spread(std::size_t most_steps) {
    std::vector<Range> filter(sites_.tree().kinds(), Range::none());
    for (const Member& member : convoy_) {
      for (std::size_t kind = 0; kind < filter.size(); ++kind)
        filter[kind].add(member.filter[kind]);
    }
    reach_ = max_distance_ + *std::ranges::max_element(delays_);
    reach_ += 2 * terrain_.margin(reach_);
    const double bare =
        std::min(std::ranges::min_element(convoy_, {}, &Member::least)->least - radius_,
                 Metric::kWidestConvexDisc);
    Onward goal{{},
                *this,
                filter,
                kBeyond * radius_ + 4 * terrain_.margin(radius_),
                Metric::chord_of(std::max(0.0, bare - terrain_.margin(bare)))};
    for (std::size_t i = 0; i < convoy_.size(); i += 1 + convoy_.size() / kProbes)
      goal.probes.emplace_back(convoy_[i].filter, kInfinity);
    Outward<Metric, Onward> search(terrain_, goal, known_);
    for (std::size_t i = 0; i < convoy_.size(); ++i)
      search.add_source(convoy_[i].place, delays_[i]);
    const bool is_finished = search.run(most_steps);
    if (is_finished) candidates_.sort(sites_.tree(), reach_);
    return is_finished;
  }

  const Terrain<Metric>& terrain_;
  const FiledSites<Metric>& sites_;
  std::span<const Member> convoy_;
  double max_distance_;
  /// Its distances, like the reach and those of the candidates, include the delays.
  Frontier<Metric>& known_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_rank_;  ///< Of their triangles: members.
  std::vector<double> delays_;
  typename Metric::Vector centre_{};
  double radius_ = 0;
  double reach_ = 0;
  Candidates<Metric> candidates_;
  bool is_ready_ = false;
};

}  // namespace nearway
