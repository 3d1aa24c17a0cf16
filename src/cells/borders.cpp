#include "cells/borders.h"

#include <fmt/format.h>

#include <atomic>
#include <iterator>
#include <map>

#include "base/limits.h"
#include "cells/contest.h"
#include "cells/point_grid.h"
#include "geometry/clip.h"
#include "geometry/globe.h"
#include "geometry/ground.h"
#include "geometry/spatial_order.h"
#include "geometry/sphere.h"

namespace nearway::cells {
namespace {

template <class T>
std::vector<T> joined(std::vector<std::vector<T>> lists) {
  std::vector<T> all;
  for (std::vector<T>& list : lists)
    std::ranges::move(std::exchange(list, {}), std::back_inserter(all));
  return all;
}

/// For points that great circles join: a line that follows those, though it is straight in degrees.
Line in_degrees(const Line& points, double tolerance) {
  Line line{points[0]};
  for (Line ahead(points.rbegin(), points.rend() - 1); !ahead.empty();) {
    const Point from = line.back();
    Point to{longitude_near(ahead.back().x, from.x), ahead.back().y};
    // A way to or from a pole is a meridian.
    if (std::abs(to.y) == 90) to.x = from.x;
    if (std::abs(from.y) == 90 && to.x != from.x) {
      line.push_back({to.x, from.y});
    } else if (stray_of(from, to) > tolerance && great_circle_distance(from, to) > tolerance) {
      ahead.push_back(rounded_lonlat(unit_vector(from) + unit_vector(to)));
    } else {
      line.push_back(to);
      ahead.pop_back();
    }
  }
  return line;
}

class Draughtsman {
 public:
  Draughtsman(const Domain::Impl& domain, const Plan& plan, BatchProgress& progress)
      : domain_(domain),
        atlas_(domain.atlas()),
        switches_(domain.switches()),
        plan_(plan),
        progress_(progress) {}

  template <class Metric>
  std::vector<Line> borders(ComponentId id, std::vector<Site> sites) {
    // The paper's engine needs no covers, but a wavefront does.
    const Component& own = domain_.component(id);
    const auto covered = own.is_simple() ? cover_smooth_shores(own, switches_) : nullptr;
    const Component& component = covered ? covered->component() : own;
    for (Site& site : sites) site.place = covered ? covered->placed(site.place) : site.place;
    const Lights<Metric> lights(component, switches_, sites, plan_.within);
    std::vector<std::vector<Arc>> lists(chunk_count(component.triangles.size(), kChunk));
    parallel_for_chunks(
        component.triangles.size(), kChunk, [&](std::size_t begin, std::size_t end) {
          Contest<Metric> contest(lights, plan_.within, plan_.most_compared, lists[begin / kChunk]);
          for (std::size_t i = begin; i < end; ++i) contest.run(static_cast<TriangleId>(i));
          progress_.advance(0);
        });
    std::vector<Arc> arcs = joined(std::move(lists));
    join_arcs<Metric>(arcs, plan_.rounding);

    const bool lonlat = atlas_.info().lonlat;
    // Half is left for where chords cross. In degrees, there are two ways of straying.
    const double tolerance = plan_.tolerance / (lonlat ? 4 : 2);
    std::vector<Line> lines(arcs.size());
    parallel_for(arcs.size(), kChunk, [&](std::size_t i) {
      Line& line = lines[i] = draw_arc(lights, arcs[i], plan_.within, tolerance);
      for (Point& point : line) point = atlas_.restored(point, id);
      if (lonlat) line = in_degrees(line, tolerance);
      count(line.size());
      stop_point(8 * line.size());
    });
    return lines;
  }

 private:
  static constexpr std::size_t kChunk = 64;

  void count(std::size_t vertices) {
    if ((vertices_ += vertices) <= limits::kVertices) return;
    throw Error(fmt::format(
        "with a tolerance of {}, the cells need more than {} vertices, which is the limit",
        plan_.tolerance, limits::kVertices));
  }

  const Domain::Impl& domain_;
  const Atlas& atlas_;
  const Switches& switches_;
  const Plan& plan_;
  BatchProgress& progress_;
  std::atomic<std::size_t> vertices_ = 0;
};

/// The sites of each component, in spatial order. Of sites that all but coincide, only one is kept.
std::map<ComponentId, std::vector<Site>> distinct_sites(const Domain::Impl& domain,
                                                        std::span<const Point> sites,
                                                        double least_apart) {
  const std::vector<Located> located = domain.locate_sites(sites);
  std::map<ComponentId, std::vector<Site>> lists;
  PointGrid<std::size_t> kept(least_apart / Ground({}, domain.info().lonlat).scale().y);
  for (const std::size_t i : spatial_order(sites)) {
    stop_point(4);
    const std::size_t* near = kept.find(sites[i]);
    if (near != nullptr && domain.distance(located[*near], located[i]) <= least_apart) continue;
    kept.add(sites[i], i);
    std::vector<Site>& own = lists[located[i].component];
    own.push_back({located[i].place, std::ssize(own)});
  }
  return lists;
}

/// Each line is put wherever whole turns bring it over the domain.
std::vector<Line> on_strip(const Atlas& atlas, std::span<const Line> lines) {
  double west = kInfinity;
  for (const std::span<const Point> ring : atlas.outer_rings())
    west = std::min(west, bounds(ring).min.x);
  std::vector<Line> laid;
  for (const Line& line : lines)
    for_each_turn(line, west,
                  [&](Line turned, Box /*strip*/) { laid.push_back(std::move(turned)); });
  return laid;
}

}  // namespace

std::vector<Line> find_borders(const Domain::Impl& domain, std::span<const Point> sites,
                               const Plan& plan, BatchProgress& progress) {
  const Atlas& atlas = domain.atlas();
  Draughtsman draughtsman(domain, plan, progress);
  std::vector<std::vector<Line>> lists;
  for (const auto& [id, own] : distinct_sites(domain, sites, plan.least_apart)) {
    if (own.size() == 1 && plan.within == kInfinity) continue;
    lists.push_back(atlas.components()[id]->is_global ? draughtsman.borders<Globe>(id, own)
                    : atlas.info().lonlat             ? draughtsman.borders<Sphere>(id, own)
                                                      : draughtsman.borders<Plane>(id, own));
  }
  const std::vector<Line> lines = joined(std::move(lists));
  return atlas.info().lonlat ? on_strip(atlas, lines) : lines;
}

}  // namespace nearway::cells
