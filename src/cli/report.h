// Sends each row of a result to the table, the routes and the map.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "cli/run.h"
#include "io/output.h"
#include "io/route_map.h"
#include "io/table_writer.h"

namespace nearway::cli {

enum class Status : std::uint8_t { kOk, kOutside, kNoMatch, kUnreachable, kInvalid };

struct Row {
  Status status = Status::kOk;
  io::NamedPoint from;
  std::optional<io::NamedPoint> to = {};
  double distance = 0;  ///< This and the rank count only if the status is ok.
  std::int64_t rank = 0;
};

class Report {
 public:
  /// Opens every output, so that a bad name is found before the work.
  Report(const Run& run, std::string_view from_column, std::string_view to_column,
         io::RouteMap::Words words);

  void add(const Row& row);

  /// Null unless a map was asked for.
  [[nodiscard]] io::RouteMap* map() { return map_ ? &*map_ : nullptr; }

  /// Where the table goes.
  [[nodiscard]] io::Output& output() { return output_; }

  /// Completes the files. Without this, none appears.
  void finish();

 private:
  const Run& run_;
  io::Output output_;
  std::optional<io::Output> paths_output_;
  std::optional<io::Output> map_output_;
  std::unique_ptr<io::TableWriter> table_;
  std::unique_ptr<io::TableWriter> paths_;
  std::optional<io::RouteMap> map_;
};

}  // namespace nearway::cli
