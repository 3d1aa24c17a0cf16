#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace nearway {

/// As `std::partition`, but with no branch to mispredict (Lomuto's scheme). Returns how many items
/// come first.
template <class Item, class Predicate>
std::size_t put_first(std::span<Item> items, Predicate goes_first) {
  std::size_t count = 0;
  for (Item& item : items) {
    const bool is_first = goes_first(item);
    std::swap(item, items[count]);
    count += static_cast<std::size_t>(is_first);
  }
  return count;
}

}  // namespace nearway
