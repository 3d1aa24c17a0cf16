// What an update needs to know of a branch to pass through it, packed into eight bytes, as the
// nodes of a ray tracer's k-d tree are (Wald 2004). A tree's packed splits stay in the cache where
// its branches would not, so an update can prefetch all the branches of its route at once.
#pragma once

#include <cstdint>
#include <optional>

#include "search/split_line.h"

namespace nearway {

class PackedSplit {
 public:
  /// For a bucket, which has no split.
  PackedSplit() = default;
  /// For a branch that is split where its region is.
  explicit PackedSplit(std::uint32_t first_half) : pair_(first_half / 2), cut_(Cut::kByRegion) {}
  PackedSplit(std::uint32_t first_half, const SplitLine& line)
      : position_(static_cast<float>(line.position)),
        pair_(first_half / 2),
        cut_(line.is_upright ? Cut::kUpright : Cut::kLevel) {}

  [[nodiscard]] bool is_bucket() const { return cut_ == Cut::kNone; }
  [[nodiscard]] bool is_by_region() const { return cut_ == Cut::kByRegion; }
  [[nodiscard]] std::uint32_t first_half() const { return 2 * pair_ + 1; }

  /// The half that holds a point, or none if the point rounds to the same float as the line.
  /// Rounding keeps the order of numbers, so this never disagrees with the `SplitLine`.
  [[nodiscard]] std::optional<unsigned> half_of(Point point) const {
    const auto own = static_cast<float>(cut_ == Cut::kUpright ? point.x : point.y);
    if (own == position_) [[unlikely]]
      return std::nullopt;
    return own < position_ ? 0 : 1;
  }

  bool operator==(const PackedSplit&) const = default;

 private:
  enum class Cut : std::uint8_t { kNone, kByRegion, kUpright, kLevel };

  float position_ = 0;
  std::uint32_t pair_ : 30 = 0;  ///< After the root, branches come in pairs.
  Cut cut_ : 2 = Cut::kNone;
};

}  // namespace nearway
