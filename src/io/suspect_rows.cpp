#include "io/suspect_rows.h"

namespace nearway::io {

FlagColumns::FlagColumns(Table& table) : table_(table) {
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    if (auto count = frontend::FlagCount::of_column(table.columns()[column]))
      counts_.emplace_back(column, *std::move(count));
  }
}

void FlagColumns::read_row() {
  for (auto& [column, count] : counts_) count.add(table_.text(column));
}

std::unique_ptr<RowSink> FlagColumns::follower(Table& part) const {
  return std::make_unique<FlagColumns>(part);
}

void FlagColumns::append(const RowSink& follower) {
  const auto& later = dynamic_cast<const FlagColumns&>(follower).counts_;
  for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i].second.add(later[i].second);
}

std::optional<Warning> FlagColumns::warning() const {
  for (const auto& [column, count] : counts_) {
    if (auto warning = count.warning(table_.name(), spell_option)) return warning;
  }
  return std::nullopt;
}

std::optional<Warning> check_repeats(const PointFile& file, const std::vector<std::size_t>& columns,
                                     const std::function<std::unique_ptr<Table>()>& reopen) {
  const std::optional<frontend::Repeats> repeats = frontend::find_repeats(file.points);
  if (!repeats) return std::nullopt;
  Names earlier;
  Names differing;
  Names cells;
  const std::unique_ptr<Table> table = reopen();
  for (std::size_t row = 0; table && row <= repeats->later && table->next(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (row == repeats->earlier) earlier.emplace_back(table->text(columns[i]));
      if (row != repeats->later || table->text(columns[i]) == earlier[i]) continue;
      differing.push_back(file.columns[columns[i]]);
      cells.emplace_back(table->text(columns[i]));
    }
  }
  return frontend::repeated_places(file.name, *repeats, file.size(), differing, cells,
                                   spell_option);
}

}  // namespace nearway::io
