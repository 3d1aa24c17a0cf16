// What `nearest` and `replay` share: the report of queries among named sites.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "cli/report.h"
#include "cli/run.h"
#include "frontend/groups.h"
#include "nearway/index.h"

namespace nearway::cli {

class Search {
 public:
  /// Sites are numbered from 0, in the order of `add_sites`. `site` gives any live one.
  Search(Run& run, const io::PointSource& sites, const io::PointSource& queries,
         std::function<io::Record(SiteId)> site);

  [[nodiscard]] Wanted wanted() const { return wanted_; }

  /// Adding and removing sites here keeps the map in step with the index.
  void add_sites(std::span<const Point> sites);
  void remove_site(SiteId site);

  /// Answers and reports the rows from `first` up to `last`, which `progress` counts.
  void answer(const Index& index, const io::Points& queries, std::size_t first, std::size_t last,
              Progress& progress);

  void report(const io::Record& query, std::span<const Neighbor> found);

  [[nodiscard]] io::Output& output() { return report_.output(); }

  void finish(const std::string& sites_file, const std::string& queries_file);

 private:
  /// Reports `query(i)` with the sites `found(i)`, for each i below `count`.
  void report(std::size_t count, auto query, auto found);
  void draw(io::RouteMap& map, const io::Record& query, std::span<const Neighbor> found) const;

  Run& run_;
  std::function<io::Record(SiteId)> site_;
  Wanted wanted_;
  Report report_;
  std::optional<Index> straight_;  // for the map: the same sites, with nothing in the way
  frontend::Groups groups_;        // of the sites, and of the queries that have no answer
  std::size_t added_ = 0;
  bool has_queries_ = false;
};

}  // namespace nearway::cli
