// nearway._core: the library on plain arrays. The package's Python files make it pleasant.
#include <fmt/core.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <shared_mutex>

#include "analogs/decimals.h"
#include "arrays.h"
#include "geometry/limits.h"
#include "index/batches.h"
#include "mesh/grid.h"
#include "nearway/analogs.h"
#include "nearway/offline_index.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

using PolygonsIn = std::vector<std::vector<PointsIn>>;

std::vector<Polygon> polygons_of(const PolygonsIn& arrays) {
  std::vector<Polygon> polygons(arrays.size());
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    for (const PointsIn& ring : arrays[i]) {
      (&ring == arrays[i].data() ? polygons[i].outer : polygons[i].holes.emplace_back()) =
          copy_of(ring);
    }
  }
  return polygons;
}

nb::list list_of(std::vector<Polygon> polygons) {
  nb::list all;
  for (Polygon& polygon : polygons) {
    nb::list rings;
    rings.append(array_of(std::move(polygon.outer)));
    for (Ring& hole : polygon.holes) rings.append(array_of(std::move(hole)));
    all.append(rings);
  }
  return all;
}

nb::dict describe(const Domain& domain) {
  const DomainInfo& info = domain.info();
  nb::dict facts;
  facts["parts"] = info.parts;
  facts["holes"] = info.holes;
  facts["vertices"] = info.vertices;
  facts["area"] = info.area;
  nb::list repairs;
  for (const auto& [what, where] : info.repairs)
    repairs.append(fmt::format("at ({}, {}): {}", where.x, where.y, what));
  facts["repairs"] = repairs;
  return facts;
}

/// `measure(point)` of each point, across threads.
template <class T, class Measure>
std::vector<T> for_each_point(const PointsIn& array, unsigned threads, Measure measure) {
  const std::vector<Point> points = copy_of(array);
  return unlocked(threads, [&](const Batch& batch) {
    std::vector<T> results(points.size());
    for_each_chunk(points.size(), batch, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) results[i] = measure(points[i], i);
    });
    return results;
  });
}

void bind_domain(nb::module_& module) {
  nb::class_<Domain>(module, "Domain")
      .def(
          "__init__",
          [](Domain* self, const PolygonsIn& rings, bool lonlat, bool barrier,
             std::optional<std::array<double, 4>> extent, const PointsIn& around, double fill_holes,
             unsigned threads) {
            const std::vector<Polygon> polygons = polygons_of(rings);
            const std::vector<Point> points = copy_of(around);
            DomainOptions options{.lonlat = lonlat,
                                  .barrier = barrier,
                                  .around = points,
                                  .fill_holes = fill_holes,
                                  .threads = threads};
            if (const auto& e = extent)
              options.extent = Extent{{(*e)[0], (*e)[1]}, {(*e)[2], (*e)[3]}};
            new (self) Domain(unlocked([&] { return Domain(polygons, options); }));
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg())
      .def("info", describe)
      .def("outline", [](const Domain& self) { return list_of(self.outline()); })
      .def("contains",
           [](const Domain& self, const PointsIn& points, unsigned threads) {
             const auto holds = [&](Point point, std::size_t) {
               return self.contains(point) ? 1 : 0;
             };
             return array_of<bool>(for_each_point<std::uint8_t>(points, threads, holds),
                                   {points.shape(0)});
           })
      .def("nearest_points",
           [](const Domain& self, const PointsIn& points, unsigned threads) {
             const auto nearest = [&](Point p, std::size_t) {
               return std::isfinite(p.x + p.y) ? self.nearest_point(p) : p;
             };
             return array_of(for_each_point<Point>(points, threads, nearest));
           })
      .def("straight_distances",
           [](const Domain& self, const PointsIn& from, const PointsIn& to) {
             const std::vector<Point> ends = copy_of(to);
             const auto straight = [&](Point point, std::size_t i) {
               return self.straight_distance(point, ends.at(i));
             };
             return array_of(for_each_point<double>(from, 1, straight));
           })
      .def("distances",
           [](const Domain& self, const PointsIn& from, const PointsIn& to, unsigned threads) {
             return array_of(
                 unlocked(threads, [&self, a = copy_of(from), b = copy_of(to)](const Batch& batch) {
                   return self.distances(a, b, batch);
                 }));
           })
      .def("distance_matrix",
           [](const Domain& self, const PointsIn& from, const PointsIn& to, unsigned threads) {
             return array_of(
                 unlocked(threads, [&self, a = copy_of(from), b = copy_of(to)](const Batch& batch) {
                   return self.distance_matrix(a, b, batch);
                 }));
           })
      .def("path", [](const Domain& self, std::array<double, 2> a, std::array<double, 2> b) {
        return array_of(unlocked([&] { return self.path({a[0], a[1]}, {b[0], b[1]}); }));
      });
}

/// `k` columns for each query, padded with infinity and -1; or with `Wanted::kAll`, no padding.
struct Columns {
  std::vector<double> distances;
  std::vector<SiteId> ids;
  std::vector<std::int64_t> counts;

  Columns(const Answers& answers, std::size_t k) {
    const bool is_padded = k != Wanted::kAll;
    distances.reserve(is_padded ? k * answers.size() : 0);
    ids.reserve(distances.capacity());
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const std::span<const Neighbor> found = answers[i];
      for (std::size_t rank = 0; rank < (is_padded ? k : found.size()); ++rank) {
        const Neighbor neighbor = rank < found.size() ? found[rank] : Neighbor();
        distances.push_back(neighbor.distance);
        ids.push_back(neighbor.site);
      }
      if (!is_padded) counts.push_back(std::ssize(found));
    }
  }

  nb::object arrays() && {
    return nb::make_tuple(array_of(std::move(distances)), array_of(std::move(ids)),
                          array_of(std::move(counts)));
  }
};

/// A `k` of 0 stands for all.
Wanted wanted_of(std::size_t k, double max_distance, std::size_t queries) {
  if (k > limits::kMatrixPairs / std::max<std::size_t>(queries, 1)) {
    throw Error(fmt::format("{} neighbours of {} points are more than {}, which is the limit", k,
                            queries, limits::kMatrixPairs));
  }
  return {k == 0 ? Wanted::kAll : k, max_distance};
}

/// The lock is only ever taken without the GIL, so the two cannot wait for each other.
class SharedIndex {
 public:
  SharedIndex(const Domain& domain, const PointsIn& sites, const ListIn<SiteId>& ids,
              SiteId next_id, bool insert_only, bool shortcut, unsigned threads)
      : index_(unlocked([&, snapshot = Snapshot{copy_of(ids), copy_of(sites), next_id}] {
          return Index::restore(
              domain, snapshot,
              {insert_only ? Mode::kInsertOnly : Mode::kDynamic, shortcut, threads});
        })) {}

  template <class Work>
  auto read(unsigned threads, Work work) {
    return unlocked(threads, [&](const Batch& batch) {
      // An update that is waiting holds the turnstile, so that a stream of queries cannot starve
      // it.
      std::unique_lock turn(turnstile_);
      const std::shared_lock lock(mutex_);
      turn.unlock();
      return work(std::as_const(index_), batch);
    });
  }

  template <class Work>
  auto write(Work work) {
    return unlocked([&] {
      const std::scoped_lock first(turnstile_);
      const std::scoped_lock second(mutex_);
      return work(index_);
    });
  }

 private:
  std::mutex turnstile_;
  std::shared_mutex mutex_;
  Index index_;
};

void bind_indexes(nb::module_& module) {
  nb::class_<SharedIndex>(module, "Index")
      .def(nb::init<const Domain&, const PointsIn&, const ListIn<SiteId>&, SiteId, bool, bool,
                    unsigned>())
      .def("size",
           [](SharedIndex& self) {
             return self.read(1, [](const Index& index, const Batch&) { return index.size(); });
           })
      .def("snapshot",
           [](SharedIndex& self) {
             Snapshot state =
                 self.read(1, [](const Index& index, const Batch&) { return index.snapshot(); });
             return nb::make_tuple(array_of(std::move(state.sites)), array_of(std::move(state.ids)),
                                   state.next_id);
           })
      .def("insert",
           [](SharedIndex& self, const PointsIn& sites) {
             return array_of(self.write(
                 [points = copy_of(sites)](Index& index) { return index.insert(points); }));
           })
      .def("remove",
           [](SharedIndex& self, const ListIn<SiteId>& ids) {
             self.write([list = copy_of(ids)](Index& index) {
               index.remove(list);
               return true;
             });
           })
      .def("site",
           [](SharedIndex& self, SiteId id) {
             const Point site =
                 self.read(1, [&](const Index& index, const Batch&) { return index.site(id); });
             return std::tuple(site.x, site.y);
           })
      .def("query", [](SharedIndex& self, const PointsIn& array, std::size_t k, double max_distance,
                       unsigned threads) {
        const std::vector<Point> points = copy_of(array);
        const Wanted wanted = wanted_of(k, max_distance, points.size());
        return self
            .read(threads,
                  [&](const Index& index, const Batch& batch) {
                    return Columns(index.query(points, wanted, batch), wanted.k);
                  })
            .arrays();
      });

  nb::class_<OfflineIndex>(module, "OfflineIndex")
      .def("__init__",
           [](OfflineIndex* self, const Domain& domain, const PointsIn& sites,
              const ListIn<double>& born, const ListIn<double>& died, bool shortcut,
              unsigned threads) {
             new (self) OfflineIndex(
                 unlocked([&, points = copy_of(sites), from = copy_of(born), to = copy_of(died)] {
                   return OfflineIndex(domain, points, from, to, {shortcut, threads});
                 }));
           })
      .def("query", [](const OfflineIndex& self, const PointsIn& array, const ListIn<double>& when,
                       std::size_t k, double max_distance, unsigned threads) {
        const Wanted wanted = wanted_of(k, max_distance, array.shape(0));
        return unlocked(threads,
                        [&, points = copy_of(array), times = copy_of(when)](const Batch& batch) {
                          return Columns(self.query(points, times, wanted, batch), wanted.k);
                        })
            .arrays();
      });
}

/// The past, the present, the tolerance, and one for each past place or none.
using VariableIn = std::tuple<ListIn<double>, ListIn<double>, double, ListIn<double>>;

nb::object analogs(const Domain& domain, const PointsIn& past, const PointsIn& present,
                   const std::vector<VariableIn>& columns, bool strict, bool backward,
                   double max_distance, unsigned threads) {
  std::vector<std::vector<double>> held;
  held.reserve(3 * columns.size());
  std::vector<Variable> variables;
  for (const auto& [before, after, tolerance, tolerances] : columns) {
    variables.push_back({held.emplace_back(copy_of(before)), held.emplace_back(copy_of(after)),
                         tolerance, held.emplace_back(copy_of(tolerances))});
  }
  const std::vector<Analog> found =
      unlocked(threads, [&, from = copy_of(past), to = copy_of(present)](const Batch& batch) {
        return find_analogs(domain, from, to, variables, {strict, backward, max_distance}, batch);
      });
  const auto column = [&](auto field) {
    std::vector<decltype(field(found[0]))> values(found.size());
    std::ranges::transform(found, values.begin(), field);
    return array_of(std::move(values));
  };
  return nb::make_tuple(column([](const Analog& a) { return static_cast<std::uint8_t>(a.status); }),
                        column([](const Analog& a) { return a.place; }),
                        column([](const Analog& a) { return a.distance; }),
                        column([](const Analog& a) { return a.straight_distance; }),
                        column([](const Analog& a) { return a.bearing; }));
}

void bind_values(nb::module_& module) {
  module.def("analogs", analogs);
  module.def("as_decimals", [](const ListIn<float>& floats) {
    std::vector<double> values(floats.size());
    std::transform(floats.data(), floats.data() + floats.size(), values.begin(), as_decimal);
    return array_of(std::move(values));
  });
  module.def("decimal_differences", [](const ListIn<double>& a, const ListIn<double>& b) {
    std::vector<double> values = copy_of(a);
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
      values[i] = decimal_sum(values[i], -b.data()[i]);
    return array_of(std::move(values));
  });
  module.def(
      "outline_of_cells",
      [](const nb::ndarray<const bool, nb::ndim<2>, nb::c_contig, nb::device::cpu>& mask,
         std::array<double, 2> corner, std::array<double, 2> cell, bool lonlat) {
        const Grid grid{
            mask.shape(1), mask.shape(0), {corner[0], corner[1]}, {cell[0], 0}, {0, cell[1]}};
        std::vector<std::uint8_t> cells(mask.data(), mask.data() + mask.size());
        return list_of(unlocked([&] { return grid.outline(std::move(cells), lonlat); }));
      });
}

}  // namespace
}  // namespace nearway::python

NB_MODULE(_core, module) {
  using namespace nearway::python;
  // Threads that are still running at exit keep their objects.
  nb::set_leak_warnings(false);
  const nb::exception<nearway::Error> error(module, "Error", PyExc_ValueError);
  bind_domain(module);
  bind_indexes(module);
  bind_values(module);
}
