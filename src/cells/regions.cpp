#include "cells/regions.h"

#include <algorithm>
#include <utility>

#include "base/stop.h"
#include "geometry/ground.h"
#include "geometry/predicates.h"
#include "mesh/coverage.h"

namespace nearway::cells {
namespace {

/// What stands on a side of a face.
enum Wall : std::uint8_t { kNoWall, kLine, kGap };

void for_each_face(const Triangulation& mesh, auto visit) {
  for (std::uint32_t face = 0; face < mesh.faces.size(); ++face) {
    stop_point();
    visit(FaceId{face});
  }
}

std::array<SideId, 3> sides_of(FaceId face) {
  return {side_id(face, 0), side_id(face, 1), side_id(face, 2)};
}

/// For a ring that does not touch itself.
bool is_anticlockwise(const Ring& ring) {
  const auto lowest = static_cast<std::size_t>(
      std::ranges::min_element(ring, {}, [](Point p) { return std::pair(p.x, p.y); }) -
      ring.begin());
  return orientation(ring[(lowest + ring.size() - 1) % ring.size()], ring[lowest],
                     ring[(lowest + 1) % ring.size()]) > 0;
}

/// Gives a polygon the rings of a closed walk. One that touches itself would not be valid, so the
/// walk is cut wherever it comes back to a node.
class RingCutter {
 public:
  explicit RingCutter(const Triangulation& mesh) : mesh_(mesh), is_open_(mesh.points.size()) {}

  void go_to(NodeId node, Polygon& polygon) {
    if (std::exchange(is_open_[node], 1) == 0) return walk_.push_back(node);
    Ring ring{mesh_.points[node]};
    for (; walk_.back() != node; walk_.pop_back()) {
      ring.push_back(mesh_.points[walk_.back()]);
      is_open_[walk_.back()] = 0;
    }
    std::reverse(ring.begin() + 1, ring.end());
    (is_anticlockwise(ring) ? polygon.outer : polygon.holes.emplace_back()) = std::move(ring);
  }

  void close(Polygon& polygon) {
    go_to(walk_.front(), polygon);
    is_open_[walk_.front()] = 0;
    walk_.clear();
  }

 private:
  const Triangulation& mesh_;
  IdVector<NodeId, std::uint8_t> is_open_;
  std::vector<NodeId> walk_;
};

}  // namespace

IdVector<FaceId, RegionId> Regions::flood(auto joins) const {
  IdVector<FaceId, RegionId> sets(mesh_.faces.size(), kNo<RegionId>);
  std::uint32_t count = 0;
  std::vector<FaceId> stack;
  for_each_face(mesh_, [&](FaceId first) {
    if (inside_[first] == 0 || sets[first] != kNo<RegionId>) return;
    sets[first] = RegionId{count++};
    for (stack = {first}; !stack.empty();) {
      const FaceId face = stack.back();
      stack.pop_back();
      stop_point();
      for (const SideId side : sides_of(face)) {
        const FaceId other = face_of(mesh_.twin(side));
        if (inside_[other] == 0 || sets[other] != kNo<RegionId> || !joins(side)) continue;
        sets[other] = sets[first];
        stack.push_back(other);
      }
    }
  });
  return sets;
}

Regions::Regions(std::vector<Polygon> outline, std::vector<Line> lines, const Plan& plan,
                 bool lonlat)
    : lonlat_(lonlat) {
  for (Line& line : lines) outline.push_back({std::move(line)});
  Overlay drawn = overlay(outline, lines.size());
  outline = {};
  inside_ = find_coverage(drawn, {}).inside;
  mesh_ = std::move(drawn.triangulation);
  mark_walls(drawn, plan);
  regions_ = flood([&](SideId side) { return walls_[side] == kNoWall; });
  absorb_slivers(plan);
  find_probes(plan);
}

void Regions::mark_walls(const Overlay& drawn, const Plan& plan) {
  enum : std::uint8_t { kOffLines, kOnLine, kEnd };
  IdVector<NodeId, std::uint8_t> nodes(mesh_.points.size(), kOffLines);
  std::vector<std::pair<NodeId, NodeId>> steps;
  for (const std::vector<NodeId>& line : drawn.lines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      steps.emplace_back(std::minmax(line[i - 1], line[i]));
      nodes[line[i]] = std::max<std::uint8_t>(nodes[line[i]], kOnLine);
    }
    nodes[line.front()] = nodes[line.back()] = kEnd;
  }
  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  IdVector<NodeId, std::uint32_t> degrees(mesh_.points.size());
  for (const auto& [low, high] : steps) {
    ++degrees[low];
    ++degrees[high];
  }
  for (const Loop& loop : drawn.loops) {
    for (const NodeId node : loop.nodes) degrees[node] += 2;
  }
  walls_.resize(4 * mesh_.faces.size());
  for_each_face(mesh_, [&](FaceId face) {
    for (const SideId side : sides_of(face)) {
      const std::pair<NodeId, NodeId> step = std::minmax({mesh_.from(side), mesh_.to(side)});
      const auto [least, most] = std::minmax(nodes[step.first], nodes[step.second]);
      if (inside_[face] == 0 || most == kOffLines) continue;
      if (least != kOffLines && std::ranges::binary_search(steps, step)) {
        walls_[side] = kLine;
      } else if (most == kEnd && length(side) <= plan.widest_gap) {
        walls_[side] = kGap;  // A needless wall does no harm, since both its sides get one label.
      }
    }
  });
  for_each_face(mesh_, [&](FaceId face) {
    for (const SideId side : sides_of(face)) {
      if (inside_[face] != 0 && degrees[mesh_.from(side)] == 1) close_beside(side, plan);
    }
  });
}

/// Where two anchors all but tie, their lines run side by side for a while, and then each just
/// ends. For a side that starts at such an end, this shuts the face if the far side is close by.
void Regions::close_beside(SideId side, const Plan& plan) {
  const Point end = mesh_.points[mesh_.from(side)];
  const SideId far = next(side);
  const double gap =
      Ground(end, lonlat_).gap(end, mesh_.points[mesh_.from(far)], mesh_.points[mesh_.to(far)]);
  if (gap > std::max(plan.tolerance, plan.widest_gap)) return;
  for (const SideId near : {side, next(far)}) {
    if (walls_[near] == kNoWall) walls_[near] = walls_[mesh_.twin(near)] = kGap;
  }
}

/// A region that is no thicker than a rounding joins its neighbour across its longest side.
void Regions::absorb_slivers(const Plan& plan) {
  const IdVector<RegionId, FaceId> faces = roomiest();
  IdVector<RegionId, std::pair<double, SideId>> longest(faces.size());
  for_each_face(mesh_, [&](FaceId face) {
    if (inside_[face] == 0) return;
    for (const SideId side : sides_of(face)) {
      const FaceId other = face_of(mesh_.twin(side));
      if (inside_[other] == 0 || regions_[other] == regions_[face] ||
          inradius(faces[regions_[face]]) > plan.rounding)
        continue;
      // Toward a thicker one, so that no chain of them joins two thick ones.
      const auto key = [&](FaceId f) {
        return std::pair(inradius(faces[regions_[f]]), regions_[f]);
      };
      if (key(other) > key(face))
        longest[regions_[face]] = std::max(longest[regions_[face]], {length(side), side});
    }
  });
  for (const auto& [length, side] : longest) {
    if (length > 0) walls_[side] = walls_[mesh_.twin(side)] = kNoWall;
  }
  regions_ = flood([&](SideId side) { return walls_[side] == kNoWall; });
}

void Regions::find_probes(const Plan& plan) {
  for (const FaceId face : roomiest()) probes_.push_back({regions_[face], centre(face)});
  size_ = probes_.size();
  for_each_face(mesh_, [&](FaceId face) {
    const bool is_by_idle_line = std::ranges::any_of(sides_of(face), [&](SideId side) {
      return walls_[side] == kLine && regions_[face_of(mesh_.twin(side))] == regions_[face];
    });
    if (is_by_idle_line && inradius(face) > 2 * plan.tolerance)
      probes_.push_back({regions_[face], centre(face)});
  });
}

IdVector<RegionId, FaceId> Regions::roomiest() const {
  IdVector<RegionId, FaceId> faces;
  IdVector<RegionId, double> radii;
  for_each_face(mesh_, [&](FaceId face) {
    if (inside_[face] == 0) return;
    const RegionId region = regions_[face];
    if (raw(region) == faces.size()) {
      faces.push_back(face);
      radii.push_back(0);
    }
    if (const double radius = inradius(face); radius > radii[region])
      std::tie(radii[region], faces[region]) = std::pair(radius, face);
  });
  return faces;
}

double Regions::length(SideId side) const {
  const Point a = mesh_.points[mesh_.from(side)];
  const Point b = mesh_.points[mesh_.to(side)];
  return Ground(0.5 * (a + b), lonlat_).distance(a, b);
}

double Regions::inradius(FaceId face) const {
  const auto [i, j, k] = mesh_.faces[face].nodes;
  const std::array corners{mesh_.points[i], mesh_.points[j], mesh_.points[k]};
  const Ground ground(centre(face), lonlat_);
  return 2 * signed_area(corners) * ground.scale().x * ground.scale().y /
         (ground.distance(corners[0], corners[1]) + ground.distance(corners[1], corners[2]) +
          ground.distance(corners[2], corners[0]));
}

Point Regions::centre(FaceId face) const {
  const auto [i, j, k] = mesh_.faces[face].nodes;
  return (1.0 / 3) * (mesh_.points[i] + mesh_.points[j] + mesh_.points[k]);
}

void Regions::unite(std::span<const SiteId> labels,
                    const std::function<void(SiteId, Polygon)>& visit) const {
  const auto label = [&](FaceId face) {
    return inside_[face] != 0 ? labels[raw(regions_[face])] : -1;
  };
  const auto is_inner = [&](SideId side) {
    return label(face_of(side)) == label(face_of(mesh_.twin(side)));
  };
  const IdVector<FaceId, RegionId> sets = flood(is_inner);
  IdVector<RegionId, std::pair<SiteId, Polygon>> polygons;
  IdVector<SideId, std::uint8_t> is_traced(walls_.size());
  RingCutter cutter(mesh_);
  for_each_face(mesh_, [&](FaceId face) {
    if (inside_[face] == 0) return;
    if (raw(sets[face]) == polygons.size()) polygons.emplace_back(label(face), Polygon());
    for (SideId side : sides_of(face)) {
      if (label(face) < 0 || is_traced[side] != 0 || is_inner(side)) continue;
      Polygon& polygon = polygons[sets[face]].second;
      while (std::exchange(is_traced[side], 1) == 0) {
        cutter.go_to(mesh_.from(side), polygon);
        for (side = next(side); is_inner(side);) side = next(mesh_.twin(side));
      }
      cutter.close(polygon);
    }
  });
  for (auto& [own, polygon] : polygons) {
    if (own >= 0) visit(own, std::move(polygon));
  }
}

}  // namespace nearway::cells
