// The checks of frontend/suspect_rows.h that need a table's cells.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/suspect_rows.h"
#include "io/points.h"

namespace nearway::io {

/// Counts the rows that a table's own columns mark as bad.
class FlagColumns final : public RowSink {
 public:
  explicit FlagColumns(Table& table);

  void read_row() override;
  [[nodiscard]] std::unique_ptr<RowSink> follower(Table& part) const override;
  [[nodiscard]] bool knows_all_of(const RowSink& /*follower*/) const override { return true; }
  void append(const RowSink& follower) override;

  /// The warning of the first column that marks a row.
  [[nodiscard]] std::optional<Warning> warning() const;

 private:
  Table& table_;
  std::vector<std::pair<std::size_t, frontend::FlagCount>> counts_;
};

/// A warning if places repeat in a climate table. It then reads the start of the table again,
/// unless `reopen` gives null, to find which of the `columns` tells those rows apart.
std::optional<Warning> check_repeats(const PointFile& file, const std::vector<std::size_t>& columns,
                                     const std::function<std::unique_ptr<Table>()>& reopen);

}  // namespace nearway::io
