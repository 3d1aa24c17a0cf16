// What `nearest` and `replay` share: the report of queries among named sites.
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
  /// Sites are numbered from 0, in the order of `add_sites`. `named` gives any live one.
  Search(Run& run, std::function<io::NamedPoint(SiteId)> named);

  [[nodiscard]] Wanted wanted() const { return wanted_; }

  /// These keep the map and the warnings in step with the index.
  void add_sites(std::span<const Point> sites);
  void remove_site(SiteId site);
  void leave_out(std::string_view name);

  /// Answers and reports the rows from `first` up to `last`, which `progress` counts.
  void answer(const Index& index, const io::Points& queries, std::size_t first, std::size_t last,
              Progress& progress);

  void report(io::NamedPoint query, bool inside, std::span<const Neighbor> found);

  [[nodiscard]] io::Output& output() { return report_.output(); }

  /// Warns of what was left out of the two files, and completes the report.
  void finish(const std::string& sites_file, const std::string& queries_file);

 private:
  void draw(io::RouteMap& map, io::NamedPoint query, std::span<const Neighbor> found) const;

  Run& run_;
  std::function<io::NamedPoint(SiteId)> named_;
  Wanted wanted_;
  Report report_;
  std::optional<Index> straight_;  // for the map: the same sites, with nothing in the way
  std::vector<std::string> left_out_names_;
  std::size_t left_out_ = 0;
  std::size_t inserted_ = 0;
  std::size_t queries_ = 0;
  std::size_t outside_ = 0;
};

}  // namespace nearway::cli
