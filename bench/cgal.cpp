#include "cgal.h"

// clang-format off
#include "geometry/cgal_setup.h"
// clang-format on

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/Surface_mesh_shortest_path.h>

#include <optional>
#include <utility>

#include "api/domain_impl.h"
#include "mesh/overlay.h"

namespace nearway::bench {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

void triangulate_with_cgal(const std::vector<Polygon>& polygons) {
  std::vector<Kernel::Point_2> points;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for_each_ring(polygons, [&](RingName /*name*/, const Ring& ring) {
    const std::size_t first = points.size();
    const std::size_t size = ring.size() - (ring.front() == ring.back() ? 1 : 0);
    for (std::size_t i = 0; i < size; ++i) {
      points.emplace_back(ring[i].x, ring[i].y);
      edges.emplace_back(first + i, first + (i + 1) % size);
    }
  });
  CGAL::Constrained_Delaunay_triangulation_2<Kernel> triangulation;
  triangulation.insert_constraints(points.begin(), points.end(), edges.begin(), edges.end());
}

class CgalPaths::Impl {
 public:
  Impl(const Domain& domain, std::span<const Point> sites) : domain_(domain) {
    const Component& component = *domain.impl().atlas().components().front();
    for (const Point point : component.points) mesh_.add_vertex({point.x, point.y, 0});
    for (const Triangle& triangle : component.triangles) {
      const auto corner = [&](int i) { return Surface::Vertex_index(raw(triangle.vertices[i])); };
      mesh_.add_face(corner(0), corner(1), corner(2));
    }
    paths_.emplace(mesh_);
    for (const Point site : sites) paths_->add_source_point(locate(site));
    paths_->build_sequence_tree();
  }

  double nearest_distance(Point query) {
    const auto [face, weights] = locate(query);
    return paths_->shortest_distance_to_source_points(face, weights).first;
  }

 private:
  using Surface = CGAL::Surface_mesh<Kernel::Point_3>;
  using Paths =
      CGAL::Surface_mesh_shortest_path<CGAL::Surface_mesh_shortest_path_traits<Kernel, Surface>>;

  [[nodiscard]] Paths::Face_location locate(Point point) const {
    const Surface::Face_index face(
        raw(domain_.impl().atlas().locate(point).value().place.triangle));
    const auto offset = [&](Surface::Vertex_index v) {
      return Point{mesh_.point(v).x(), mesh_.point(v).y()} - point;
    };
    const auto edge = mesh_.halfedge(face);
    const Point a = offset(mesh_.source(edge));
    const Point b = offset(mesh_.target(edge));
    const Point c = offset(mesh_.target(mesh_.next(edge)));
    const double area = cross(b, c) + cross(c, a) + cross(a, b);
    return {face, {cross(b, c) / area, cross(c, a) / area, cross(a, b) / area}};
  }

  Domain domain_;
  Surface mesh_;
  std::optional<Paths> paths_;
};

CgalPaths::CgalPaths(const Domain& domain, std::span<const Point> sites)
    : impl_(std::make_unique<Impl>(domain, sites)) {}
CgalPaths::~CgalPaths() = default;

double CgalPaths::nearest_distance(Point query) const { return impl_->nearest_distance(query); }

}  // namespace nearway::bench
