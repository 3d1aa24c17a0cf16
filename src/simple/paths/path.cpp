#include "simple/paths/path.h"

#include "base/check.h"

namespace nearway {

Point Way::operator[](int i) const {
  NEARWAY_ASSERT(0 <= i && i < size());
  return i < stem_size() ? climb(stem, stem->depth - i, kEveryEdge)->point
                         : rest.at(size() - 1 - i)->point;
}

Path::Path(Point from, Point to, const Leg& from_leg, const Leg& to_leg)
    : ends_{from, to}, legs_{from_leg, to_leg} {
  // An end may lie on its own first corner, and the legs may meet at an end of the diagonal.
  for (const unsigned i : {0U, 1U}) {
    if (legs_[i].size() > 0 && legs_[i].way[0] == ends_[i]) ++legs_[i].begin;
  }
  const std::size_t last_before_diagonal = legs_[0].size();
  if (size() > 2 && (*this)[last_before_diagonal] == (*this)[last_before_diagonal + 1]) {
    --legs_[last_before_diagonal > 0 ? 0 : 1].end;
  }
}

Point Path::operator[](std::size_t i) const {
  NEARWAY_ASSERT(i < size());
  const unsigned side = i <= legs_[0].size() ? 0 : 1;
  const auto from_end = static_cast<int>(side == 0 ? i : size() - 1 - i);
  return from_end == 0 ? ends_[side] : legs_[side].way[legs_[side].begin + from_end - 1];
}

std::vector<Point> Path::vertices() const {
  std::vector<Point> points(size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = (*this)[i];
  return points;
}

}  // namespace nearway
