#include "io/maps/cell_map.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/maps/map_page.h"
#include "io/maps/map_panel.h"

namespace nearway::io {
namespace {

constexpr std::array<std::string_view, 7> kTints{"#a9cbe8", "#f6cf8f", "#b5dcb0", "#e9b7c3",
                                                 "#cdc0e6", "#efe79a", "#9fd8d2"};

/// For each cell a tint that none of the earlier cells with one of its vertices has, if there is
/// one.
std::vector<std::size_t> choose_tints(std::span<const nearway::Cell> cells) {
  std::map<std::pair<double, double>, unsigned> taken_at;
  std::vector<std::size_t> tints;
  for (const nearway::Cell& cell : cells) {
    std::vector<unsigned*> own;
    unsigned taken = 0;
    for (const Polygon& polygon : cell.polygons) {
      for (const Point point : polygon.outer)
        taken |= *own.emplace_back(&taken_at[{std::abs(point.x) == 180 ? 180 : point.x, point.y}]);
    }
    std::size_t tint = tints.size() % kTints.size();
    for (std::size_t tries = 0; tries < kTints.size() && (taken >> tint & 1U) != 0; ++tries)
      tint = (tint + 1) % kTints.size();
    for (unsigned* at : own) *at |= 1U << tint;
    tints.push_back(tint);
  }
  return tints;
}

}  // namespace

std::string CellMap::svg(std::string_view credit) const {
  constexpr std::size_t kMostNames = 80;
  Spread spread;
  Line points;
  for (const Record& site : sites) points.push_back(site.point);
  for (const nearway::Cell& cell : cells) {
    for (const Polygon& polygon : cell.polygons) {
      if (domain.info().lonlat) spread.add(polygon.outer);
    }
  }
  const Flattening flat(domain, crs, spread, is_water);
  points = flat.points(points);

  std::array<std::vector<Ring>, kTints.size()> tinted;
  const std::vector<std::size_t> tints = choose_tints(cells);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (const Polygon& polygon : cells[i].polygons) {
      flat.add_ring(tinted[tints[i]], polygon.outer);
      for (const Ring& hole : polygon.holes) flat.add_ring(tinted[tints[i]], hole);
    }
  }
  Box used = bounds(points);
  for (const std::vector<Ring>& rings : tinted) {
    for (const Ring& ring : rings) std::ranges::for_each(ring, [&](Point p) { used.add(p); });
  }

  const Marker marker{Marker::Form::kSquare, sites.size() > 500 ? 1.0 : 2.5, "#1a1a1a"};
  const std::string title = within ? "Nearest to one site, and within " + length_text(*within, crs)
                                   : "Nearest to one site";
  MapPage page(flat.view(used), flat.is_world());
  page.key(marker, "Site", sites.size());
  page.key({Marker::Form::kSquare, 6, kTints[1]}, title + ". Neighbours differ in colour");
  page.key(look_of(flat.land()), "Elsewhere that travel is allowed");
  MapPanel panel(page.canvas(), page.frame(), page.view());
  panel.land(flat.land());
  for (std::size_t tint = 0; tint < kTints.size(); ++tint) panel.area(tinted[tint], kTints[tint]);
  panel.coast(flat.land());
  panel.graticule(flat);
  panel.markers(points, marker);
  panel.scale_bar(flat, crs);
  if (sites.size() <= kMostNames) {
    for (const Point point : points) panel.keep_clear(point, marker.radius);
    for (std::size_t i = 0; i < sites.size(); ++i)
      panel.label(points[i], shortened(sites[i].id), {.size = 10.5, .halo = true});
  }
  panel.finish();
  return page.svg(title, flat.description(), credit);
}

}  // namespace nearway::io
