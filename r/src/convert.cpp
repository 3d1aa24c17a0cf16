#include "convert.h"

#include <algorithm>
#include <climits>
#include <span>

namespace nearway::r {
namespace {

using cpp11::safe;

void expect(bool is_right, const char* kind) {
  if (!is_right) throw Error(std::string("this should be ") + kind);
}

std::span<double> numbers_in(SEXP value) {
  expect(TYPEOF(value) == REALSXP, "numbers");
  return {safe[REAL](value), static_cast<std::size_t>(Rf_xlength(value))};
}

double or_na(double value) { return std::isnan(value) ? NA_REAL : value; }

}  // namespace

SEXP read(SEXP value, As<SEXP>) { return value; }
bool read(SEXP value, As<bool>) { return cpp11::as_cpp<bool>(value); }
double read(SEXP value, As<double>) { return cpp11::as_cpp<double>(value); }
std::string read(SEXP value, As<std::string>) { return cpp11::as_cpp<std::string>(value); }

std::size_t read(SEXP value, As<std::size_t>) {
  const auto number = from_r<double>(value);
  expect(number >= 0, "a count");
  return number < 0x1p63 ? static_cast<std::size_t>(number) : SIZE_MAX;
}

Numbers read(SEXP value, As<Numbers>) {
  if (value == R_NilValue) return {};
  const std::span<const double> numbers = numbers_in(value);
  Numbers quiet(numbers.size());
  // NA is a signalling NaN, which some of the C library treats otherwise.
  std::ranges::transform(numbers, quiet.begin(), [](double x) { return std::isnan(x) ? NAN : x; });
  return quiet;
}

std::vector<std::int64_t> read(SEXP value, As<std::vector<std::int64_t>>) {
  std::vector<std::int64_t> positions;
  for (const int position : cpp11::integers(value))
    positions.push_back(position == NA_INTEGER ? -1 : std::int64_t{position} - 1);
  return positions;
}

Mask read(SEXP value, As<Mask>) {
  if (value == R_NilValue) return {};
  expect(TYPEOF(value) == LGLSXP, "TRUE or FALSE");
  const int* marks = safe[LOGICAL](value);
  return {marks, marks + Rf_xlength(value)};
}

Texts read(SEXP value, As<Texts>) {
  Texts texts;
  if (value == R_NilValue) return texts;
  for (const cpp11::r_string text : cpp11::strings(value))
    texts.push_back(static_cast<SEXP>(text) == NA_STRING ? std::string() : std::string(text));
  return texts;
}

Points read(SEXP value, As<Points>) {
  if (value == R_NilValue) return {};
  expect(Rf_isMatrix(value) == TRUE && Rf_ncols(value) >= 2, "a matrix of points");
  const std::span<const double> numbers = numbers_in(value);
  Points points(Rf_nrows(value));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point point{numbers[i], numbers[points.size() + i]};
    points[i] = {std::isnan(point.x) ? NAN : point.x, std::isnan(point.y) ? NAN : point.y};
  }
  return points;
}

Extent read(SEXP value, As<Extent>) {
  const auto box = from_r<Numbers>(value);
  return {{box.at(0), box.at(1)}, {box.at(2), box.at(3)}};
}

Polygon read(SEXP value, As<Polygon>) {
  auto rings = from_r<std::vector<Ring>>(value);
  if (rings.empty()) return {};
  return {std::move(rings[0]), {rings.begin() + 1, rings.end()}};
}

Shapes read(SEXP value, As<Shapes>) {
  return {field<std::vector<Polygon>>(value, "polygons"), field<std::vector<Line>>(value, "lines")};
}

cpp11::sexp to_r(cpp11::sexp value) { return value; }
cpp11::sexp to_r(bool value) { return cpp11::as_sexp(value); }
cpp11::sexp to_r(double value) { return cpp11::as_sexp(or_na(value)); }
cpp11::sexp to_r(const std::string& text) { return to_r(Texts{text}); }

cpp11::sexp to_r(const Numbers& values) {
  const cpp11::sexp vector = safe[Rf_allocVector](REALSXP, std::ssize(values));
  std::ranges::transform(values, REAL(vector), or_na);
  return vector;
}

cpp11::sexp to_r(const std::vector<std::int64_t>& positions) {
  const cpp11::sexp vector = safe[Rf_allocVector](INTSXP, std::ssize(positions));
  std::ranges::transform(positions, INTEGER(vector), [](std::int64_t position) {
    if (position >= INT_MAX) throw Error("a position is too large for R's integers");
    return position < 0 ? NA_INTEGER : static_cast<int>(position + 1);
  });
  return vector;
}

cpp11::sexp to_r(const Mask& mask) {
  const cpp11::sexp vector = safe[Rf_allocVector](LGLSXP, std::ssize(mask));
  std::ranges::copy(mask, LOGICAL(vector));
  return vector;
}

cpp11::sexp to_r(const Texts& texts) {
  const cpp11::sexp vector = safe[Rf_allocVector](STRSXP, std::ssize(texts));
  for (R_xlen_t i = 0; i < std::ssize(texts); ++i)
    SET_STRING_ELT(vector, i, safe[Rf_mkCharCE](texts[i].c_str(), CE_UTF8));
  return vector;
}

cpp11::sexp to_r(const Points& points) {
  if (points.size() > INT_MAX) throw Error("there are too many points for a matrix in R");
  const cpp11::sexp matrix = safe[Rf_allocMatrix](REALSXP, static_cast<int>(points.size()), 2);
  const std::span<double> numbers = numbers_in(matrix);
  for (std::size_t i = 0; i < points.size(); ++i) {
    numbers[i] = or_na(points[i].x);
    numbers[points.size() + i] = or_na(points[i].y);
  }
  return matrix;
}

cpp11::sexp to_r(const Extent& extent) {
  return to_r(Numbers{extent.min.x, extent.min.y, extent.max.x, extent.max.y});
}

cpp11::sexp to_r(const Polygon& polygon) {
  std::vector<Ring> rings{polygon.outer};
  rings.insert(rings.end(), polygon.holes.begin(), polygon.holes.end());
  for (Ring& ring : rings) {
    if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
  }
  return to_r(rings);
}

cpp11::sexp to_r(const Shapes& shapes) {
  return record({{"polygons", shapes.polygons}, {"lines", shapes.lines}});
}

cpp11::sexp record(const std::vector<Named>& fields) {
  Texts names;
  std::vector<cpp11::sexp> values;
  for (const auto& [name, value] : fields) {
    names.push_back(name);
    values.push_back(value);
  }
  const cpp11::sexp list = to_r(values);
  safe[Rf_setAttrib](list, R_NamesSymbol, to_r(names));
  return list;
}

}  // namespace nearway::r
