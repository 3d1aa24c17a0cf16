// The results of the commands that go from one named point to another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "cli/outputs.h"
#include "io/maps/route_map.h"
#include "nearway/results.h"

namespace nearway::cli {

struct Row {
  Status status = Status::kOk;
  io::Record from;
  std::optional<io::Record> to = {};
  double distance = 0;  ///< The distance and the rank count only if the status is ok.
  std::int64_t rank = 0;
};

class Report {
 public:
  Report(const Run& run, const End& from, const End& to, io::RouteMap::Words words);

  /// As `Outputs::write`, for a `fill(rows, begin, end)` that appends rows.
  void write(std::size_t items, std::size_t rows_each,
             const std::function<void(std::vector<Row>&, std::size_t, std::size_t)>& fill);

  /// Null unless a map was asked for.
  [[nodiscard]] io::RouteMap* map() { return map_ ? &*map_ : nullptr; }

  /// Where the table goes.
  [[nodiscard]] io::Output& output() { return outputs_.results(); }

  /// Completes the files. Without this, none appears.
  void finish();

 private:
  void set_cells(std::vector<io::Cell>& cells, const Row& row) const;

  const Run& run_;
  Outputs outputs_;
  std::optional<io::RouteMap> map_;
};

}  // namespace nearway::cli
