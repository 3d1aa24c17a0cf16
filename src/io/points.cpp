#include "io/points.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "io/line_reader.h"
#include "io/numbers.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kSampleSize = 500;

/// The columns that the options choose, if the table has them, and otherwise all that could serve.
std::vector<Axes> possible_axes(const Names& columns, const PointOptions& options) {
  const auto x = position_of(columns, options.x_column);
  const auto y = position_of(columns, options.y_column);
  if (x && y) return {{*x, *y, are_lonlat(options.x_column, options.y_column)}};
  return find_axes(columns);
}

/// Those that have something in some row.
std::vector<Axes> filled_axes(const std::vector<Axes>& all, const std::string& path,
                              PointOptions options) {
  options.warn = {};
  std::vector<bool> is_filled(all.size());
  for (const auto table = open_point_table(path, options); table->next();) {
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (!means_missing(table->text(all[i].x)) && !means_missing(table->text(all[i].y)))
        is_filled[i] = true;
    }
  }
  std::vector<Axes> filled;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_filled[i]) filled.push_back(all[i]);
  }
  return filled.empty() ? std::vector{all[0]} : filled;
}

bool is_on_earth(Point lonlat) { return std::abs(lonlat.x) <= 360 && std::abs(lonlat.y) <= 90; }

}  // namespace

PointReader::PointReader(Table& table, const std::string& path, const PointOptions& options)
    : table_(table),
      domain_crs_(options.domain_crs),
      domain_may_be_lonlat_(options.domain_may_be_lonlat) {
  for (const std::string& name : Names{options.id_column, "id", "name"}) {
    if (!id_) id_ = find_column(table, name);
  }
  for (const std::string& name : options.keep) {
    if (const auto column = find_column(table, name)) {
      kept_.push_back(*column);
      source_.kept.push_back({table.columns()[*column]});
    }
  }
  choose_columns(path, options);
  Crs crs = axes_ ? Crs() : *table.geometry_crs();
  source_.is_stated = crs.known();
  if (axes_ && axes_->is_lonlat)
    crs = options.points_crs.is_lonlat() ? options.points_crs : Crs::wgs84();
  if (!crs.known()) crs = options.points_crs;
  use_crs(crs.known() ? crs : options.domain_crs);
}

void PointReader::use_crs(const Crs& crs) {
  source_.crs = crs;
  lonlat_ = crs.is_lonlat();
  if (!crs.known() || (lonlat_ && domain_may_be_lonlat_)) return;
  if (!domain_crs_.known()) {
    throw Error(
        fmt::format("{}: the points are in {}, but the domain has no CRS to bring them into. Name "
                    "it with --crs.",
                    table_.name(), lonlat_ ? "longitude and latitude" : crs.description()));
  }
  transform_ = Transform(crs, domain_crs_);
}

void PointReader::choose_columns(const std::string& path, const PointOptions& options) {
  const Names& columns = table_.columns();
  const bool chosen = has_name(columns, options.x_column) && has_name(columns, options.y_column);
  if (table_.geometry_crs() && !chosen) return;

  std::vector<Axes> pairs = possible_axes(columns, options);
  if (pairs.empty()) {
    throw Error(fmt::format(
        "{}: there are no coordinates among the columns {}. Name them x and y, or lon and lat, or "
        "choose them with --x-column and --y-column.",
        table_.name(), listed(columns)));
  }
  if (pairs.size() > 1 && !is_stream(path)) pairs = filled_axes(pairs, path, options);
  axes_ = pairs[0];
  // This throws if another column has the same name.
  for (const std::size_t column : {axes_->x, axes_->y}) find_column(table_, columns[column]);
  if (pairs.size() > 1) {
    Names choices;
    for (const Axes& pair : std::span(pairs).first(std::min<std::size_t>(pairs.size(), 6))) {
      choices.push_back(listed(pair.x == pair.y ? Names{columns[pair.x]}
                                                : Names{columns[pair.x], columns[pair.y]}));
    }
    throw Error(
        fmt::format("{}: the coordinates could be {}. Choose with --x-column and --y-column.",
                    table_.name(), fmt::join(choices, ", or ")));
  }
  if (axes_->x != axes_->y)
    std::tie(source_.x_column, source_.y_column) = std::pair(columns[axes_->x], columns[axes_->y]);
}

std::vector<std::size_t> PointReader::other_columns() const {
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < table_.columns().size(); ++i) {
    const bool is_axis = axes_ && (i == axes_->x || i == axes_->y);
    if (!is_axis && i != id_ && !table_.columns()[i].empty()) others.push_back(i);
  }
  return others;
}

std::optional<double> PointReader::coordinate(std::size_t column, std::string_view letters) const {
  // A space between digits parts degrees from minutes, and not thousands.
  const bool has_space = lonlat_ && table_.text(column).find(' ') != std::string_view::npos;
  const std::optional<double> number = has_space ? std::nullopt : table_.number(column, lonlat_);
  return number || !lonlat_ ? number : read_degrees(table_.text(column), letters);
}

std::optional<Point> PointReader::coordinates() {
  if (!axes_) return table_.geometry();
  if (axes_->x == axes_->y) {
    const std::optional<WktPoint> wkt = read_wkt_point(table_.text(axes_->x));
    if (wkt && wkt->srid != 0 && std::exchange(srid_, wkt->srid) != wkt->srid)
      use_crs(Crs(fmt::format("EPSG:{}", srid_)));
    return wkt ? std::optional(wkt->point) : std::nullopt;
  }
  const auto x = coordinate(axes_->x, "EW");
  const auto y = coordinate(axes_->y, "NS");
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

bool PointReader::read_row(Points& out) {
  const fmt::format_int row(++rows_);
  out.ids.push_back(id_ ? table_.text(*id_) : std::string_view(row.data(), row.size()));
  const auto point = coordinates();
  const bool usable = point && (!lonlat_ || is_on_earth(*point));
  out.points.push_back(usable ? transform_(*point) : Point{kNaN, kNaN});
  if (usable && source_.sample.size() < kSampleSize) source_.sample.push_back(*point);
  if (!kept_.empty()) read_kept(out);
  return usable;
}

void PointReader::read_kept(Points& out) {
  std::string cells;
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    const std::string_view cell = table_.text(kept_[i]);
    cells.append(cell).push_back('\0');
    if (cell.empty() || cell == "NA") continue;
    // A code such as 007, or one with more digits than a double holds, is not a number.
    const bool is_whole = cell.find_first_not_of("-0123456789") == std::string_view::npos;
    const bool is_code = is_whole && (cell.size() > 15 || (cell.size() > 1 && cell[0] == '0'));
    source_.kept[i].is_numeric &= parse_number(cell).has_value() && !is_code;
    source_.kept[i].is_whole &= is_whole;
  }
  out.kept.push_back(cells);
}

std::string PointReader::fault() {
  if (const auto point = coordinates()) {
    if (is_on_earth({point->y, point->x}))
      return to_text(*point) + " is not a longitude and a latitude, unless they are swapped";
    return to_text(*point) +
           " is not a longitude and a latitude. Projected points need the columns x and y, and "
           "--points-crs";
  }
  if (!axes_) return "it has no point";
  const std::size_t column = coordinate(axes_->x, "EW") ? axes_->y : axes_->x;
  const std::string name = in_quotes(table_.columns()[column]);
  const std::string_view cell = table_.text(column);
  if (cell.empty()) return name + " is empty";
  const bool is_angle = read_degrees(cell, "EW") || read_degrees(cell, "NS");
  return fmt::format("{} is {}, which is {}", name, in_quotes(cell),
                     axes_->x == axes_->y ? "not a point"
                     : !is_angle          ? "not a finite number"
                     : lonlat_            ? "for the other axis, as if the columns were swapped"
                                          : "in degrees. Name the columns lon and lat");
}

std::unique_ptr<Table> open_point_table(const std::string& path, const PointOptions& options,
                                        bool has_values) {
  // Columns that are chosen by number are those of a table with no header.
  const bool is_by_number = parse_number(options.x_column).has_value();
  const Schema schema{
      [&](const Names& row) {
        return !(is_by_number ? find_axes(row) : possible_axes(row, options)).empty();
      },
      [&](const Names& row) { return is_by_number ? Names() : guess_columns(row, has_values); }};
  return open_table(path, schema, options.warn);
}

PointFile read_points(const std::string& path, const PointOptions& options) {
  const auto table = open_point_table(path, options);
  PointReader reader(*table, path, options);
  return read_rows(*table, reader, options.warn);
}

PointFile read_rows(Table& table, PointReader& reader, const Warn& warn,
                    const std::function<void()>& after_row) {
  PointFile file{{}, table.name(), table.columns()};
  std::size_t unusable = 0;
  std::string first_fault;
  while (table.next()) {
    if (!reader.read_row(file) && unusable++ == 0) {
      first_fault = fmt::format("{}: {}.", table.place(table.position()), reader.fault());
    }
    if (after_row) after_row();
  }
  file.source = reader.source();
  if (unusable == 0) return file;
  if (unusable == file.size()) throw Error(first_fault + " No row has usable coordinates.");
  if (warn) {
    warn(fmt::format("{} No usable coordinates in {} of {}.", first_fault, with_commas(unusable),
                     counted(file.size(), "row")));
  }
  return file;
}

void check_chosen_columns(const PointOptions& options, const Names& columns,
                          const std::string& files) {
  Names chosen = options.keep;
  chosen.insert(chosen.end(), {options.id_column, options.x_column, options.y_column});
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
