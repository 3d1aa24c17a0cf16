#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>

#include "arrays.h"
#include "base/stop.h"
#include "bindings.h"
#include "nearway/cells.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"
#include "unlocked.h"

namespace nearway::python {
namespace {

/// `k` columns for each query, padded with infinity and -1; or with `Wanted::kAll`, no padding.
struct Columns {
  std::vector<double> distances;
  std::vector<SiteId> ids;
  std::vector<std::int64_t> counts;

  Columns(const auto& answers, std::size_t k) {
    const bool is_padded = k != Wanted::kAll;
    distances.reserve(is_padded ? k * answers.size() : 0);
    ids.reserve(distances.capacity());
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const auto& found = answers[i];
      for (std::size_t rank = 0; rank < (is_padded ? k : found.size()); ++rank) {
        const Neighbor neighbor =
            rank < found.size() ? Neighbor{found[rank].site, found[rank].distance} : Neighbor();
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
  // Each query gets `k` columns, however few sites there are.
  constexpr std::size_t kMostColumns = 1'000'000'000;
  if (k > kMostColumns / std::max<std::size_t>(queries, 1)) {
    throw Error(std::to_string(k) + " neighbours of " + std::to_string(queries) +
                " points are more than " + std::to_string(kMostColumns) + ", which is the limit");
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
      // A signal handler runs on the thread that it interrupts, which may hold the lock already.
      if (InUse::has(&index_)) refuse_reentry();
      if (InUse::has(&mutex_)) return work(std::as_const(index_), batch);
      // An update that is waiting holds the turnstile, so that a stream of queries cannot starve
      // it.
      std::unique_lock turn(turnstile_);
      const std::shared_lock lock(mutex_);
      turn.unlock();
      const InUse locked(&mutex_);
      return work(std::as_const(index_), batch);
    });
  }

  template <class Work>
  auto write(Work work) {
    return unlocked([&] {
      if (InUse::has(&mutex_)) refuse_reentry();
      const std::scoped_lock first(turnstile_);
      const std::scoped_lock second(mutex_);
      const InUse locked(&mutex_);
      const InUse changing(&index_);
      return work(index_);
    });
  }

 private:
  std::mutex turnstile_;
  std::shared_mutex mutex_;
  Index index_;
};

nb::object cells_of(SharedIndex& self, double within, std::optional<double> tolerance,
                    unsigned threads) {
  Cells found = self.read(threads, [&](const Index& index, const Batch& batch) {
    return find_cells(index, {within, tolerance}, batch);
  });
  std::vector<SiteId> ids;
  std::vector<double> areas;
  nb::list polygons;
  for (Cell& cell : found.cells) {
    ids.push_back(cell.site);
    areas.push_back(cell.area);
    polygons.append(list_of(std::move(cell.polygons)));
  }
  return nb::make_tuple(array_of(std::move(ids)), array_of(std::move(areas)), polygons,
                        found.tolerance);
}

/// The arrays that `Index.query` gives, and the feet of the paths.
nb::object approaches(const ShapeIndex& self, const PointsIn& array, std::size_t k,
                      double max_distance, unsigned threads) {
  const Wanted wanted = wanted_of(k, max_distance, array.shape(0));
  const auto found = unlocked(threads, [&, points = copy_of(array)](const Batch& batch) {
    return self.query(points, wanted, batch);
  });
  std::vector<Point> feet;
  for (const std::vector<Approach>& ways : found) {
    for (std::size_t rank = 0; rank < std::max(k, ways.size()); ++rank)
      feet.push_back(rank < ways.size() ? ways[rank].foot : Point{NAN, NAN});
  }
  return nb::make_tuple(Columns(found, wanted.k).arrays(), array_of(std::move(feet)));
}

void bind_shape_index(nb::module_& module) {
  nb::class_<ShapeIndex>(module, "ShapeIndex")
      .def("__init__",
           [](ShapeIndex* self, const Domain& domain, const std::vector<ShapesIn>& arrays,
              double snap, unsigned threads) {
             std::vector<Shapes> sites;
             for (const ShapesIn& site : arrays) sites.push_back(shapes_of(site));
             new (self) ShapeIndex(unlocked(
                 [&] { return ShapeIndex(domain, sites, {.snap = snap, .threads = threads}); }));
           })
      .def("error_bound",
           [](const ShapeIndex& self) { return ShapeIndex::error_bound(self.domain()); })
      .def("is_inside", &ShapeIndex::is_inside)
      .def("query", approaches);
}

}  // namespace

void bind_indexes(nb::module_& module) {
  bind_shape_index(module);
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
      .def("cells", cells_of, nb::arg(), nb::arg().none(), nb::arg())
      .def("sites_of",
           [](SharedIndex& self, const ListIn<SiteId>& ids) {
             return array_of(self.read(1, [list = copy_of(ids)](const Index& index, const Batch&) {
               std::vector<Point> sites;
               for (const SiteId id : list) sites.push_back(index.site(id));
               return sites;
             }));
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

}  // namespace nearway::python
