#include "io/row_sink.h"

#include <algorithm>
#include <vector>

#include "base/threads.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

struct Guess {
  std::unique_ptr<Table> table;
  std::vector<std::unique_ptr<RowSink>> sinks = {};
  bool is_read = false;

  void read() {
    try {
      while (table->next()) {
        for (const auto& sink : sinks) sink->read_row();
      }
      is_read = true;
    } catch (const Error&) {
      // If it is a true fault, reading in turn meets it again, and knows its line.
    }
  }
};

/// Returns whether there were parts, and all were taken.
bool read_parts(Table& table, std::span<RowSink* const> sinks, std::size_t part_bytes) {
  std::vector<Guess> parts;
  for (auto& own : table.parts_ahead(4 * std::size_t{Threads::available()}, part_bytes)) {
    Guess& part = parts.emplace_back(Guess{std::move(own)});
    for (const RowSink* sink : sinks) {
      if (!part.sinks.emplace_back(sink->follower(*part.table))) return false;
    }
  }
  parallel_for(parts.size(), 1, [&](std::size_t i) { parts[i].read(); });
  for (const Guess& part : parts) {
    const auto knows_all = [](const RowSink* sink, const auto& follower) {
      return sink->knows_all_of(*follower);
    };
    if (!part.is_read || !std::ranges::equal(sinks, part.sinks, knows_all) ||
        !table.pass_over(*part.table))
      return false;
    for (std::size_t i = 0; i < sinks.size(); ++i) sinks[i]->append(*part.sinks[i]);
  }
  return !parts.empty();
}

}  // namespace

void read_to_end(Table& table, std::span<RowSink* const> sinks, std::size_t part_bytes) {
  // Most is learnt from the first rows. Each failure doubles the wait, which bounds what is wasted.
  for (std::size_t rows = 1 + part_bytes / 512;; rows *= 2) {
    for (std::size_t i = 0; i < rows; ++i) {
      if (!table.next()) return;
      for (RowSink* sink : sinks) sink->read_row();
    }
    while (Threads::available() > 1 && read_parts(table, sinks, part_bytes)) continue;
  }
}

}  // namespace nearway::io
