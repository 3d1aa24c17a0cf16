// Distinct id types, and vectors that only the right kind of id can index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace nearway {

enum class VertexId : std::uint32_t {};
enum class TriangleId : std::uint32_t {};
enum class ComponentId : std::uint32_t {};

/// The id that names nothing.
template <class Id>
constexpr Id kNo = static_cast<Id>(~std::uint32_t{0});

template <class Id>
constexpr std::uint32_t raw(Id id) {
  return static_cast<std::uint32_t>(id);
}

template <class Id, class T>
class IdVector : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  T& operator[](Id id) { return std::vector<T>::operator[](raw(id)); }
  const T& operator[](Id id) const { return std::vector<T>::operator[](raw(id)); }

  /// Appends a value and returns its id.
  Id add(T value) {
    this->push_back(std::move(value));
    return static_cast<Id>(this->size() - 1);
  }
};

}  // namespace nearway
