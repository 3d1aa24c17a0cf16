// Draws the structures that docs/algorithm.md describes, as the library builds them.

#include <cstdio>
#include <utility>

#include "figure.h"
#include "geometry/plane.h"
#include "holes/dynamic_map/wavefront.h"
#include "mesh/mesh.h"
#include "simple/voronoi/forest.h"

namespace nearway::figures {
namespace {

using Folder = std::filesystem::path;

/// Even a few sites then get a forest.
Switches without_scans() {
  Switches switches;
  switches[SpeedUp::kEnvelopeScan] = Use::kNever;
  return switches;
}

/// Two lobes, which the first diagonal parts.
struct Land {
  Mesh mesh{{Polygon{{{0, 2},       {4, 0},      {7, 3.2},   {9, 4.2},     {11, 3.6}, {15, 0.5},
                      {20, 0},      {22, 3.5},   {24, 0.5},  {30, 0},      {32, 5},   {28, 8},
                      {32, 11},     {29, 16},    {24, 15.5}, {22.5, 11.5}, {20, 16},  {15, 15.5},
                      {11.5, 11.6}, {9.5, 10.4}, {7, 10.2},  {5, 11.5},    {8, 14},   {3, 16},
                      {0, 12},      {2.5, 7.5}}}}};
  const Component& component = mesh.components()[ComponentId{0}];
  SimplePolygon<Plane> polygon{component, without_scans()};
  const Decomposition& halves = polygon.decomposition();
  /// Seen from the western half.
  Diagonal<Plane> diagonal{
      polygon, halves[Decomposition::kWhole].half(halves.half_of(place({1, 3}).triangle, 0))};

  [[nodiscard]] Place place(Point point) const {
    return {point, mesh.locate(point).value().triangle};
  }
  [[nodiscard]] io::Line path(Point from, Point to) const {
    return polygon.path(place(from), place(to)).vertices();
  }
};

void draw_decomposition(const Land& land, const Folder& folder) {
  Figure figure(land.component);
  const Point query{26.3, 14};
  const TriangleId home = land.place(query).triangle;
  for (TriangleId id{0}; raw(id) < land.component.triangles.size(); id = TriangleId{raw(id) + 1}) {
    if (id != home) figure.area(figure.corners(id), kTints[land.halves.parting_level(id, home)]);
  }
  figure.triangles();
  for (const Subpolygon* at = &land.halves[Decomposition::kWhole]; !at->is_triangle();) {
    at = &land.halves[at->half(land.halves.half_of(home, at->level + 1))];
    const Point right = land.component.points[at->portal(land.component)[kRight]];
    const Point left = land.component.points[at->portal(land.component)[kLeft]];
    figure.line({right, left}, {kInks[at->level], 3});
    figure.label(between(right, left, 0.5) + Point{0.2, 0.2}, std::to_string(at->level + 1));
  }
  figure.outline();
  figure.dot(query, "#222");
  figure.label(query + Point{0.3, 0.3}, "query");
  figure.save(
      folder / "decomposition.svg", "The balanced decomposition",
      "Diagonal 1 halves the polygon, 2 halves the query's half, and so on down to its triangle. "
      "Every other triangle lies beyond just one of them, and has its colour.");
}

void draw_funnel(const Land& land, const Folder& folder) {
  Figure figure(land.component);
  const Point site{6.3, 13.8};
  const Point apex = land.diagonal.funnel(land.place(site)).apex.point;
  const io::Line right = land.path(apex, land.diagonal.end(kRight));
  const io::Line left = land.path(apex, land.diagonal.end(kLeft));
  io::Line funnel = right;
  funnel.insert(funnel.end(), left.rbegin(), left.rend());
  figure.area(funnel, kTints[0]);
  figure.outline();
  figure.line({right.back(), left.back()}, {"#222", 3});
  for (const io::Line& chain : {land.path(site, apex), right, left}) {
    figure.line(chain, {kInks[0], 3});
    for (const Point corner : chain) figure.dot(corner, kInks[0], 3.5);
  }
  figure.dot(site, kInks[1]);
  figure.label(site + Point{-1.6, 0.1}, "site");
  figure.label(apex + Point{-2, -0.2}, "apex");
  figure.label(between(right.back(), left.back(), 0.5) + Point{0.4, 0}, "diagonal");
  figure.save(
      folder / "funnel.svg", "A funnel",
      "The paths from a site to a diagonal share their way as far as the apex. Then a convex chain "
      "leads to each end, and every other path leaves one of them along a tangent.");
}

/// The forest keeps no arcs, so this traces the cells by asking it along thin rows.
void shade_cells(Figure& figure, const Land& land, const Forest<Plane>& forest) {
  constexpr double kStep = 0.04;
  const TriangleId far = land.halves[land.diagonal.far()].at_portal;
  const auto owner = [&](Point point) -> SiteId {
    const std::optional<Location> at = land.mesh.locate(point);
    if (!at || land.halves.half_of(at->triangle, 0) != land.halves.half_of(far, 0)) return -1;
    const Place place{point, at->triangle};
    return forest.nearest(place, land.diagonal.funnel(place)).site->id;
  };
  for (double y = 0; y < 16; y += 2 * kStep) {
    SiteId last = -1;
    for (double x = 0, start = 0; x < 33; x += kStep) {
      const SiteId site = owner({x, y});
      if (site == last) continue;
      if (last >= 0) figure.line({{start, y}, {x, y}}, {kTints[last], 2.6});
      std::tie(last, start) = std::pair(site, x);
    }
  }
}

void draw_forest(const Land& land, const Folder& folder) {
  Figure figure(land.component);
  std::vector<FunnelledSite> sites;
  for (const Point point : Ring{{10, 4.7},
                                {10.35, 6.2},
                                {10.27, 7.6},
                                {10.5, 9},
                                {10.6, 10.6},
                                {6, 6},
                                {3, 13},
                                {4, 2.5}}) {
    const Place place = land.place(point);
    sites.push_back({std::ssize(sites), land.diagonal.funnel(place), place});
  }
  const Envelope<Plane> envelope(land.diagonal, sites);
  const Forest<Plane> forest(envelope);
  shade_cells(figure, land, forest);
  figure.outline();
  Point from = land.diagonal.end(kRight);
  for (std::size_t i = 0; const FunnelledSite& site : envelope.sites()) {
    const Point to = envelope.end_of(i++);
    figure.line({std::exchange(from, to), to}, {kInks[site.id], 5});
  }
  for (const FunnelledSite& site : sites)
    figure.dot(site.place.point, envelope.contains(site.id) ? kInks[site.id] : "#999", 5.5);
  for (const ForestEdge& edge : forest.edges()) figure.dot(edge.top, "#222");
  figure.save(
      folder / "forest.svg", "An envelope and its forest",
      "The envelope is the diagonal, coloured by its nearest site. Grey sites are not on it. The "
      "borders of the cells beyond form the forest, which stores only the black points.");
}

struct Deaf {
  void on_window(const Window& /*window*/) {}
  void on_label(VertexId /*vertex*/, SourceId /*source*/) {}
};

void draw_windows(const Folder& folder) {
  const Mesh mesh(
      {{{{0, 3}, {8, 0}, {19, 0.5}, {28, 0}, {32, 7}, {29, 16}, {20, 15}, {9, 16}, {1, 13}},
        {{{11, 7}, {15, 4.5}, {16.5, 11}, {13, 11.5}}}}});
  const Component& sea = mesh.components()[ComponentId{0}];
  const MeasuredMesh<Plane> edges(sea);
  const Policy policy({}, edges.vertices(), edges.offshore_vertices(), edges.edges());
  const Point site{4, 7.5};
  Deaf listener;
  Wavefront<Plane, Deaf> wave(edges, policy, listener);
  wave.add_source({site, mesh.locate(site).value().triangle}, SourceId{0});
  wave.run();

  Figure figure(sea);
  figure.triangles();
  figure.outline();
  Ring anchors{site};
  for (EdgeId id{0}; raw(id) < edges.edges(); id = EdgeId{raw(id) + 1}) {
    const Plane::Ruler ruler = wave.edge(id).ruler();
    for (const Window& window : wave.list(id).few()) {
      const Point anchor = window.root.point;
      const auto ink = std::ranges::find(anchors, anchor) - anchors.begin();
      if (ink == std::ssize(anchors)) anchors.push_back(anchor);
      const Point from = ruler.at(window.extent.from);
      const Point to = ruler.at(window.extent.to);
      if (ink > 0) figure.line({from, anchor, to}, {kInks[ink], 0.7, true});
      figure.line({from, to}, {kInks[ink], 3.5});
    }
  }
  for (std::size_t i = 0; i < anchors.size(); ++i) figure.dot(anchors[i], kInks[i], 6);
  figure.label(site + Point{-1.7, -0.2}, "site");
  figure.save(folder / "windows.svg", "Windows round an island",
              "Edges are cut into windows, in the colour of the anchor that lights them: the site, "
              "or a corner. Behind the island, the orange ones end where the way round the top is "
              "shorter. That way runs along the edges, so it needs no window.");
}

}  // namespace
}  // namespace nearway::figures

int main(int argc, char** argv) {
  using namespace nearway::figures;
  if (argc != 2) {
    std::fputs("Usage: nearway_figures FOLDER\n", stderr);
    return 2;
  }
  const Land land;
  draw_decomposition(land, argv[1]);
  draw_funnel(land, argv[1]);
  draw_forest(land, argv[1]);
  draw_windows(argv[1]);
}
