// Reading a table to its end, on several threads.
//
// What a row means may depend on those before it: on a decimal mark, say, or an open quote. So the
// parts that threads read are guesses, each made as if nothing were learnt on the way to it. One
// that fails or learns something is dropped, and its rows are read in turn. So rows, warnings and
// errors are those of one thread, except that damage to a file may be met sooner.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "io/table.h"

namespace nearway::io {

/// Gathers something from each row of a table.
class RowSink {
 public:
  virtual ~RowSink() = default;

  /// Gathers from the current row of the sink's table.
  virtual void read_row() = 0;

  /// A sink with no rows, that knows what this one does, for a part of its table. Null if rows must
  /// be read in turn.
  [[nodiscard]] virtual std::unique_ptr<RowSink> follower(Table& /*part*/) const { return nullptr; }

  /// `knows_all_of` and `append` take a follower that has read its part. Appending adds the
  /// follower's rows, but nothing that the follower has learnt.
  [[nodiscard]] virtual bool knows_all_of(const RowSink& /*follower*/) const { return false; }
  virtual void append(const RowSink& /*follower*/) {}
};

inline constexpr std::size_t kPartBytes = std::size_t{1} << 19;

void read_to_end(Table& table, std::span<RowSink* const> sinks,
                 std::size_t part_bytes = kPartBytes);

}  // namespace nearway::io
