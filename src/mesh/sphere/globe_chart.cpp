#include "mesh/sphere/globe_chart.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/threads.h"
#include "geometry/lonlat.h"
#include "geometry/octahedron.h"
#include "mesh/sphere/pieces.h"

namespace nearway {
namespace {

/// The inside faces of the octants as one surface, and a last face that is all the outside.
/// An octant keeps its own nodes, since only twins say what is joined.
class Gluer {
 public:
  explicit Gluer(std::span<const Partition> octants) {
    std::size_t points = 0;
    std::uint32_t faces = 0;
    for (const Partition& octant : octants) {
      points += octant.triangulation.points.size();
      faces += raw(octant.starts.back());
    }
    whole_.points.reserve(points);
    whole_.faces.reserve(faces + 1);
    outside_ = side_id(FaceId{faces}, 0);
    for (std::size_t i = 0; i < octants.size(); ++i) add(Octant(i), octants[i]);
    whole_.faces.push_back({{}, {outside_, outside_, outside_}});
  }

  /// `firsts` gets the first face of each component of each octant, in order.
  Partition finish(std::vector<FaceId>& firsts) && {
    IdVector<FaceId, std::uint8_t> inside(whole_.faces.size(), 1);
    inside.back() = 0;
    firsts = std::move(firsts_);
    return partition(std::move(whole_), inside, firsts);
  }

 private:
  void add(Octant octant, const Partition& part) {
    const Triangulation& mesh = part.triangulation;
    const auto first_node = static_cast<std::uint32_t>(whole_.points.size());
    const auto first_face = static_cast<std::uint32_t>(whole_.faces.size());
    for (const Point point : mesh.plotted())
      whole_.points.push_back(Octahedron::fold(octant.ray(point)));
    for (std::size_t i = 0; i < part.component_count(); ++i)
      firsts_.push_back(FaceId{first_face + raw(part.starts[i])});

    for (FaceId id{0}; part.is_inside(id); id = FaceId{raw(id) + 1}) {
      const FaceId copy = whole_.faces.add(mesh.faces[id]);
      for (NodeId& node : whole_.faces[copy].nodes) node = NodeId{first_node + raw(node)};
      for (std::uint32_t side = 0; side < 3; ++side) {
        const SideId edge = side_id(id, side);
        const SideId twin = mesh.twin(edge);
        const bool is_inner = part.is_inside(face_of(twin));
        twin_of(side_id(copy, side)) =
            is_inner ? side_id(FaceId{first_face + raw(face_of(twin))}, side_of(twin)) : outside_;
        if (!is_inner && Octant::is_on_border(mesh.points[mesh.from(edge)]))
          offer(side_id(copy, side));
      }
    }
  }

  /// Joins an edge on an octant's border to the edge that runs the other way, once both have been
  /// offered.
  void offer(SideId edge) {
    const Point a = whole_.points[whole_.from(edge)];
    const Point b = whole_.points[whole_.to(edge)];
    if (const auto other = waiting_.extract({b.x, b.y, a.x, a.y})) {
      twin_of(edge) = other.mapped();
      twin_of(other.mapped()) = edge;
    } else {
      waiting_[{a.x, a.y, b.x, b.y}] = edge;
    }
  }

  SideId& twin_of(SideId edge) { return whole_.faces[face_of(edge)].twins[side_of(edge)]; }

  Triangulation whole_;
  SideId outside_{};
  std::vector<FaceId> firsts_;
  std::map<std::array<double, 4>, SideId> waiting_;
};

Vector3 ray_along(Vector3 vector) { return Octahedron::ray(Octahedron::point_of(vector)); }

}  // namespace

GlobeChart::GlobeChart(ByOctant<std::vector<Polygon>> piece) {
  std::array<Partition, Octant::kCount> octants = triangulate_octants(std::move(piece));
  std::vector<FaceId> firsts;
  const Partition whole = Gluer(octants).finish(firsts);
  if (whole.component_count() == 0)
    throw NoArea("a part of the domain is too thin to have an area");
  for (std::uint32_t id = 0; id < whole.component_count(); ++id) {
    components_.push_back(extract_component(whole, ComponentId{id}));
    components_.back().is_global = true;
  }
  for (std::size_t i = 0, next = 0; i < Octant::kCount; ++i) {
    while (sheets_[i].firsts.size() < octants[i].component_count())
      sheets_[i].firsts.push_back(whole.location(firsts[next++]));
  }
  parallel_for(Octant::kCount, 1, [&](std::size_t i) {
    StartGrid grid(octants[i].triangulation);
    sheets_[i].locator.emplace(std::move(octants[i]), std::move(grid));
  });
}

Located GlobeChart::glued(std::size_t octant, Point point, Location location) const {
  const Location first = sheets_[octant].firsts[location.component];
  return {first.component,
          {Octahedron::fold(Octant(octant).ray(point)),
           TriangleId{raw(first.triangle) + raw(location.triangle)}}};
}

std::optional<Located> GlobeChart::locate_offshore(Point lonlat) const {
  constexpr double kClearance = Pieces::kOffshoreClearance;
  if (!std::isfinite(lonlat.x) || !(std::abs(lonlat.y) <= 90)) return std::nullopt;
  const Vector3 ray = ray_along(unit_vector(lonlat));
  const std::size_t octant = Octant::index_of(ray);
  const Point point = Octant(octant).point_of(ray);
  const Locator& locator = *sheets_[octant].locator;
  const std::optional<Location> location = locator.locate(point);
  if (!location) return std::nullopt;

  const auto& [mesh, starts] = locator.partition();
  const FaceId face{raw(starts[raw(location->component)]) + raw(location->triangle)};
  for (std::uint32_t side = 0; side < 3; ++side) {
    const Point from = mesh.points[mesh.from(side_id(face, side))];
    const Point along = mesh.points[mesh.to(side_id(face, side))] - from;
    const double area = cross(along, point - from);
    if (area * area <= kClearance * kClearance * dot(along, along)) return std::nullopt;
  }
  return glued(octant, point, *location);
}

Located GlobeChart::locate(Point lonlat) const { return nearest(ray_along(unit_vector(lonlat))); }

// Octants are tried from the one that holds the point, for as long as one could be nearer.
Located GlobeChart::nearest(Vector3 ray) const {
  std::array<std::pair<double, std::size_t>, Octant::kCount> order;
  for (std::size_t i = 0; i < Octant::kCount; ++i)
    order[i] = {norm(ray - Octant(i).clamped(ray)), i};
  std::ranges::sort(order);

  Located best;
  double least = kInfinity;
  for (const auto& [gap, i] : order) {
    const Sheet& sheet = sheets_[i];
    if (gap >= least || sheet.firsts.empty()) continue;
    const Octant octant(i);
    Point point = octant.point_of(octant.clamped(ray));
    std::optional<Location> location = sheet.locator->locate(point);
    if (!location) {
      point = sheet.locator->nearest(point);
      location = sheet.locator->locate(point);
    }
    if (const double moved = norm(ray - octant.ray(point)); moved < least) {
      least = moved;
      best = glued(i, point, location.value());
    }
  }
  return best;
}

Point GlobeChart::lonlat_of(Point point) const { return rounded_lonlat(Octahedron::ray(point)); }

void GlobeChart::check() const {
  for (const Component& component : components_) component.check();
  for (const Sheet& sheet : sheets_) sheet.locator.value().check();
}

}  // namespace nearway
