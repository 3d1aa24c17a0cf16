#include "io/row_sink.h"

#include <algorithm>
#include <utility>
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

std::vector<Guess> guesses_ahead(Table& table, std::span<RowSink* const> sinks,
                                 std::size_t part_bytes) {
  std::vector<Guess> parts;
  for (auto& own : table.parts_ahead(4 * std::size_t{Threads::available()}, part_bytes)) {
    Guess& part = parts.emplace_back(Guess{std::move(own)});
    for (const RowSink* sink : sinks) part.sinks.push_back(sink->follower(*part.table));
  }
  return parts;
}

/// Reads parts in parallel until a guess fails, or there are no more parts.
void read_in_parts(Table& table, std::span<RowSink* const> sinks, std::size_t part_bytes) {
  if (!std::ranges::all_of(sinks,
                           [&](const RowSink* sink) { return sink->follower(table) != nullptr; }))
    return;
  const auto knows_all = [](const RowSink* sink, const auto& follower) {
    return sink->knows_all_of(*follower);
  };
  std::vector<Guess> taken;
  const auto append_taken = [&] {
    for (const Guess& part : std::exchange(taken, {})) {
      for (std::size_t i = 0; i < sinks.size(); ++i) sinks[i]->append(*part.sinks[i]);
    }
  };
  for (bool goes_on = true; goes_on;) {
    std::vector<Guess> parts = guesses_ahead(table, sinks, part_bytes);
    parallel_for(1 + parts.size(), 1,
                 [&](std::size_t i) { i == 0 ? append_taken() : parts[i - 1].read(); });
    for (Guess& part : parts) {
      if (!part.is_read || !std::ranges::equal(sinks, part.sinks, knows_all) ||
          !table.pass_over(*part.table))
        break;
      taken.push_back(std::move(part));
    }
    goes_on = !parts.empty() && taken.size() == parts.size();
  }
  append_taken();
}

}  // namespace

void read_to_end(Table& table, std::span<RowSink* const> sinks, std::size_t part_bytes) {
  // Most is learnt from the first rows. Each failure doubles the wait, which bounds what is wasted.
  for (std::size_t rows = 1 + part_bytes / 512;; rows *= 2) {
    for (std::size_t i = 0; i < rows; ++i) {
      if (!table.next()) return;
      for (RowSink* sink : sinks) sink->read_row();
    }
    if (Threads::available() > 1) read_in_parts(table, sinks, part_bytes);
  }
}

}  // namespace nearway::io
