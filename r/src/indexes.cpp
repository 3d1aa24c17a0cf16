#include <algorithm>

#include "entries.h"
#include "frontend/simple_features.h"
#include "land.h"
#include "nearway/cells.h"
#include "nearway/offline_index.h"
#include "nearway/shape_index.h"
#include "waiting.h"

namespace nearway::r {
namespace {

using Ids = std::vector<std::int64_t>;

/// A row for each site that is found, and one for each query that finds none.
class Rows {
 public:
  Rows(const Land& land, const Points& queries) : land_(land), queries_(queries) {}

  /// `end_of(found)` is where its route ends.
  void add(std::size_t query, const auto& all_found, const auto& end_of) {
    for (const auto& found : all_found) {
      add_row(query, found.site, found.distance);
      if (land_.watches_routes()) routes_.add(queries_[query], end_of(found), found.distance);
    }
    if (all_found.empty()) add_row(query, -1, NAN);
  }

  [[nodiscard]] cpp11::sexp finish() const {
    land_.check_routes(routes_.from, routes_.to, routes_.lengths);
    return record({{"query", query_}, {"site", site_}, {"distance", distance_}});
  }

 private:
  struct Routes {
    Points from;
    Points to;
    Numbers lengths;

    void add(Point start, Point end, double length) {
      from.push_back(start);
      to.push_back(end);
      lengths.push_back(length);
    }
  };

  void add_row(std::size_t query, SiteId site, double distance) {
    query_.push_back(static_cast<std::int64_t>(query));
    site_.push_back(site);
    distance_.push_back(distance);
  }

  const Land& land_;
  const Points& queries_;
  Ids query_;
  Ids site_;
  Numbers distance_;
  Routes routes_;
};

/// Ids go by position, and a site that is NA is not live.
Held<Index> build_index(const Held<Land>& land, const Points& sites, bool insert_only,
                        bool shortcut) {
  Snapshot live{{}, {}, std::ssize(sites)};
  for (SiteId id = 0; id < live.next_id; ++id) {
    if (std::isnan(sites[id].x)) continue;
    live.ids.push_back(id);
    live.sites.push_back(sites[id]);
  }
  const Mode mode = insert_only ? Mode::kInsertOnly : Mode::kDynamic;
  return hold(abandonable(
      [domain = land->domain(), snapshot = std::move(live), mode, shortcut](const Batch& batch) {
        return Index::restore(domain, snapshot, {mode, shortcut, batch.threads});
      }));
}

Ids insert(const Held<Index>& index, const Points& sites) {
  Ids ids;
  run_interruptibly([&, own = index.get()] { ids = own->insert(sites); });
  return ids;
}

void remove(const Held<Index>& index, const Ids& ids) {
  run_interruptibly([&, own = index.get()] { own->remove(ids); });
}

cpp11::sexp query(const Held<Land>& land, const Held<Index>& index, const Points& queries,
                  std::size_t k, double within) {
  const Answers answers = index->query(queries, {k, within}, interruptible());
  Rows rows(*land.get(), queries);
  for (std::size_t i = 0; i < queries.size(); ++i)
    rows.add(i, answers[i], [&](const Neighbor& found) { return index->site(found.site); });
  return rows.finish();
}

struct Offline {
  OfflineIndex index;
  Points sites;
};

Held<Offline> build_offline(const Held<Land>& land, Points sites, Numbers born, Numbers died,
                            bool shortcut) {
  // One that is NA keeps its id, as a site inside that is never live.
  const Point anywhere = land->domain().nearest_point({0, 0});
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (!std::isnan(sites[i].x)) continue;
    sites[i] = anywhere;
    born.at(i) = died.at(i) = 0;
  }
  return hold(abandonable([=, domain = land->domain()](const Batch& batch) {
    return Offline{{domain, sites, born, died, {shortcut, batch.threads}}, sites};
  }));
}

cpp11::sexp query_offline(const Held<Land>& land, const Held<Offline>& offline,
                          const Points& queries, std::size_t k, double within,
                          const Numbers& times) {
  const Answers answers = offline->index.query(queries, times, {k, within}, interruptible());
  Rows rows(*land.get(), queries);
  for (std::size_t i = 0; i < queries.size(); ++i)
    rows.add(i, answers[i], [&](const Neighbor& found) { return offline->sites[found.site]; });
  return rows.finish();
}

Held<ShapeIndex> build_shapes(const Held<Land>& land, std::vector<Shapes> sites,
                              std::optional<double> snap, bool shortcut) {
  return hold(abandonable(
      [domain = land->domain(), own = std::move(sites), snap, shortcut](const Batch& batch) {
        return ShapeIndex(domain, own, {snap.value_or(0), shortcut, batch.threads});
      }));
}

void check_shapes(const Held<ShapeIndex>& index) {
  Ids outside;
  for (SiteId site = 0; site < static_cast<SiteId>(index->size()); ++site) {
    if (!index->is_inside(site)) outside.push_back(site);
  }
  if (outside.empty()) return;
  warn(shapes_outside("sites", std::to_string(outside[0] + 1), outside.size(), index->size(),
                      spell));
}

double error_bound(const Held<Land>& land) { return ShapeIndex::error_bound(land->domain()); }

cpp11::sexp query_shapes(const Held<Land>& land, const Held<ShapeIndex>& index,
                         const Points& queries, std::size_t k, double within) {
  const auto answers = index->query(queries, {k, within}, interruptible());
  Rows rows(*land.get(), queries);
  Points feet;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    rows.add(i, answers[i], [](const Approach& found) { return found.foot; });
    for (const Approach& found : answers[i]) feet.push_back(found.foot);
    if (answers[i].empty()) feet.push_back({NAN, NAN});
  }
  return record({{"rows", rows.finish()}, {"feet", feet}});
}

void warn_of_no_sites() { warn(no_sites("sites")); }

cpp11::sexp cells(const Held<Index>& index, double within, std::optional<double> tolerance) {
  Cells found = find_cells(*index.get(), {within, tolerance}, interruptible());
  const bool lonlat = index->domain().info().lonlat;
  if (lonlat) frontend::fit_to_sphere(found.cells);
  bool needs_orientation = false;
  Ids sites;
  Ids without;
  Numbers areas;
  std::vector<std::vector<Polygon>> shapes;
  for (Cell& cell : found.cells) {
    (cell.polygons.empty() ? without : sites).push_back(cell.site);
    if (cell.polygons.empty()) continue;
    areas.push_back(cell.area);
    needs_orientation = needs_orientation || (lonlat && frontend::needs_orientation(cell.polygons));
    shapes.push_back(std::move(cell.polygons));
  }
  if (found.cells.empty()) warn_of_no_sites();
  if (!without.empty()) warn(no_cell("sites", std::to_string(without[0] + 1), without.size()));
  return record({{"site", sites},
                 {"area", areas},
                 {"shapes", shapes},
                 {"needs_orientation", needs_orientation},
                 {"tolerance", found.tolerance}});
}

}  // namespace

void add_indexes(Entries& entries) {
  entries.add<build_index>("build_index");
  entries.add<insert>("insert");
  entries.add<remove>("remove");
  entries.add<query>("query");
  entries.add<build_offline>("build_offline");
  entries.add<query_offline>("query_offline");
  entries.add<build_shapes>("build_shapes");
  entries.add<check_shapes>("check_shapes");
  entries.add<error_bound>("error_bound");
  entries.add<query_shapes>("query_shapes");
  entries.add<warn_of_no_sites>("warn_of_no_sites");
  entries.add<cells>("cells");
}

}  // namespace nearway::r
