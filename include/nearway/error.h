#pragma once

#include <stdexcept>

namespace nearway {

/// Bad input. The message says what is wrong and where. A call that throws it changes nothing.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace nearway
