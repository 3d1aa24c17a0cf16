// What an update needs to know of a branch to pass through it, in eight bytes. A tree's signposts
// stay in the cache where its branches would not, so an update can ask memory for all the branches
// of its route at once.
#pragma once

#include <cstdint>
#include <optional>

#include "search/split_line.h"

namespace nearway {

class Signpost {
 public:
  /// Of a bucket.
  Signpost() = default;
  /// Of a branch that its guide halves.
  explicit Signpost(std::uint32_t first_half) : pair_(first_half / 2), cut_(Cut::kGuided) {}
  Signpost(std::uint32_t first_half, const SplitLine& line)
      : position_(static_cast<float>(line.position)),
        pair_(first_half / 2),
        cut_(line.is_upright ? Cut::kUpright : Cut::kLevel) {}

  [[nodiscard]] bool is_bucket() const { return cut_ == Cut::kNone; }
  [[nodiscard]] bool is_guided() const { return cut_ == Cut::kGuided; }
  [[nodiscard]] std::uint32_t first_half() const { return 2 * pair_ + 1; }

  /// Rounding keeps the order of numbers, so this is the line's own verdict. None if too near it.
  [[nodiscard]] std::optional<unsigned> half_of(Point point) const {
    const auto own = static_cast<float>(cut_ == Cut::kUpright ? point.x : point.y);
    if (own == position_) [[unlikely]]
      return std::nullopt;
    return own < position_ ? 0 : 1;
  }

 private:
  enum class Cut : std::uint8_t { kNone, kGuided, kUpright, kLevel };

  float position_ = 0;
  std::uint32_t pair_ : 30 = 0;  ///< After the root, branches come in pairs.
  Cut cut_ : 2 = Cut::kNone;
};

}  // namespace nearway
