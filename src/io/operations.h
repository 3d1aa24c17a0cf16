// The table that `replay` reads: sites that come and go, and queries between them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/points.h"
#include "io/suspect_rows.h"
#include "io/table.h"

namespace nearway::io {

enum class Op : std::uint8_t { kInsert, kDelete, kQuery };

struct Operations : Points {
  std::vector<Op> ops;
  std::vector<std::size_t> positions;  ///< Where each row is, as `Table::place` takes it.
};

class OperationReader {
 public:
  OperationReader(const std::string& path, const PointOptions& options);

  /// The next rows, up to `most`; none at the end. Throws Error for an unknown operation, an
  /// update without an id, or an insertion without usable coordinates.
  Operations read(std::size_t most);

  [[nodiscard]] const PointSource& source() const { return points_.source(); }
  [[nodiscard]] const Table& table() const { return *table_; }

  /// About the rows so far that are marked as bad, or lie at (0, 0).
  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  [[nodiscard]] Op read_op() const;
  [[noreturn]] void fail(const std::string& cause) const;

  std::unique_ptr<Table> table_;
  PointReader points_;
  std::size_t op_column_ = 0;
  FlagColumns flags_;
  Warn warn_;  // emptied after the first unusable query
};

}  // namespace nearway::io
