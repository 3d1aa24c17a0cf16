// What `nearest` and `replay` share: named sites in an index, and the report of queries on it.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/report.h"
#include "cli/run.h"
#include "nearway/index.h"

namespace nearway::cli {

class Search {
 public:
  /// `name_of` gives the name of any live site.
  Search(Run& run, std::function<std::string_view(SiteId)> name_of);

  /// The sites must lie in the domain. They are numbered from 0, in the order that they come.
  void insert(std::span<const Point> sites);
  void remove(SiteId site);

  /// Notes a site that cannot be inserted, for the warning at the end.
  void leave_out(std::string_view name);

  /// Answers and reports the rows from `first` up to `last`, which `progress` counts.
  void answer(const io::Points& queries, std::size_t first, std::size_t last, Progress& progress);

  [[nodiscard]] io::Output& output() { return report_.output(); }

  /// Warns of what was left out of the two files, and completes the report.
  void finish(const std::string& sites_file, const std::string& queries_file);

 private:
  [[nodiscard]] io::NamedPoint named(SiteId site) const;
  void report(io::NamedPoint query, bool inside, std::span<const Neighbor> found);
  void draw(io::RouteMap& map, io::NamedPoint query, std::span<const Neighbor> found) const;

  Run& run_;
  std::function<std::string_view(SiteId)> name_of_;
  Wanted wanted_;
  Report report_;
  Index index_;
  std::optional<Index> straight_;  // for the map: the same sites, with nothing in the way
  std::vector<std::string> left_out_names_;
  std::size_t left_out_ = 0;
  std::size_t inserted_ = 0;
  std::size_t queries_ = 0;
  std::size_t outside_ = 0;
};

}  // namespace nearway::cli
