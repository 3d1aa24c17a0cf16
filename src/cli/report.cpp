#include "cli/report.h"

#include <array>
#include <cmath>

namespace nearway::cli {
namespace {

std::vector<io::Column> route_columns(const Run& run, std::string_view from, std::string_view to) {
  using Type = io::Column::Type;
  std::vector<io::Column> columns{{std::string(from)},
                                  {std::string(to)},
                                  {"distance", Type::kReal},
                                  {"straight_distance", Type::kReal},
                                  {"status"}};
  if (run.options().k) columns.push_back({"rank", Type::kInteger});
  return columns;
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"ok", "outside", "no_match", "unreachable",
                                                   "invalid"};
  return kNames[static_cast<std::size_t>(status)];
}

Report::Report(const Run& run, std::string_view from_column, std::string_view to_column,
               io::RouteMap::Words words)
    : run_(run), outputs_(run, route_columns(run, from_column, to_column)) {
  if (!run.options().map.empty()) map_.emplace(run.domain(), run.crs(), words);
}

void Report::add(const Row& row) {
  const Point& from = row.from.point;
  std::array<io::Cell, 6> all{row.from.name};
  auto& [from_id, to_id, distance, straight_distance, status, rank] = all;
  status = name_of(row.status);
  if (row.to) {
    to_id = row.to->name;
    const double straight = run_.domain().straight_distance(from, row.to->point);
    if (std::isfinite(straight)) straight_distance = straight;
  }
  if (row.status == Status::kOk) {
    distance = row.distance;
    rank = row.rank;
  }
  outputs_.add(std::span(all).first(run_.options().k ? 6 : 5), from,
               row.status == Status::kOk ? std::optional(row.to->point) : std::nullopt);
}

void Report::finish() {
  outputs_.finish([&] { return map_->svg(run_.options().credit); });
}

}  // namespace nearway::cli
