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

/// The sites at one point are one *source*. Sources are numbered component by component, in an
/// order that seems random, and that does not depend on the order of the sites.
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

/// Points at which a surface is wanted. The sources must outlive this.
class Probes {
 public:
  /// The points that lie in one part.
  struct Group {
    Sources::Part* part;
    std::vector<Place> places = {};
    std::vector<std::uint32_t> positions = {};  ///< Among all the points.
    std::unique_ptr<Targets> targets = {};      ///< What `for_each_pair` has aimed at.
  };

  Probes(Sources& sources, std::span<const Point> points);

  [[nodiscard]] bool is_inside(std::size_t point) const { return is_inside_[point]; }
  [[nodiscard]] std::span<const Group> groups() const { return groups_; }

  /// The share of all the work on these points that is one group's.
  [[nodiscard]] double share_of(const Group& group) const {
    return surfaces::share_of(group.places.size(), grouped_);
  }

  /// Calls `visit(source, point, distance)` for each pair within the limit, on the calling thread,
  /// and adds `share` to the meter. Waves start from whichever are fewer.
  void for_each_pair(Meter& meter, double share, auto visit) {
    if (groups_.empty()) meter.add(share);
    for (Group& group : groups_) {
      Sources::Part& part = *group.part;
      const bool starts_at_sources = part.places.size() <= group.places.size();
      const std::vector<Place>& starts = starts_at_sources ? part.places : group.places;
      if (!group.targets)
        group.targets = sources_.waves(part).targets(starts_at_sources ? group.places : part.places);
      group.targets->send_from(starts, [&](std::size_t start, std::span<const Hit> hits) {
        for (const auto [end, distance] : hits) {
          visit(part.first + (starts_at_sources ? start : end),
                group.positions[starts_at_sources ? end : start], distance);
        }
        meter.add(share * share_of(group) / static_cast<double>(starts.size()));
      });
    }
  }

 private:
  Sources& sources_;
  std::vector<bool> is_inside_;
  std::vector<Group> groups_;
  std::size_t grouped_ = 0;
};

}  // namespace nearway::surfaces
