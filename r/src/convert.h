// R's values as C++ ones, and back. Points are matrices of two columns, and NaN is NA.
#pragma once

#include <cmath>
#include <cpp11.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "nearway/domain.h"
#include "nearway/shapes.h"

namespace nearway::r {

/// An object that R holds, until its garbage is collected.
template <class T>
using Held = cpp11::external_pointer<T>;

using Numbers = std::vector<double>;
using Points = std::vector<Point>;
using Texts = std::vector<std::string>;
using Mask = std::vector<std::uint8_t>;

template <class T>
struct As {};

SEXP read(SEXP value, As<SEXP>);
bool read(SEXP value, As<bool>);
double read(SEXP value, As<double>);
std::size_t read(SEXP value, As<std::size_t>);
std::string read(SEXP value, As<std::string>);
Numbers read(SEXP value, As<Numbers>);
/// Turns positions that count from 1 into positions from 0. NA becomes -1.
std::vector<std::int64_t> read(SEXP value, As<std::vector<std::int64_t>>);
Mask read(SEXP value, As<Mask>);
Texts read(SEXP value, As<Texts>);
Points read(SEXP value, As<Points>);
/// From xmin, ymin, xmax and ymax.
Extent read(SEXP value, As<Extent>);
Polygon read(SEXP value, As<Polygon>);
Shapes read(SEXP value, As<Shapes>);

template <class T>
T from_r(SEXP value) {
  return read(value, As<T>());
}

/// An element of a list.
template <class T>
T field(SEXP list, const char* name) {
  return from_r<T>(cpp11::list(list)[name]);
}

template <class T>
Held<T> read(SEXP value, As<Held<T>>) {
  return Held<T>(value);
}

template <class T>
std::optional<T> read(SEXP value, As<std::optional<T>>) {
  return value == R_NilValue ? std::nullopt : std::optional(from_r<T>(value));
}

template <class T>
std::vector<T> read(SEXP value, As<std::vector<T>>) {
  std::vector<T> items;
  if (value == R_NilValue) return items;
  for (SEXP item : cpp11::list(value)) items.push_back(from_r<T>(item));
  return items;
}

cpp11::sexp to_r(cpp11::sexp value);
cpp11::sexp to_r(bool value);
cpp11::sexp to_r(double value);
cpp11::sexp to_r(const std::string& text);
cpp11::sexp to_r(const Numbers& values);
/// The reverse of `read`.
cpp11::sexp to_r(const std::vector<std::int64_t>& positions);
cpp11::sexp to_r(const Mask& mask);
cpp11::sexp to_r(const Texts& texts);
cpp11::sexp to_r(const Points& points);
cpp11::sexp to_r(const Extent& extent);
/// The polygon's rings end as they start, as sf wants.
cpp11::sexp to_r(const Polygon& polygon);
cpp11::sexp to_r(const Shapes& shapes);

template <class T>
cpp11::sexp to_r(const Held<T>& held) {
  return static_cast<SEXP>(held);
}

template <class T>
cpp11::sexp to_r(const std::optional<T>& value) {
  return value ? to_r(*value) : cpp11::sexp(R_NilValue);
}

template <class T>
cpp11::sexp to_r(const std::vector<T>& items) {
  const cpp11::sexp list = cpp11::safe[Rf_allocVector](VECSXP, std::ssize(items));
  for (R_xlen_t i = 0; i < std::ssize(items); ++i) SET_VECTOR_ELT(list, i, to_r(items[i]));
  return list;
}

struct Named {
  template <class T>
  Named(std::string its_name, const T& its_value)
      : name(std::move(its_name)), value(to_r(its_value)) {}

  std::string name;
  cpp11::sexp value;
};

/// A list with names.
cpp11::sexp record(const std::vector<Named>& fields);

template <class T>
Held<T> hold(T value) {
  return Held<T>(new T(std::move(value)));
}

/// Calls one of the package's own R functions. Only R's thread may.
template <class... Arguments>
cpp11::sexp call(const char* name, const Arguments&... arguments) {
  return cpp11::package("nearway")[name](static_cast<SEXP>(to_r(arguments))...);
}

}  // namespace nearway::r
