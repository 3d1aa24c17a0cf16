// What some work would cost in all, as a few of its items show.
#pragma once

#include <cstddef>

#include "holes/policy.h"

namespace nearway {

/// `steps_of(i)` tries one item. There must be some.
double sampled_steps(std::size_t items, auto steps_of) {
  const std::size_t count = Policy::sample_size(items);
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += steps_of((2 * i + 1) * items / (2 * count));
  return sum * static_cast<double>(items) / static_cast<double>(count);
}

}  // namespace nearway
