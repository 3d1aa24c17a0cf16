#pragma once

#include <string>

#include "nearway/error.h"

namespace nearway {

/// Returns what `work` returns. An Error of the library's becomes a sentence about the place, which
/// may be empty.
auto about(const std::string& place, auto work) {
  try {
    return work();
  } catch (const Error& error) {
    const std::string text = error.what();
    throw Error((place.empty() ? "" : place + ": ") + text + (text.ends_with('.') ? "" : "."));
  }
}

}  // namespace nearway
