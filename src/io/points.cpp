#include "io/points.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "nearway/error.h"

namespace nearway::io {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kSampleSize = 500;

/// The usual names of a pair of columns, each between spaces.
struct AxisNames {
  std::string_view x;
  std::string_view y;
};
constexpr AxisNames kLonLat{" lon long lng longitude decimallongitude ",
                            " lat latitude decimallatitude "};
constexpr std::array kAxisNames{kLonLat, AxisNames{" x ", " y "},
                                AxisNames{" easting eastings ", " northing northings "}};

bool is_one_of(std::string_view names, std::string_view column) {
  std::string key = lower_case(column);
  std::erase_if(key, [](char c) { return c == ' ' || c == '_'; });
  return names.find(" " + key + " ") != std::string_view::npos;
}

/// Every pair of columns that could hold the coordinates.
std::vector<std::array<std::string, 2>> coordinate_pairs(const Names& columns,
                                                         const PointOptions& options) {
  if (has_name(columns, options.x_column) && has_name(columns, options.y_column)) {
    return {{options.x_column, options.y_column}};
  }
  std::vector<std::array<std::string, 2>> pairs;
  for (const AxisNames& names : kAxisNames) {
    for (const std::string& x : columns) {
      if (!is_one_of(names.x, x)) continue;
      for (const std::string& y : columns) {
        if (is_one_of(names.y, y)) pairs.push_back({x, y});
      }
    }
  }
  return pairs;
}

bool is_on_earth(Point lonlat) { return std::abs(lonlat.x) <= 360 && std::abs(lonlat.y) <= 90; }

}  // namespace

PointReader::PointReader(Table& table, const PointOptions& options) : table_(table) {
  for (const std::string& name : Names{options.id_column, "id", "name"}) {
    if (!id_) id_ = find_column(table, name);
  }
  for (const std::string& name : options.keep) {
    if (const auto column = find_column(table, name)) {
      kept_.push_back(*column);
      source_.kept.push_back({table.columns()[*column]});
    }
  }
  Crs& crs = source_.crs = choose_columns(options);
  source_.is_stated = !axes_ && crs.known();
  if (!crs.known()) crs = options.points_crs;
  if (!crs.known()) crs = options.domain_crs;
  lonlat_ = crs.is_lonlat();
  if (!crs.known() || (lonlat_ && options.domain_may_be_lonlat)) return;
  if (!options.domain_crs.known()) {
    throw Error(fmt::format(
        "{}: the points are in {}, but the domain has no CRS to bring them into. Name it with "
        "--crs.",
        table.name(), lonlat_ ? "longitude and latitude" : crs.description()));
  }
  transform_ = Transform(crs, options.domain_crs);
}

/// Returns the CRS that the table itself states or implies.
Crs PointReader::choose_columns(const PointOptions& options) {
  const Names& columns = table_.columns();
  const bool chosen = has_name(columns, options.x_column) && has_name(columns, options.y_column);
  if (const auto crs = table_.geometry_crs(); crs && !chosen) return *crs;

  const auto pairs = coordinate_pairs(columns, options);
  if (pairs.empty()) {
    throw Error(fmt::format(
        "{}: there are no coordinates among the columns {}. Name them x and y, or lon and lat, or "
        "choose them with --x-column and --y-column.",
        table_.name(), listed(columns)));
  }
  const auto& [x, y] = pairs.front();
  axes_ = {find_column(table_, x).value_or(0), find_column(table_, y).value_or(0)};
  std::tie(source_.x_column, source_.y_column) = std::pair(x, y);
  if (pairs.size() > 1) {
    throw Error(fmt::format(
        "{}: the coordinates could be {}, or {}. Choose with --x-column and --y-column.",
        table_.name(), listed(pairs[0]), listed(pairs[1])));
  }
  if (!is_one_of(kLonLat.x, x) || !is_one_of(kLonLat.y, y)) return {};
  return options.points_crs.is_lonlat() ? options.points_crs : Crs::wgs84();
}

std::vector<std::size_t> PointReader::other_columns() const {
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < table_.columns().size(); ++i) {
    const bool is_axis = axes_ && (i == axes_->x || i == axes_->y);
    if (!is_axis && i != id_ && !table_.columns()[i].empty()) others.push_back(i);
  }
  return others;
}

std::optional<Point> PointReader::coordinates() const {
  if (!axes_) return table_.geometry();
  const auto x = table_.number(axes_->x);
  const auto y = table_.number(axes_->y);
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

std::string PointReader::fault() const {
  if (const auto point = coordinates()) {
    return to_text(*point) + " is not a longitude and a latitude";
  }
  if (!axes_) return "it has no point";
  const std::size_t column = table_.number(axes_->x) ? axes_->y : axes_->x;
  const std::string name = in_quotes(table_.columns()[column]);
  const std::string_view cell = table_.text(column);
  if (cell.empty()) return name + " is empty";
  return fmt::format("{} is {}, which is not a finite number", name, in_quotes(cell));
}

std::unique_ptr<Table> open_point_table(const std::string& path, const PointOptions& options) {
  return open_table(
      path, [&](const Names& names) { return !coordinate_pairs(names, options).empty(); },
      options.warn);
}

PointFile read_points(const std::string& path, const PointOptions& options) {
  const auto table = open_point_table(path, options);
  PointReader reader(*table, options);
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
