#include "simple/paths/path.h"

namespace nearway {

Path::Leg::Leg(const PathTrees& trees, ByHand<CornerId> first, const Funnel& funnel,
               const Piece& exit) {
  const auto run = [&](CornerId lowest, CornerId highest) {
    return Run{lowest, trees[lowest].depth - trees[highest].depth + 1};
  };
  if (funnel.apex_vertex != kNo<VertexId>) to_apex_ = run(first[kRight], trees.apex(first)[kRight]);
  if (!exit.is_apex()) from_apex_ = run(funnel.first[exit.hand], exit.corner);
}

CornerId Path::Leg::corner(const PathTrees& trees, std::size_t i) const {
  const bool before_apex = i < to_apex_.size;
  const CornerId lowest = before_apex ? to_apex_.lowest : from_apex_.lowest;
  return trees.ancestor(lowest, trees[lowest].depth - (before_apex ? i : i - to_apex_.size));
}

Path::Path(const PathTrees& trees, Point from, Point to, Leg from_leg, Leg to_leg)
    : trees_(&trees),
      ends_{from, to},
      legs_{from_leg, to_leg},
      kept_{Range{0, from_leg.size()}, Range{0, to_leg.size()}} {
  // An end may lie on its own first corner, and the legs may meet at an end of the diagonal.
  for (const unsigned leg : {0U, 1U}) {
    if (kept_[leg].size() > 0 && leg_point(leg, 0) == ends_[leg]) ++kept_[leg].begin;
  }
  const std::size_t last_before_diagonal = kept_[0].size();
  if (size() > 2 && (*this)[last_before_diagonal] == (*this)[last_before_diagonal + 1]) {
    --kept_[last_before_diagonal > 0 ? 0 : 1].end;
  }
}

Point Path::operator[](std::size_t i) const {
  const unsigned leg = i <= kept_[0].size() ? 0 : 1;
  const std::size_t from_end = leg == 0 ? i : size() - 1 - i;
  return from_end == 0 ? ends_[leg] : leg_point(leg, kept_[leg].begin + from_end - 1);
}

std::vector<Point> Path::vertices() const {
  std::vector<Point> points(size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = (*this)[i];
  return points;
}

}  // namespace nearway
