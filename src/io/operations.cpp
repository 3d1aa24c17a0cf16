#include "io/operations.h"

#include <fmt/format.h>

#include <utility>

#include "io/point_table.h"
#include "nearway/error.h"

namespace nearway::io {

OperationReader::OperationReader(const std::string& path, const PointOptions& options)
    : table_(open_point_table(path, options, false, {"op"})),
      points_(*table_, path, options),
      flags_(*table_),
      warn_(options.warn) {
  check_chosen_columns(options, table_->columns(), table_->name());
  const auto column = find_column(*table_, "op");
  if (!column) {
    throw Error(fmt::format("{}: there is no column \"op\" among {}. The header is op,id,x,y.",
                            table_->name(), listed(table_->columns())));
  }
  op_column_ = *column;
}

Operations OperationReader::read(std::size_t most) {
  Operations rows;
  while (rows.size() < most && table_->next()) {
    const Op op = read_op();
    flags_.read_row();
    const bool usable = points_.read_row(rows);
    const std::string_view id = rows.ids[rows.size() - 1];
    if (op != Op::kQuery && id.empty()) fail("a site needs an id, but the cell is empty");
    if (op == Op::kInsert && !usable) {
      fail(fmt::format("cannot insert {}: {}", in_quotes(id), points_.fault()));
    }
    if (op == Op::kQuery && !usable && warn_) {
      std::exchange(warn_, {})({Warning::Code::kUnusable, table_->place(table_->position()),
                                points_.fault() + ". Such queries have the status \"invalid\"."});
    }
    rows.ops.push_back(op);
    rows.positions.push_back(table_->position());
  }
  return rows;
}

std::vector<Warning> OperationReader::warnings() const {
  std::vector<Warning> all;
  for (const std::optional<Warning>& warning : {flags_.warning(), points_.check_zeros()}) {
    if (warning) all.push_back(*warning);
  }
  return all;
}

Op OperationReader::read_op() const {
  const std::string_view word = table_->text(op_column_);
  if (same_name(word, "query")) return Op::kQuery;
  if (same_name(word, "insert")) return Op::kInsert;
  if (same_name(word, "delete")) return Op::kDelete;
  fail(fmt::format("{} is not an operation. Use insert, delete or query", in_quotes(word)));
}

void OperationReader::fail(const std::string& cause) const {
  throw Error(fmt::format("{}: {}.", table_->place(table_->position()), cause));
}

}  // namespace nearway::io
