#include "io/points.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "io/gis/gatherer.h"
#include "io/point_table.h"
#include "io/suspect_rows.h"
#include "io/text/line_reader.h"
#include "io/text/wkt_table.h"
#include "nearway/error.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kSampleSize = 500;

/// The table's own column of ids. Of two with one name, neither serves.
std::optional<std::size_t> usual_id(const Table& table) {
  Names columns = table.columns();
  std::optional<std::size_t> id = table.id_column();
  for (; id; id = find_id(columns)) {
    const auto is_twin = [own = columns[*id]](const auto& name) { return same_name(name, own); };
    if (std::ranges::count_if(columns, is_twin) == 1) break;
    std::ranges::replace_if(columns, is_twin, std::string());
  }
  return id;
}

/// Whether a number is rather a code, of which something would be lost: 007, +44, 12E3, or one with
/// more digits than a double holds.
bool is_code(std::string_view number) {
  if (number.starts_with('+')) return number.find('.') == std::string_view::npos;
  const std::size_t length = number.size();
  if (number.starts_with('-')) number.remove_prefix(1);
  if (number.size() > 1 && number[0] == '0' && number[1] >= '0' && number[1] <= '9') return true;
  return number.find_first_of(".+-") == std::string_view::npos &&
         (length > 15 || number.find_first_of("eE") != std::string_view::npos);
}

/// Gathers a table's rows, and counts those with no usable coordinates.
class FileReader final : public RowSink {
 public:
  FileReader(Table& table, PointReader reader)
      : table_(table), reader_(std::move(reader)), file_{{}, table.name(), table.columns()} {}

  void read_row() override {
    if (reader_.read_row(file_) || unusable_++ > 0) return;
    first_place_ = table_.place(table_.position());
    first_fault_ = reader_.fault();
  }

  [[nodiscard]] std::unique_ptr<RowSink> follower(Table& part) const override {
    std::optional<PointReader> reader = reader_.follower(part);
    return reader ? std::make_unique<FileReader>(part, *std::move(reader)) : nullptr;
  }

  [[nodiscard]] bool knows_all_of(const RowSink& follower) const override {
    const auto& part = dynamic_cast<const FileReader&>(follower);
    return (unusable_ > 0 || part.unusable_ == 0) && reader_.knows_all_of(part.reader_);
  }

  void append(const RowSink& follower) override {
    const auto& part = dynamic_cast<const FileReader&>(follower);
    reader_.append(file_, part.reader_, part.file_);
    unusable_ += part.unusable_;
  }

  PointFile finish(const Warn& warn) {
    file_.source = reader_.source();
    file_.rows_in_file = table_.row_number().value_or(file_.size());
    if (unusable_ > 0 && unusable_ == file_.size())
      throw Error(
          fmt::format("{}: {}. No row has usable coordinates.", first_place_, first_fault_));
    if (unusable_ > 0 && warn)
      warn(unusable_rows(first_place_, first_fault_, unusable_, file_.size()));
    if (const auto warning = reader_.check_zeros(); warning && warn) warn(*warning);
    if (file_.ids.are_blank()) file_.name_by_number();
    return std::move(file_);
  }

 private:
  Table& table_;
  PointReader reader_;
  PointFile file_;
  std::size_t unusable_ = 0;
  std::string first_place_;
  std::string first_fault_;
};

std::vector<Axes> choose_ends(const Table& table, const std::array<Names, 2>& chosen) {
  const Names& columns = table.columns();
  std::vector<Axes> likely = find_ends(columns);
  if (chosen[0].empty()) {
    if (likely.size() == 2) return likely;
    throw Error(fmt::format(
        "{}: with no TO, each row needs two points, but there {} among {}. Choose them with "
        "--from-columns and --to-columns. For every pair of rows, add --matrix.",
        table.name(),
        likely.size() == 1 ? "is one"
        : likely.empty()   ? "are none"
                           : "are more",
        listed(columns)));
  }
  std::vector<Axes> ends;
  for (const Names& names : chosen) {
    check_chosen_columns({.x_column = names.front(), .y_column = names.back()}, columns,
                         table.name());
    const std::vector<Axes> named = find_ends(names);
    ends.push_back({*find_column(table, names.front()), *find_column(table, names.back()),
                    are_lonlat(names.front(), names.back()) ||
                        (!named.empty() && named[0].x == 0 && named[0].is_lonlat)});
  }
  return ends;
}

}  // namespace

void Points::keep_numbers_of(const Points& other) {
  if (other.numbers.empty()) return;
  Points common;
  for (std::size_t row = 0; row < size(); ++row) {
    if (!std::ranges::binary_search(other.numbers, number(row))) continue;
    common.ids.push_back(ids[row]);
    common.points.push_back(points[row]);
    common.numbers.push_back(number(row));
    if (kept.size() > 0) common.kept.push_back(kept[row]);
  }
  *this = std::move(common);
}

void Points::name_by_number() {
  ids.clear();
  for (std::size_t row = 0; row < size(); ++row) ids.push_back(fmt::to_string(number(row)));
}

void KeptColumn::learn(std::string_view cell) {
  if (stated || cell.empty()) return;
  if (cell == "NA") {
    has_na = true;
    return;
  }
  has_value = true;
  is_numeric = is_numeric && parse_number(cell) && !is_code(cell);
  is_whole &= cell.find_first_not_of("-0123456789") == std::string_view::npos;
}

Column::Type KeptColumn::type() const {
  // Only among numbers is NA surely a gap, and not Namibia.
  if (!is_numeric || (has_na && !has_value)) return Column::Type::kText;
  return stated.value_or(is_whole ? Column::Type::kInteger : Column::Type::kReal);
}

PointReader::PointReader(Table& table, const std::string& path, const PointOptions& options,
                         std::optional<Axes> axes)
    : table_(&table),
      axes_(axes),
      domain_crs_(options.domain_crs),
      domain_may_be_lonlat_(options.domain_may_be_lonlat),
      takes_shapes_(options.takes_shapes) {
  id_ = find_column(table, options.id_column);
  if (!id_) id_ = usual_id(table);
  for (const std::string& name : options.keep) {
    if (const auto column = find_column(table, name)) {
      kept_.push_back(*column);
      source_.kept.push_back({.name = table.columns()[*column], .stated = table.type(*column)});
    }
  }
  if (!axes_) choose_columns(path, options);
  if (axes_ && axes_->x != axes_->y) {
    source_.x_column = table.columns()[axes_->x];
    source_.y_column = table.columns()[axes_->y];
  }
  Crs crs = axes_ ? Crs() : *table.geometry_crs();
  source_.is_stated = crs.known();
  if (axes_ && axes_->is_lonlat)
    crs = options.points_crs.is_lonlat() ? options.points_crs : Crs::wgs84();
  if (!crs.known()) crs = options.points_crs;
  use_crs(crs.known() ? crs : options.domain_crs.as_stated());
}

void PointReader::use_crs(const Crs& crs) {
  source_.crs = crs;
  lonlat_ = crs.is_lonlat();
  if (!crs.known() || (lonlat_ && domain_may_be_lonlat_)) return;
  if (!domain_crs_.known()) {
    throw Error(
        fmt::format("{}: the points are in {}, but the domain has no CRS to bring them into. Name "
                    "it with --crs.",
                    table_->name(), lonlat_ ? "longitude and latitude" : crs.description()));
  }
  transform_ = Transform(crs, domain_crs_);
}

void PointReader::choose_columns(const std::string& path, const PointOptions& options) {
  const Names& columns = table_->columns();
  if (table_->geometry_crs() && !has_chosen_axes(*table_, options)) return;

  std::vector<bool> filled;
  const std::vector<Axes> pairs = possible_axes(columns, options, [&](std::size_t column) {
    if (is_stream(path)) return true;
    if (filled.empty()) filled = filled_columns(table_->name(), options);
    return column < filled.size() && filled[column];
  });
  if (pairs.empty()) {
    throw Error(fmt::format(
        "{}: there are no coordinates among the columns {}. Name them x and y, or lon and lat, or "
        "choose them with --x-column and --y-column.",
        table_->name(), listed(columns)));
  }
  axes_ = pairs[0];
  // This throws if another column has the same name.
  for (const std::size_t column : {axes_->x, axes_->y}) find_column(*table_, columns[column]);
  if (pairs.size() > 1) {
    Names choices;
    for (const Axes& pair : std::span(pairs).first(std::min<std::size_t>(pairs.size(), 6))) {
      choices.push_back(listed(pair.x == pair.y ? Names{columns[pair.x]}
                                                : Names{columns[pair.x], columns[pair.y]}));
    }
    throw Error(
        fmt::format("{}: the coordinates could be {}. Choose with --x-column and --y-column.",
                    table_->name(), fmt::join(choices, ", or ")));
  }
}

std::vector<std::size_t> PointReader::other_columns() const {
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < table_->columns().size(); ++i) {
    const bool is_axis = axes_ && (i == axes_->x || i == axes_->y);
    const std::string& name = table_->columns()[i];
    if (!is_axis && i != id_ && !name.empty() && !same_name(name, "id")) others.push_back(i);
  }
  return others;
}

std::optional<double> PointReader::coordinate(std::size_t column, std::string_view letters) const {
  if (!lonlat_) return table_->number(column);
  return read_angle(table_->text(column), letters, [&] { return table_->number(column, true); });
}

std::optional<Point> PointReader::coordinates() {
  if (!axes_) return table_->geometry();
  if (axes_->x == axes_->y) {
    const std::optional<WktPoint> wkt = read_wkt_point(table_->text(axes_->x));
    if (wkt && wkt->srid != 0 && std::exchange(srid_, wkt->srid) != wkt->srid)
      use_crs(Crs(fmt::format("EPSG:{}", srid_)));
    return wkt ? std::optional(wkt->point) : std::nullopt;
  }
  const auto x = coordinate(axes_->x, "EW");
  const auto y = coordinate(axes_->y, "NS");
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

std::optional<Shapes> PointReader::shapes() {
  if (!axes_) return table_->shapes();
  if (axes_->x != axes_->y) return std::nullopt;
  const std::string text(table_->text(axes_->x));
  if (!starts_as_wkt(text) || same_name(text.substr(0, 5), "point")) return std::nullopt;
  gdal::silence();
  Gatherer gatherer(true);
  std::string place = table_->place(table_->position());
  check_nesting(text, 0, [&] { return place; });
  gatherer.add_wkt(text, place);
  return gatherer.take();
}

std::optional<Point> PointReader::add_shapes(Points& out, Shapes shapes) const {
  if (shapes.polygons.empty() && shapes.lines.empty()) return std::nullopt;
  const Line& first = shapes.polygons.empty() ? shapes.lines[0] : shapes.polygons[0].outer;
  if (first.empty()) return std::nullopt;
  const Point vertex = first[0];
  if (transform_.moves_points()) {
    shapes = about(table_->place(table_->position()), [&] {
      return transform_shapes(std::move(shapes), lonlat_, [&](std::vector<Point> points) {
        std::ranges::transform(points, points.begin(), transform_);
        return points;
      });
    });
  }
  out.shapes.emplace(out.size(), std::move(shapes));
  return vertex;
}

bool PointReader::read_row(Points& out) {
  if (const auto number = table_->row_number()) out.numbers.push_back(*number);
  if (id_) {
    out.ids.push_back(table_->text(*id_));
  } else if (numbers_rows_) {
    number_row(out);
  }
  std::optional<Shapes> own = takes_shapes_ ? shapes() : std::nullopt;
  const auto point = own ? add_shapes(out, *std::move(own)) : coordinates();
  const bool usable = point && is_usable(*point, lonlat_);
  out.points.push_back(usable ? transform_(*point) : Point{kNaN, kNaN});
  if (usable && source_.sample.size() < kSampleSize) source_.sample.push_back(*point);
  if (usable && lonlat_) zeros_.add(*point);
  if (!kept_.empty()) read_kept(out);
  return usable;
}

void PointReader::number_row(Points& out) {
  const fmt::format_int row(table_->row_number().value_or(++rows_));
  out.ids.push_back({row.data(), row.size()});
}

std::optional<PointReader> PointReader::follower(Table& part) const {
  if (!axes_ || axes_->x == axes_->y) return std::nullopt;
  PointReader copy = *this;
  copy.table_ = &part;
  copy.zeros_ = {};
  copy.numbers_rows_ = false;
  return copy;
}

bool PointReader::knows_all_of(const PointReader& follower) const {
  return follower.source_.sample.size() == source_.sample.size() &&
         follower.source_.kept == source_.kept;
}

void PointReader::append(Points& out, const PointReader& follower, const Points& more) {
  zeros_.add(follower.zeros_);
  out.ids.append(more.ids);
  for (std::size_t i = 0; i < more.size() && !id_; ++i) number_row(out);
  out.points.insert(out.points.end(), more.points.begin(), more.points.end());
  out.kept.append(more.kept);
}

void PointReader::read_kept(Points& out) {
  std::string cells;
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    const std::string_view cell = table_->text(kept_[i]);
    cells.append(cell).push_back('\0');
    source_.kept[i].learn(cell);
  }
  out.kept.push_back(cells);
}

std::string PointReader::fault() {
  if (takes_shapes_ && shapes())
    return "its shape is empty, or is not in the coordinates of its CRS";
  if (const auto point = coordinates()) return why_unusable(*point, spell_option);
  if (!axes_) return "it has no point";
  const std::size_t column = coordinate(axes_->x, "EW") ? axes_->y : axes_->x;
  const std::string name = in_quotes(table_->columns()[column]);
  const std::string_view cell = table_->text(column);
  if (cell.empty()) return name + " is empty";
  const bool is_angle = read_degrees(cell, "EW") || read_degrees(cell, "NS");
  return fmt::format("{} is {}, which is {}", name, in_quotes(cell),
                     axes_->x == axes_->y ? "not a point"
                     : !is_angle          ? "not a finite number"
                     : lonlat_            ? "for the other axis, as if the columns were swapped"
                                          : "in degrees. Name the columns lon and lat");
}

PointFile read_points(const std::string& path, const PointOptions& options) {
  const auto table = open_point_table(path, options);
  return read_rows(*table, PointReader(*table, path, options), options.warn);
}

PointFile read_rows(Table& table, const PointReader& reader, const Warn& warn, RowSink* extras) {
  FileReader rows(table, reader);
  FlagColumns flags(table);
  const std::array<RowSink*, 3> sinks{&rows, &flags, extras};
  read_to_end(table, std::span(sinks).first(extras == nullptr ? 2 : 3));
  if (const auto warning = flags.warning(); warning && warn) warn(*warning);
  return rows.finish(warn);
}

std::pair<PointFile, PointFile> read_pairs(const std::string& path, PointOptions options,
                                           const std::array<Names, 2>& chosen) {
  options.has_two_ends = true;
  if (!chosen[0].empty())
    std::tie(options.x_column, options.y_column) = std::pair(chosen[0].front(), chosen[0].back());
  const auto table = open_point_table(path, options);
  const std::vector<Axes> ends = choose_ends(*table, chosen);
  const auto reader_of = [&](std::size_t end, const std::string& name) {
    PointOptions own = options;
    if (end == 1) own.keep.clear();
    for (const std::string& column : {name, name + "_id"}) {
      if (options.id_column.empty() && has_name(table->columns(), column)) own.id_column = column;
    }
    return PointReader(*table, path, own, ends[end]);
  };
  const PointReader from = reader_of(0, "from");
  FileReader goals(*table, reader_of(1, "to"));
  PointFile starts = read_rows(*table, from, options.warn, &goals);
  return {std::move(starts), goals.finish(options.warn)};
}

void check_chosen_columns(const PointOptions& options, const Names& columns,
                          const std::string& files) {
  Names chosen = options.keep;
  chosen.insert(chosen.end(), {options.id_column, options.x_column, options.y_column});
  for (const Condition& condition : options.where) chosen.push_back(condition.column);
  for (const std::string& name : chosen) {
    if (name.empty() || has_name(columns, name)) continue;
    throw Error(fmt::format("{}: no column is named {}. There are {}.", files, in_quotes(name),
                            listed(columns)));
  }
}

void check_chosen_columns(const PointOptions& options, const PointFile& first,
                          const PointFile& second) {
  Names columns = first.columns;
  for (const std::string& name : second.columns) {
    if (!has_name(columns, name)) columns.push_back(name);
  }
  check_chosen_columns(options, columns, first.name + " and " + second.name);
}

}  // namespace nearway::io
