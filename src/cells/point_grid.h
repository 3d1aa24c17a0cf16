// Finds a value that was added at about the same point.
#pragma once

#include <cmath>
#include <map>
#include <utility>

#include "nearway/geometry.h"

namespace nearway::cells {

template <class T>
class PointGrid {
 public:
  /// What is found is within `reach`. What is within a third of that is found.
  explicit PointGrid(double reach) : side_(reach / 3) {}

  /// Null if there is none.
  [[nodiscard]] const T* find(Point point) const {
    const auto [x, y] = square_of(point);
    for (const double column : {x, x - 1, x + 1}) {
      const auto near = values_.lower_bound({column, y - 1});
      if (near != values_.end() && near->first <= std::pair(column, y + 1)) return &near->second;
    }
    return nullptr;
  }

  const T& add(Point point, T value) { return values_[square_of(point)] = std::move(value); }

 private:
  [[nodiscard]] std::pair<double, double> square_of(Point point) const {
    return {std::floor(point.x / side_), std::floor(point.y / side_)};
  }

  double side_;
  std::map<std::pair<double, double>, T> values_;
};

}  // namespace nearway::cells
