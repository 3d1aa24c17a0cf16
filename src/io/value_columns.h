// Reading columns of numbers beside a table's points.
#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "io/row_sink.h"
#include "nearway/values.h"

namespace nearway::io {

/// A column on its way to becoming a variable.
struct ValueColumn {
  std::size_t column;
  std::vector<double> values = {};
  bool has_number = false;
  /// About the first text and the first number that earn a warning.
  std::vector<Warning> doubts = {};

  void read(Table& table) {
    const std::optional<double> value = table.number(column);
    values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
    has_number |= value.has_value();
    const auto code = value ? Warning::Code::kSuspectValue : Warning::Code::kNotANumber;
    if (std::ranges::find(doubts, code, &Warning::code) != doubts.end()) return;
    std::optional<Warning> doubt = check_value(table.columns()[column], values.back(),
                                               value ? std::string_view() : table.text(column));
    if (!doubt) return;
    doubt->place = table.place(table.position());
    if (value) doubt->message += " If it means no data, empty such cells.";
    doubts.push_back(*std::move(doubt));
  }
};

class ValueColumns final : public RowSink {
 public:
  explicit ValueColumns(Table& table) : table_(table) {}

  void add(std::size_t column) { columns_.push_back({column}); }
  std::span<ValueColumn> columns() { return columns_; }

  void read_row() override {
    for (ValueColumn& column : columns_) column.read(table_);
  }

  [[nodiscard]] std::unique_ptr<RowSink> follower(Table& part) const override {
    auto copy = std::make_unique<ValueColumns>(part);
    for (const ValueColumn& own : columns_)
      copy->columns_.push_back({own.column, {}, own.has_number, own.doubts});
    return copy;
  }

  [[nodiscard]] bool knows_all_of(const RowSink& follower) const override {
    const auto learnt = [](const ValueColumn& column) {
      return std::pair(column.has_number, column.doubts.size());
    };
    return std::ranges::equal(columns_, dynamic_cast<const ValueColumns&>(follower).columns_, {},
                              learnt, learnt);
  }

  void append(const RowSink& follower) override {
    for (auto own = columns_.begin();
         const ValueColumn& more : dynamic_cast<const ValueColumns&>(follower).columns_) {
      own->values.insert(own->values.end(), more.values.begin(), more.values.end());
      ++own;
    }
  }

 private:
  Table& table_;
  std::vector<ValueColumn> columns_;
};

}  // namespace nearway::io
