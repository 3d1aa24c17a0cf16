// CGAL keeps the triangulation. Crossings are resolved here, because CGAL's own ways either forget
// which ring an edge came from or cost several times the triangulation's time and memory.
#include "mesh/overlay.h"

// clang-format off
#include "geometry/cgal_setup.h"
// clang-format on

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/MP_Float.h>
#include <CGAL/Quotient.h>
#include <CGAL/Random.h>
#include <CGAL/Spatial_sort_traits_adapter_2.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/algorithm.h>
#include <CGAL/hilbert_sort.h>
#include <CGAL/property_map.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/check.h"
#include "base/limits.h"
#include "base/stop.h"
#include "base/threads.h"
#include "geometry/box.h"
#include "geometry/predicates.h"
#include "nearway/error.h"

namespace nearway {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Cdt = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel, CGAL::Triangulation_data_structure_2<
                CGAL::Triangulation_vertex_base_with_info_2<NodeId, Kernel>,
                CGAL::Triangulation_face_base_with_info_2<
                    FaceId, Kernel, CGAL::Constrained_triangulation_face_base_2<Kernel>>>>;
using Vertex = Cdt::Vertex_handle;

using Exact = CGAL::Quotient<CGAL::MP_Float>;

Point point_of(Vertex v) { return {v->point().x(), v->point().y()}; }

/// Whether `p` is in the box of a segment, and no farther from it than rounding could explain.
bool grazes(Point p, Point a, Point b) {
  Box box;
  box.add(a);
  box.add(b);
  const Point along = b - a;
  const Point size{std::max(std::abs(a.x), std::abs(b.x)), std::max(std::abs(a.y), std::abs(b.y))};
  // Rounding p moves the cross product by 2^-53 of this sum, and computing it by up to 4 × 2^-53
  // more.
  constexpr double kCrossRounding = 0x1p-50;
  const double rounding =
      kCrossRounding * (size.x * std::abs(along.y) + size.y * std::abs(along.x));
  return box.contains(p) && std::abs(cross(along, p - a)) < rounding;
}

/// A point in the boxes of two crossing segments, within rounding of both. An end is preferred:
/// new points would make a bundle of nearly equal segments cross again and again.
Point meeting_point(Point a, Point b, Point c, Point d) {
  for (const Point end : {c, d}) {
    if (grazes(end, a, b)) return end;
  }
  for (const Point end : {a, b}) {
    if (grazes(end, c, d)) return end;
  }
  const auto height = [&](Point p) -> Exact {
    return (Exact(d.x) - Exact(c.x)) * (Exact(p.y) - Exact(c.y)) -
           (Exact(d.y) - Exact(c.y)) * (Exact(p.x) - Exact(c.x));
  };
  const Exact start = height(a);
  const Exact fraction = start / (start - height(b));
  const auto coordinate = [&](double from, double to) {
    const Exact exact = Exact(from) + fraction * (Exact(to) - Exact(from));
    const double truncated = CGAL::to_double(exact);
    return truncated + CGAL::to_double(Exact(exact - Exact(truncated)));
  };
  return {coordinate(a.x, b.x), coordinate(a.y, b.y)};
}

/// A point of the input, and its position there.
using Entry = std::pair<Cdt::Point, std::size_t>;

/// A biased randomised insertion order (Amenta, Choi and Rote 2003), as `CGAL::spatial_sort` gives,
/// but on several threads: random rounds that grow fourfold, each along a Hilbert curve. Large
/// rounds are first cut into tiles.
void sort_for_insertion(std::span<Entry> entries) {
  constexpr std::size_t kLargestTile = std::size_t{1} << 14;
  CGAL::Random random(0);
  CGAL::cpp98::random_shuffle(entries.begin(), entries.end(), random);
  std::vector<std::span<Entry>> tiles;
  for (std::size_t end = entries.size(); end > 0; end /= 4)
    tiles.push_back(entries.subspan(end / 4, end - end / 4));
  for (int axis = 0; !tiles.empty(); axis = 1 - axis) {
    parallel_for(tiles.size(), chunk_for(tiles.size(), entries.size()), [&](std::size_t i) {
      const std::span<Entry> tile = tiles[i];
      stop_point(tile.size());
      if (tile.size() > kLargestTile) {
        std::ranges::nth_element(tile, tile.subspan(tile.size() / 2).begin(), {},
                                 [axis](const Entry& entry) { return entry.first[axis]; });
        return;
      }
      using Traits =
          CGAL::Spatial_sort_traits_adapter_2<Kernel, CGAL::First_of_pair_property_map<Entry>>;
      CGAL::hilbert_sort(tile.begin(), tile.end(), Traits());
    });
    std::vector<std::span<Entry>> halves;
    for (const std::span<Entry> tile : tiles) {
      if (tile.size() > kLargestTile)
        halves.insert(halves.end(), {tile.first(tile.size() / 2), tile.subspan(tile.size() / 2)});
    }
    tiles = std::move(halves);
  }
}

/// A constrained Delaunay triangulation that rings are drawn on. Every segment drawn so far is
/// either a constrained edge, or is split into two that were drawn. A segment is split only at a
/// point in its box, so its parts shrink and splitting ends.
class Canvas {
 public:
  /// Inserts the points, and returns each ring as its nodes, numbered in order of appearance.
  std::vector<Loop> plot(const std::vector<Polygon>& polygons) {
    const std::vector<Vertex> plotted = insert_points(polygons);
    vertices_.reserve(cdt_.number_of_vertices());
    std::vector<Loop> loops;
    auto vertex = plotted.begin();
    for_each_ring(polygons, [&](RingName name, const Ring& ring) {
      std::vector<NodeId> nodes;
      nodes.reserve(ring.size() + 1);  // It may yet be closed.
      nodes.resize(ring.size());
      for (NodeId& node : nodes) node = number(*vertex++);
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
      loops.push_back({name, std::move(nodes)});
    });
    return loops;
  }

  void draw(const std::vector<NodeId>& line) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      pending_.emplace_back(vertices_[line[i - 1]], vertices_[line[i]]);
      while (!pending_.empty()) {
        stop_point();
        const auto [a, b] = pending_.back();
        pending_.pop_back();
        if (!splits_.contains(key(a->info(), b->info()))) draw_segment(a, b);
      }
    }
  }

  /// Adds the nodes at which the line's segments were split.
  void refine(std::vector<NodeId>& line) const {
    if (splits_.empty() || line.size() < 2) return;
    std::vector<NodeId> refined{line.front()};
    std::vector<NodeId> ahead(line.rbegin(), line.rend() - 1);
    while (!ahead.empty()) {
      stop_point();
      if (const auto found = splits_.find(key(refined.back(), ahead.back()));
          found != splits_.end()) {
        ahead.push_back(found->second);
      } else {
        refined.push_back(ahead.back());
        ahead.pop_back();
      }
    }
    line = std::move(refined);
  }

  Triangulation flatten() {
    for (const Vertex corner : corners_) number(corner);
    Triangulation flat;
    flat.points.reserve(vertices_.size());
    for (const Vertex v : vertices_) flat.points.push_back(point_of(v));

    flat.faces.resize(number_faces());
    for (const auto face : cdt_.finite_face_handles()) {
      stop_point();
      Face& copy = flat.faces[face->info()];
      for (int side = 0, i = lowest_corner(face); side < 3; ++side, i = Cdt::ccw(i)) {
        copy.nodes[side] = face->vertex(i)->info();
        const FaceId other = face->neighbor(Cdt::cw(i))->info();
        copy.twins[side] = other == kNo<FaceId> ? kNo<SideId> : side_id(other, 0);
      }
    }
    // Now that every face has its nodes, each twin can find its side.
    parallel_for(flat.faces.size(), kChunk, [&](std::size_t id) {
      Face& face = flat.faces[static_cast<FaceId>(id)];
      for (std::uint32_t side = 0; side < 3; ++side) {
        if (face.twins[side] == kNo<SideId>) continue;
        const FaceId other = face_of(face.twins[side]);
        const auto& nodes = flat.faces[other].nodes;
        const auto end = std::ranges::find(nodes, face.nodes[next_side(side)]);
        face.twins[side] = side_id(other, static_cast<std::uint32_t>(end - nodes.begin()));
      }
    });
    return flat;
  }

 private:
  static constexpr std::size_t kChunk = 8192;
  /// A crossing is constructed in exact arithmetic, which takes as long as this many insertions.
  static constexpr std::size_t kStepsPerCrossing = 16;

  static std::uint64_t key(NodeId a, NodeId b) {
    return std::uint64_t{raw(std::min(a, b))} << 32 | raw(std::max(a, b));
  }

  static int lowest_corner(Cdt::Face_handle face) {
    return std::min(
        {0, 1, 2}, [&](int i, int j) { return face->vertex(i)->info() < face->vertex(j)->info(); });
  }

  static Cdt::Face_handle next_around(Vertex v, Cdt::Face_handle face) {
    return face->neighbor(Cdt::ccw(face->index(v)));
  }

  NodeId number(Vertex v) {
    if (v->info() == kNo<NodeId>) v->info() = vertices_.add(v);
    return v->info();
  }

  Vertex insert(const Cdt::Point& point, Vertex near) {
    stop_point();
    Cdt::Locate_type type{};
    int i = 0;
    const Cdt::Face_handle face =
        cdt_.locate(point, type, i, near == Vertex() ? Cdt::Face_handle() : near->face());
    if (type == Cdt::VERTEX) return face->vertex(i);  // CGAL would test every edge around it.
    const bool on_segment = type == Cdt::EDGE && face->is_constrained(i);
    const auto [a, b] = on_segment ? ends(face, i) : std::pair<Vertex, Vertex>();
    const Vertex v = cdt_.insert(point, type, face, i);
    v->info() = kNo<NodeId>;
    if (on_segment) split(a, b, v);
    return v;
  }

  /// The vertex of each input point.
  std::vector<Vertex> insert_points(const std::vector<Polygon>& polygons) {
    std::vector<Entry> entries;
    Box box;
    for_each_ring(polygons, [&](RingName, const Ring& ring) {
      for (const Point p : ring) {
        entries.emplace_back(Cdt::Point(p.x, p.y), entries.size());
        box.add(p);
      }
    });
    sort_for_insertion(entries);
    NEARWAY_ASSERT(box.longer_side() > 0);

    // With the box first, CGAL never scans a flat triangulation or a long convex hull. It is
    // far away so that the hull's edges still arise unforced: forcing one can take quadratic time.
    constexpr double kBoxWidths = 0x1p30;
    const double margin = kBoxWidths * std::max(box.max.x - box.min.x, box.max.y - box.min.y);
    for (const double x : {box.min.x - margin, box.max.x + margin}) {
      for (const double y : {box.min.y - margin, box.max.y + margin}) {
        corners_.push_back(insert({x, y}, Vertex()));
      }
    }
    plotted_ = entries.size();
    std::vector<Vertex> plotted(entries.size());
    Vertex last;
    for (const auto& [point, index] : entries) plotted[index] = last = insert(point, last);
    return plotted;
  }

  /// Constrains the edge between two vertices, if there is one. Turning about both at once finds it
  /// quickly even where thousands of rings meet.
  bool constrain_edge(Vertex a, Vertex b) {
    const auto constrain = [&](Cdt::Face_handle face, Vertex from, Vertex to) {
      const int i = face->index(from);
      if (face->vertex(Cdt::ccw(i)) != to) return false;
      face->set_constraint(Cdt::cw(i), true);
      face->neighbor(Cdt::cw(i))->set_constraint(cdt_.mirror_index(face, Cdt::cw(i)), true);
      return true;
    };
    Cdt::Face_handle at_a = a->face();
    Cdt::Face_handle at_b = b->face();
    do {
      if (constrain(at_a, a, b) || constrain(at_b, b, a)) return true;
      at_a = next_around(a, at_a);
      at_b = next_around(b, at_b);
    } while (at_a != a->face() && at_b != b->face());
    return false;
  }

  void draw_segment(Vertex a, Vertex b) {
    if (constrain_edge(a, b)) return;
    // Vertices exactly on the segment come first, before a rounded crossing bends it off them.
    std::vector<Cdt::Edge> crossed;
    if (const Vertex reached = trace(a, b, crossed); reached != b) {
      split(a, b, reached);
    } else if (crossed.empty()) {
      cdt_.insert_constraint(a, b);
    } else {
      cross_at(a, b, crossed[crossed.size() / 2]);  // Halving keeps the bends from adding up.
    }
  }

  /// The first vertex on the segment after `a`, and the constrained edges on the way there.
  Vertex trace(Vertex a, Vertex b, std::vector<Cdt::Edge>& crossed) const {
    const auto side = [&](Vertex v) { return orientation(point_of(a), point_of(b), point_of(v)); };
    Cdt::Face_handle face = a->face();
    int i = face->index(a);
    while (side(face->vertex(Cdt::ccw(i))) > 0 || side(face->vertex(Cdt::cw(i))) <= 0) {
      face = next_around(a, face);
      i = face->index(a);
    }
    if (const Vertex right = face->vertex(Cdt::ccw(i)); side(right) == 0) return right;
    while (true) {
      if (face->is_constrained(i)) crossed.emplace_back(face, i);
      const int apex = cdt_.mirror_index(face, i);
      face = face->neighbor(i);
      const int apex_side = side(face->vertex(apex));
      if (apex_side == 0) return face->vertex(apex);
      i = apex_side > 0 ? Cdt::ccw(apex) : Cdt::cw(apex);
    }
  }

  static std::pair<Vertex, Vertex> ends(Cdt::Face_handle face, int i) {
    return {face->vertex(Cdt::ccw(i)), face->vertex(Cdt::cw(i))};
  }

  /// Redraws a segment and the constrained edge that it crosses, through one vertex.
  void cross_at(Vertex a, Vertex b, Cdt::Edge edge) {
    if (++crossings_ > limits::kCrossings + plotted_) {
      throw Error("the rings cross more than " + std::to_string(crossings_ - 1) +
                  " times, which is the limit for so many vertices");
    }
    stop_point(kStepsPerCrossing);
    const auto [c, d] = ends(edge.first, edge.second);
    const Point p = meeting_point(point_of(a), point_of(b), point_of(c), point_of(d));
    cdt_.remove_constrained_edge(edge.first, edge.second);
    const Vertex middle = insert({p.x, p.y}, c);
    split(a, b, middle);
    split(c, d, middle);
  }

  void split(Vertex a, Vertex b, Vertex middle) {
    if (middle == a || middle == b) {
      pending_.emplace_back(a, b);
      return;
    }
    splits_.emplace(key(a->info(), b->info()), number(middle));
    pending_.emplace_back(middle, b);
    pending_.emplace_back(a, middle);
  }

  /// Lists the faces whose lowest node is `v`, in the order of their second nodes.
  void list_faces(Vertex v, std::vector<Cdt::Face_handle>& faces) const {
    faces.clear();
    Cdt::Face_handle face = v->face();
    do {
      if (face->vertex(lowest_corner(face)) == v && !cdt_.is_infinite(face)) faces.push_back(face);
      face = next_around(v, face);
    } while (face != v->face());
    std::ranges::sort(faces, {},
                      [&](Cdt::Face_handle f) { return f->vertex(Cdt::ccw(f->index(v)))->info(); });
  }

  /// Numbers the faces in the order of their lowest nodes, and returns their count. CGAL's own
  /// order varies with addresses, and scatters neighbours through memory.
  std::size_t number_faces() {
    cdt_.infinite_vertex()->info() = kNo<NodeId>;
    IdVector<NodeId, std::uint32_t> starts(vertices_.size() + 1);
    for (const auto face : cdt_.all_face_handles()) {
      stop_point();
      face->info() = kNo<FaceId>;
      if (!cdt_.is_infinite(face)) ++starts[face->vertex(lowest_corner(face))->info()];
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    parallel_for_chunks(vertices_.size(), kChunk, [&](std::size_t begin, std::size_t end) {
      std::vector<Cdt::Face_handle> faces;
      std::uint32_t id = starts[static_cast<NodeId>(begin)];
      stop_point(end - begin);
      for (const Vertex v : std::span(vertices_).subspan(begin, end - begin)) {
        list_faces(v, faces);
        for (const Cdt::Face_handle face : faces) face->info() = FaceId{id++};
      }
    });
    return starts.back();
  }

  Cdt cdt_;
  std::size_t plotted_ = 0;
  std::size_t crossings_ = 0;
  std::vector<Vertex> corners_;
  IdVector<NodeId, Vertex> vertices_;
  std::unordered_map<std::uint64_t, NodeId> splits_;
  std::vector<std::pair<Vertex, Vertex>> pending_;
};

}  // namespace

Overlay overlay(const std::vector<Polygon>& polygons, std::size_t lines) {
  NEARWAY_ASSERT(lines <= polygons.size());
  Canvas canvas;
  std::vector<Loop> loops = canvas.plot(polygons);
  const std::size_t rings = loops.size() - lines;
  for (auto& [name, nodes] : std::span(loops).first(rings)) {
    if (nodes.size() > 1 && nodes.front() != nodes.back()) nodes.push_back(nodes.front());
  }
  for (const Loop& loop : loops) canvas.draw(loop.nodes);
  for (Loop& loop : loops) canvas.refine(loop.nodes);

  Overlay drawn{canvas.flatten(), {}};
  for (Loop& line : std::span(loops).subspan(rings)) drawn.lines.push_back(std::move(line.nodes));
  loops.resize(rings);
  for (auto& [name, nodes] : loops) {
    if (nodes.size() > 1) nodes.pop_back();
  }
  drawn.loops = std::move(loops);
  return drawn;
}

}  // namespace nearway
