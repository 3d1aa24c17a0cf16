// The rows of FIXES, with the cells that say whose they are and when.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/options.h"
#include "io/row_sink.h"
#include "nearway/legs.h"

namespace nearway::cli {

class FixFile final : public io::RowSink {
 public:
  /// `read_times`, or a function like it.
  using TimeReader = Times (*)(std::span<const std::string>, std::optional<DateOrder>,
                               const Spelling&);

  FixFile(const Options& options, TimeReader read);

  void read_row() override;

  [[nodiscard]] std::string place(std::size_t row) const { return table_->place(lines_[row]); }
  [[nodiscard]] const Names& cells(const std::string& name) const;

  io::PointFile points;
  /// The tracks and times of the rows. The points are left for when they have been placed.
  std::vector<Fix> fixes;
  Times::Kind time_kind = Times::Kind::kNumbers;

 private:
  void read_tracks();
  void read_order(TimeReader read);

  const Options& options_;
  std::unique_ptr<io::Table> table_;
  Names order_;
  std::map<std::size_t, Names> cells_;
  std::vector<std::size_t> lines_;
};

}  // namespace nearway::cli
