// The sites of a surface, and the points at which it is wanted, sorted into their components.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "surfaces/meter.h"
#include "surfaces/waves.h"

namespace nearway::surfaces {

/// The sites at one point are one *source*. Sources are numbered component by component, in a
/// spatial order that does not depend on the order of the sites.
class Sources {
 public:
  /// A component that has sources.
  struct Part {
    ComponentId component;
    std::size_t first;  ///< The number of its first source.
    std::vector<Place> places = {};
    std::unique_ptr<Waves> waves = {};  ///< Null until `Sources::waves` is asked for them.
  };

  /// No path longer than `limit` is wanted, but for rounding. The domain must outlive this. Throws
  /// Error if a site is outside.
  Sources(const Domain& domain, std::span<const Point> sites, double limit);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] std::span<const Point> points() const { return points_; }
  [[nodiscard]] std::size_t source_of(std::size_t site) const { return source_of_[site]; }

  [[nodiscard]] std::span<Part> parts() { return parts_; }
  Waves& waves(Part& part) const;

 private:
  const Domain& domain_;
  double limit_;
  std::vector<Point> points_;
  std::vector<std::size_t> source_of_;
  std::vector<Part> parts_;
};

inline bool any_source(std::size_t /*source*/) { return true; }

/// Points at which a surface is wanted. The sources must outlive this.
class Probes {
 public:
  /// The points that lie in one part.
  struct Group {
    Sources::Part* part;
    std::vector<Place> places = {};
    std::vector<std::uint32_t> positions = {};  ///< Among all the points.
  };

  Probes(Sources& sources, std::span<const Point> points);

  [[nodiscard]] bool is_inside(std::size_t point) const { return is_inside_[point]; }
  [[nodiscard]] std::span<const Group> groups() const { return groups_; }

  /// The share of all the work on these points that is one group's.
  [[nodiscard]] double share_of(const Group& group) const {
    return surfaces::share_of(group.places.size(), grouped_);
  }

  /// Calls each `visit(source, point, distance)` for each pair within the limit whose source
  /// `counts`, on the calling thread. One has had all of a source's pairs before the next has any.
  /// Waves start from whichever are fewer, the sources or the points. It adds `share` to the meter.
  void for_each_pair(auto counts, Meter& meter, double share, auto... visit) const {
    if (groups_.empty()) meter.add(share);
    for (const Group& group : groups_) {
      Sources::Part& part = *group.part;
      std::vector<std::size_t> ids;
      std::vector<Place> places;
      for (std::size_t i = 0; i < part.places.size(); ++i) {
        if (!counts(part.first + i)) continue;
        ids.push_back(part.first + i);
        places.push_back(part.places[i]);
      }
      const double own = share * share_of(group);
      if (places.empty()) {
        meter.add(own);
      } else if (places.size() <= group.places.size()) {
        const auto take = [&](std::size_t source, std::span<const Hit> hits) {
          const auto tell = [&](auto& one) {
            for (const auto [i, distance] : hits) one(ids[source], group.positions[i], distance);
          };
          (tell(visit), ...);
          meter.add(own / static_cast<double>(places.size()));
        };
        sources_.waves(part).targets(group.places)->send_from(places, take);
      } else {
        const std::unique_ptr<Targets> targets = sources_.waves(part).targets(places);
        const auto tell = [&](auto& one) {
          targets->send_from(group.places, [&](std::size_t i, std::span<const Hit> hits) {
            for (const auto [source, distance] : hits)
              one(ids[source], group.positions[i], distance);
            meter.add(own / static_cast<double>(sizeof...(visit) * group.places.size()));
          });
        };
        (tell(visit), ...);
      }
    }
  }

 private:
  Sources& sources_;
  std::vector<bool> is_inside_;
  std::vector<Group> groups_;
  std::size_t grouped_ = 0;
};

}  // namespace nearway::surfaces
