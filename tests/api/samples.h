#pragma once

#include <gmock/gmock.h>

#include <string>

#include "nearway/domain.h"

namespace nearway::testing {

/// Two arms 1 wide and 10 long, 8 apart, joined along the bottom.
inline Domain u_shape() {
  return Domain(Ring{{0, 0}, {10, 0}, {10, 10}, {9, 10}, {9, 1}, {1, 1}, {1, 10}, {0, 10}});
}

/// Matches a function that throws Error with these words in its message.
inline auto refuses(const std::string& words) {
  return ::testing::ThrowsMessage<Error>(::testing::HasSubstr(words));
}

}  // namespace nearway::testing
