#include "io/text/wkt_table.h"

#include <fmt/format.h>

#include "base/limits.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

class WktTable final : public Table {
 public:
  explicit WktTable(const std::string& path) : lines_(path, {}, {}, limits::kShapeLength) {}

  [[nodiscard]] const std::string& name() const override { return lines_.name(); }
  [[nodiscard]] const Names& columns() const override { return columns_; }
  bool next() override { return reader_.next(); }
  [[nodiscard]] std::size_t position() const override { return reader_.line(); }
  [[nodiscard]] std::string place(std::size_t line) const override { return reader_.place(line); }
  std::string_view text(std::size_t /*column*/) override { return trimmed(reader_.text()); }
  std::optional<double> number(std::size_t /*column*/, bool /*is_small*/) override {
    return std::nullopt;
  }

 private:
  Names columns_{"wkt"};
  LineReader lines_;
  WktReader reader_{lines_};
};

}  // namespace

bool WktReader::next() {
  text_.clear();
  int depth = 0;
  while (const auto line = lines_.next()) {
    if (trimmed(*line).empty()) continue;
    if (text_.empty()) line_ = lines_.line();
    depth = check_nesting(*line, depth, [&] { return place(line_); });
    if (text_.size() > limits::kShapeLength)
      throw Error(place(line_) + ": the shape that starts here never ends.");
    text_.append(*line).push_back(' ');
    if (depth == 0 && (line->find(')') != std::string::npos || text_.ends_with("EMPTY "))) break;
  }
  return !text_.empty();
}

std::string WktReader::place(std::size_t line) const {
  return fmt::format("{}, line {}", lines_.name(), line);
}

std::unique_ptr<Table> open_wkt_table(const std::string& path) {
  LineReader lines(path, {}, {}, limits::kShapeLength);
  const auto first = lines.next();
  return first && first->find('(') != std::string::npos && starts_as_wkt(*first)
             ? std::make_unique<WktTable>(path)
             : nullptr;
}

int check_nesting(std::string_view text, int depth, const std::function<std::string()>& place) {
  for (const char c : text) {
    depth += (c == '(' ? 1 : 0) - (c == ')' && depth > 0 ? 1 : 0);
    if (depth > limits::kNesting)
      throw Error(fmt::format("{}: brackets are nested more than {} deep, which is the limit.",
                              place(), limits::kNesting));
  }
  return depth;
}

bool starts_as_wkt(std::string_view text) {
  std::string kind = lower_case(trimmed(text.substr(0, std::min<std::size_t>(text.find('('), 40))));
  if (kind.starts_with("multi")) kind.erase(0, 5);
  return kind.starts_with("point") || kind.starts_with("linestring") ||
         kind.starts_with("polygon") || kind.starts_with("geometrycollection");
}

}  // namespace nearway::io
