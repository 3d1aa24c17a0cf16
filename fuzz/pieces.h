#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "parsing/text.h"

namespace nearway {

/// A fuzzer's input as exactly `count` texts, parted at the byte 0xFF.
inline Names pieces_of(std::span<const std::uint8_t> bytes, std::size_t count) {
  Names pieces(1);
  for (const std::uint8_t byte : bytes) {
    if (byte == 0xFF && pieces.size() < count) {
      pieces.emplace_back();
    } else {
      pieces.back() += static_cast<char>(byte);
    }
  }
  pieces.resize(count);
  return pieces;
}

}  // namespace nearway
