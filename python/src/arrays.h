// NumPy arrays in and out. Those that come in are copied, since another thread could change them
// once the GIL is released.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "aligned_array.h"
#include "nearway/domain.h"
#include "nearway/shapes.h"

namespace nearway::python {

namespace nb = nanobind;

template <class T>
using ListIn = AlignedArray<T, nb::ndim<1>>;
using PointsIn = AlignedArray<double, nb::shape<-1, 2>>;

template <class T>
std::vector<T> copy_of(const ListIn<T>& list) {
  return {list.data(), list.data() + list.size()};
}

inline std::vector<Point> copy_of(const PointsIn& array) {
  std::vector<Point> points;
  points.reserve(array.shape(0));
  for (std::size_t i = 0; i < array.size(); i += 2)
    points.push_back({array.data()[i], array.data()[i + 1]});
  return points;
}

/// Takes over the values' memory, as an array of `Item`.
template <class Item, class T>
nb::object array_of(std::vector<T> values, std::initializer_list<std::size_t> shape) {
  auto held = std::make_unique<std::vector<T>>(std::move(values));
  void* data = held->data();
  const nb::capsule owner(
      held.get(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  std::ignore = held.release();
  return nb::cast(nb::ndarray<nb::numpy, Item>(data, shape, owner));
}

template <class T>
nb::object array_of(std::vector<T> values) {
  const std::size_t size = values.size();
  return array_of<T>(std::move(values), {size});
}

inline nb::object array_of(std::vector<Point> points) {
  const std::size_t size = points.size();
  return array_of<double>(std::move(points), {size, 2});
}

inline std::vector<std::uint8_t> mask_of(const ListIn<bool>& list) {
  return {list.data(), list.data() + list.size()};
}

using ExtentIn = std::optional<std::array<double, 4>>;

inline std::optional<Extent> extent_of(const ExtentIn& box) {
  if (!box) return std::nullopt;
  const auto [west, south, east, north] = *box;
  return Extent{{west, south}, {east, north}};
}

inline ExtentIn ends_of(const std::optional<Extent>& box) {
  if (!box) return std::nullopt;
  return std::array{box->min.x, box->min.y, box->max.x, box->max.y};
}

using PolygonsIn = std::vector<std::vector<PointsIn>>;

inline std::vector<Polygon> polygons_of(const PolygonsIn& arrays) {
  std::vector<Polygon> polygons(arrays.size());
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    for (const PointsIn& ring : arrays[i]) {
      (&ring == arrays[i].data() ? polygons[i].outer : polygons[i].holes.emplace_back()) =
          copy_of(ring);
    }
  }
  return polygons;
}

using ShapesIn = std::pair<PolygonsIn, std::vector<PointsIn>>;

inline Shapes shapes_of(const ShapesIn& arrays) {
  Shapes shapes{polygons_of(arrays.first)};
  for (const PointsIn& line : arrays.second) shapes.lines.push_back(copy_of(line));
  return shapes;
}

inline nb::list list_of(std::vector<Polygon> polygons) {
  nb::list all;
  for (Polygon& polygon : polygons) {
    nb::list rings;
    rings.append(array_of(std::move(polygon.outer)));
    for (Ring& hole : polygon.holes) rings.append(array_of(std::move(hole)));
    all.append(rings);
  }
  return all;
}

}  // namespace nearway::python
