#include "io/chosen_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "nearway/error.h"

namespace nearway::io {
namespace {

/// Programs write one value as 2090 or 2090.0, and as true or TRUE. But 007 is a code, and not 7,
/// and so is a number with more digits than a double holds.
bool is_same_value(std::string_view cell, std::string_view value) {
  if (cell == value) return true;
  if (same_name(value, "true") || same_name(value, "false")) return same_name(cell, value);
  const auto number_in = [](std::string_view text) {
    const bool is_padded = text.size() > 1 && text[0] == '0' && text[1] != '.';
    const std::optional<double> number = parse_number(text);
    return number && !is_padded && std::abs(*number) < 0x1p53 ? *number : NAN;
  };
  return number_in(cell) == number_in(value);
}

/// All the conditions on one column.
struct ColumnTest {
  Names asked;
  Names refused;
  Names seen;  ///< The first few cells that differ, for a message.

  bool admits(const std::string& cell) {
    constexpr std::size_t kMostSeen = 12;
    if (seen.size() < kMostSeen && std::ranges::count(seen, cell) == 0) seen.push_back(cell);
    const auto is_cell = [&](const std::string& value) { return is_same_value(cell, value); };
    return (asked.empty() || std::ranges::any_of(asked, is_cell)) &&
           std::ranges::none_of(refused, is_cell);
  }
};

class ChosenRows final : public Table {
 public:
  ChosenRows(std::unique_ptr<Table> all, std::span<const Condition> where, bool only_points,
             Warn warn)
      : all_(std::move(all)),
        only_points_(only_points && all_->geometry_crs()),
        warn_(std::move(warn)) {
    for (const std::string& name : all_->columns()) columns_.push_back(composed(name));
    for (const Condition& condition : where) {
      const std::optional<std::size_t> column = find_column(*this, condition.column);
      if (!column) continue;
      ColumnTest& test = tests_[*column];
      (condition.is_negated ? test.refused : test.asked).push_back(condition.value);
    }
  }

  /// The table itself if this changes nothing, so that it can still be read in parts.
  static std::unique_ptr<Table> unwrapped(std::unique_ptr<ChosenRows> rows) {
    if (rows->only_points_ || !rows->tests_.empty() || rows->columns_ != rows->all_->columns())
      return rows;
    return std::move(rows->all_);
  }

  bool next() override {
    while (all_->next()) {
      ++rows_;
      if (!is_chosen()) continue;
      if (!only_points_ || !has_extent()) return has_row_ = true;
      if (shapes_++ == 0) first_shape_ = position();
    }
    conclude();
    return false;
  }

  [[nodiscard]] std::optional<std::size_t> row_number() const override { return rows_; }
  [[nodiscard]] const Names& columns() const override { return columns_; }

  [[nodiscard]] const std::string& name() const override { return all_->name(); }
  [[nodiscard]] bool has_header() const override { return all_->has_header(); }
  [[nodiscard]] std::optional<std::size_t> id_column() const override { return all_->id_column(); }
  [[nodiscard]] std::optional<Column::Type> type(std::size_t column) const override {
    return all_->type(column);
  }
  [[nodiscard]] std::string unit(std::size_t column) const override { return all_->unit(column); }
  [[nodiscard]] std::size_t position() const override { return all_->position(); }
  [[nodiscard]] std::string place(std::size_t at) const override { return all_->place(at); }
  std::string_view text(std::size_t column) override { return all_->text(column); }
  std::optional<double> number(std::size_t column, bool is_small) override {
    return all_->number(column, is_small);
  }
  [[nodiscard]] std::optional<Crs> geometry_crs() const override { return all_->geometry_crs(); }
  [[nodiscard]] std::optional<Point> geometry() const override { return all_->geometry(); }
  [[nodiscard]] std::optional<Shapes> shapes() const override { return all_->shapes(); }

 private:
  bool is_chosen() {
    bool is_admitted = true;
    for (auto& [column, test] : tests_) is_admitted &= test.admits(composed(text(column)));
    return is_admitted;
  }

  /// Whether the current row has a line or a polygon.
  [[nodiscard]] bool has_extent() const {
    const std::optional<Shapes> own = shapes();
    return own && (!own->polygons.empty() || std::ranges::any_of(own->lines, [](const Line& line) {
             return line.size() > 1;
           }));
  }

  void conclude() {
    if (shapes_ > 0 && !has_row_) {
      throw Error(place(first_shape_) +
                  ": this is a line or a polygon, where one point is needed.");
    }
    if (shapes_ > 0 && warn_) {
      std::exchange(warn_, {})(
          {Warning::Code::kLeftOut, place(first_shape_),
           fmt::format("this is no point. As a table of points, the file goes without its {}.",
                       counted(shapes_, "line or polygon", "lines or polygons"))});
    }
    if (has_row_ || rows_ == 0) return;
    std::string cells;
    for (const auto& [column, test] : tests_) {
      cells += fmt::format(" Among the cells of {} are {}.", in_quotes(columns_[column]),
                           listed(test.seen));
    }
    throw Error(
        fmt::format("{}: --where leaves none of its rows.{} It applies to every table that has the "
                    "column, and may be repeated with a value for each.",
                    name(), cells));
  }

  std::unique_ptr<Table> all_;
  bool only_points_;
  Warn warn_;
  Names columns_;
  std::map<std::size_t, ColumnTest> tests_;
  std::size_t rows_ = 0;
  bool has_row_ = false;
  std::size_t shapes_ = 0;
  std::size_t first_shape_ = 0;
};

}  // namespace

Condition parse_condition(const std::string& text) {
  const std::size_t equals = text.find('=');
  const bool is_negated = equals != std::string::npos && equals > 0 && text[equals - 1] == '!';
  const std::string_view whole = text;
  const std::string_view column = trimmed(whole.substr(0, equals - (is_negated ? 1 : 0)));
  // Other languages' comparisons would pass for a column's name, or for a value.
  if (equals == std::string::npos || column.empty() || column.ends_with('<') ||
      column.ends_with('>') || whole.substr(equals).starts_with("=="))
    throw Error(in_quotes(text) + " is not COLUMN=VALUE or COLUMN!=VALUE.");
  return {composed(column), composed(trimmed(whole.substr(equals + 1))), is_negated};
}

std::unique_ptr<Table> choose_rows(std::unique_ptr<Table> table, std::span<const Condition> where,
                                   bool only_points, const Warn& warn) {
  return ChosenRows::unwrapped(
      std::make_unique<ChosenRows>(std::move(table), where, only_points, warn));
}

}  // namespace nearway::io
