#include "io/chosen_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "nearway/error.h"
#include "nearway/values.h"
#include "parsing/numbers.h"
#include "parsing/written_time.h"

namespace nearway::io {
namespace {

/// A cell as it is compared. Programs write one value as 2090 or 2090.0, as TRUE or 1, and as
/// 2090-01-01 or 2090-01-01T00:00:00Z. But 007 is a code, and so is a number too long for a double.
std::string usual_form(std::string_view cell) {
  if (same_name(cell, "true")) return "1";
  if (same_name(cell, "false")) return "0";
  if (const std::optional<double> number = read_value(cell)) {
    const bool is_padded = cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9';
    return is_padded || std::abs(*number) >= 0x1p53 ? std::string(cell)
                                                    : fmt::to_string(*number + 0.0);
  }
  const std::optional<WrittenTime> time = read_written_time(cell);
  if (time && time->form == WrittenTime::Form::kYearFirst) {
    if (const auto seconds = time->in_seconds(DateOrder::kYearFirst))
      return fmt::format("{} s since 1970", *seconds);
  }
  return composed(cell);
}

/// All the conditions on one column.
class ColumnTest {
 public:
  void add(const Condition& condition) {
    const std::string value = usual_form(condition.value);
    conditions_.push_back({condition, value, loosely(value)});
    has_choice_ |= !condition.is_negated;
  }

  bool admits(std::string_view cell) {
    // Equal cells tend to come in runs.
    if (!seen_.empty() && cell == last_cell_) return last_verdict_;
    constexpr std::size_t kMostSeen = 12;
    if (seen_.size() < kMostSeen && std::ranges::count(seen_, cell) == 0) seen_.emplace_back(cell);
    const std::string own = usual_form(cell);
    bool is_asked = !has_choice_;
    bool is_refused = false;
    bool is_named = false;
    for (const auto& [condition, value, loose] : conditions_) {
      if (value != own) continue;
      (condition.is_negated ? is_refused : is_asked) = true;
      is_named = condition.found->has_value = true;
    }
    if (!is_named) note_near_misses(own);
    last_cell_ = cell;
    return last_verdict_ = is_asked && !is_refused;
  }

  /// The first few cells that differ.
  [[nodiscard]] const Names& seen() const { return seen_; }

 private:
  struct Prepared {
    Condition condition;
    std::string value;  ///< In its usual form.
    std::string loose;
  };

  /// For a cell that equals no value.
  void note_near_misses(const std::string& cell) const {
    const std::string loose = loosely(cell);
    for (const Prepared& own : conditions_) {
      if (own.loose == loose) own.condition.found->near_miss = cell;
    }
  }

  std::vector<Prepared> conditions_;
  bool has_choice_ = false;
  Names seen_;
  std::string last_cell_;
  bool last_verdict_ = false;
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
      if (column) tests_[*column].add(condition);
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
    for (auto& [column, test] : tests_) is_admitted &= test.admits(text(column));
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
                           listed(test.seen()));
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
  return {composed(column), std::string(trimmed(whole.substr(equals + 1))), is_negated};
}

std::optional<Warning> check_met(const Condition& condition) {
  const auto& [has_value, near_miss] = *condition.found;
  if (!near_miss.empty()) {
    return Warning{
        Warning::Code::kGuess, "--where",
        fmt::format("{} also has {}, which is not taken as {}. If it is, give both.",
                    in_quotes(condition.column), in_quotes(near_miss), in_quotes(condition.value))};
  }
  if (has_value) return std::nullopt;
  return Warning{Warning::Code::kGuess, "--where",
                 fmt::format("no row has {} in {}, so that value changes nothing.",
                             in_quotes(condition.value), in_quotes(condition.column))};
}

std::unique_ptr<Table> choose_rows(std::unique_ptr<Table> table, std::span<const Condition> where,
                                   bool only_points, const Warn& warn) {
  return ChosenRows::unwrapped(
      std::make_unique<ChosenRows>(std::move(table), where, only_points, warn));
}

}  // namespace nearway::io
