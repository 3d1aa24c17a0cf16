// The files that a command writes: the table, the routes and the map. They appear together.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/run.h"
#include "io/output.h"
#include "io/table_writer.h"

namespace nearway::cli {

class Outputs {
 public:
  /// Opens every output, so that a bad name is found before the work.
  Outputs(const Run& run, std::vector<io::Column> columns);

  /// A row that starts at `from`. If it has a route, that ends at `to`.
  void add(std::span<const io::Cell> cells, Point from, std::optional<Point> to);

  /// Where the table goes.
  [[nodiscard]] io::Output& table() { return output_; }

  /// Completes the files, drawing the map if one was asked for. Without this, none appears.
  void finish(const std::function<std::string()>& draw_map);

 private:
  const Run& run_;
  io::Output output_;
  std::optional<io::Output> paths_output_;
  std::optional<io::Output> map_output_;
  std::unique_ptr<io::TableWriter> table_;
  std::unique_ptr<io::TableWriter> paths_;
};

}  // namespace nearway::cli
